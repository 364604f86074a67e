using Grand.Engine;
using Grand.Engine.Results;
using Grand.Tests.Support;

namespace Grand.Tests.Results;

public sealed class GuardedFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void OneWriterAtATimeAndNothingLeftBehind()
    {
        using (var file = GuardedFile.Open(_folder["a.json"]))
        {
            file.Replace("one"u8.ToArray());
            file.Replace("two"u8.ToArray());
            Assert.Contains(
                "in use", Assert.Throws<BadInputException>(() => GuardedFile.Open(_folder["a.json"])).Message);
        }

        GuardedFile.Open(_folder["a.json"]).Dispose();
        Assert.Equal("two", File.ReadAllText(Assert.Single(Directory.GetFiles(_folder.Root))));
    }

    [Fact]
    public void AFailedWriteKeepsTheOldContents()
    {
        using var file = GuardedFile.Open(_folder.Write("a.json", "old"));
        Directory.CreateDirectory(_folder["a.json.tmp"]);

        Assert.Contains(
            "a.json' could not be saved", Assert.Throws<IOException>(() => file.Replace("new"u8.ToArray())).Message);
        Assert.Equal("old", File.ReadAllText(_folder["a.json"]));
    }

    [SkippableFact]
    public void ALinkIsWrittenThroughAndSharesItsTargetsLock()
    {
        Skip.If(OperatingSystem.IsWindows(), "Links need a privilege on Windows.");
        File.CreateSymbolicLink(_folder["link.json"], _folder.Write("real.json", "old"));
        using var file = GuardedFile.Open(_folder["link.json"]);
        file.Replace("new"u8.ToArray());

        Assert.Equal("new", File.ReadAllText(_folder["real.json"]));
        Assert.Throws<BadInputException>(() => GuardedFile.Open(_folder["real.json"]));
    }
}
