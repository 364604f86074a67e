using System.Text.Json;
using Grand.Tests.Support;

namespace Grand.Tests.Reproduce;

/// <summary>One small run of every phase, which the tests of a class share.</summary>
public sealed class QuickReport : IDisposable
{
    private readonly TempFolder _temp = new();

    public QuickReport()
    {
        // The page shows the command, and so this name. It is legal on every system.
        Folder = _temp["a&lt;b' é"];
        Results = GrandCli.Run("reproduce --size 0.002 --seed 3 --backend cpu --format json --out", Folder)
            .Succeeded().Json;
        Page = Read("report.html");
    }

    public string Folder { get; }

    public JsonElement Results { get; }

    public string Page { get; }

    public string Read(string name) => File.ReadAllText(Path.Combine(Folder, name));

    public void Dispose() => _temp.Dispose();
}
