using System.Text.Json;
using Grand.Tests.Support;

namespace Grand.Tests.Reproduce;

public sealed class ReproduceVerbTests : IDisposable
{
    private const string Quick = "reproduce v0 --size 0.001 --backend cpu";

    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("report.html")]
    [InlineData("results.json")]
    [InlineData("v0-bler.csv")]
    public void AFileIsReplacedOnlyWithForce(string name)
    {
        string path = _folder.Write(name, "mine"), other = _folder.Write("v1-table.csv", "another phase's");

        GrandCli.Run($"{Quick} --out", _folder.Root).Refused(name, "--force");
        Assert.Equal(("mine", 2), (File.ReadAllText(path), Directory.GetFiles(_folder.Root).Length));

        GrandCli.Run($"{Quick} --force --out", _folder.Root).Succeeded();
        Assert.NotEqual("mine", File.ReadAllText(path));
        Assert.Equal("another phase's", File.ReadAllText(other));
    }

    [Theory]
    [InlineData("v9", "v9", "beyond")]
    [InlineData("--size 0", "--size")]
    [InlineData("--size 1e9", "--size")]
    [InlineData("--seed 18446744073709551615", "--seed")]
    public void BadInputMakesNoFolder(string arguments, params string[] words)
    {
        GrandCli.Run($"reproduce {arguments} --out", _folder["new"]).Refused(words);
        Assert.False(Directory.Exists(_folder["new"]));
    }

    [Fact]
    public void AFolderThatCannotTakeTheReportIsRefused()
    {
        Directory.CreateDirectory(_folder["v0-bler.svg"]);

        GrandCli.Run(Quick).Refused("--out");
        GrandCli.Run($"{Quick} --out", _folder.Write("file", "mine")).Refused("--out", "is a file");
        GrandCli.Run($"{Quick} --force --out", _folder.Root).Refused("v0-bler.svg", "is a folder");
    }

    [Fact]
    public async Task AnInterruptionKeepsTheFinishedPhases()
    {
        using var cancel = new CancellationTokenSource();
        string[] arguments = GrandCli.Arguments("reproduce v0 beyond --size 0.2 --backend cpu --out", _folder.Root);
        var run = Task.Run(() => GrandCli.Run(arguments, cancel.Token));
        while (!File.Exists(_folder["report.html"]) && !run.IsCompleted)
        {
            await Task.Delay(10);
        }

        await cancel.CancelAsync();
        var result = await run;

        Assert.Equal(130, result.ExitCode);
        Assert.Contains("BLER at 6.5 dB", result.Out, StringComparison.Ordinal);
        Assert.Matches("had not finished[^<]*: Beyond", File.ReadAllText(_folder["report.html"]));
        var finished = JsonElement.Parse(File.ReadAllText(_folder["results.json"])).GetProperty("finished");
        Assert.Equal("v0", Assert.Single(finished.EnumerateArray()).GetString());
    }

    public void Dispose() => _folder.Dispose();
}
