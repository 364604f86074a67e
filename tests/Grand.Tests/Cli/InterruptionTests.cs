using Grand.Engine.Results;
using Grand.Tests.Support;

namespace Grand.Tests.Cli;

/// <summary>Real processes, really killed.</summary>
public sealed class InterruptionTests : IDisposable
{
    internal const string Endless = "curve --channel reference --arm B --ebn0 8 --budget 1e3 --backend cpu --threads 1";

    private readonly TempFolder _folder = new();

    private string Checkpoint => _folder["run.json"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void TwentyKillsChangeNoCount()
    {
        var random = new Random(7);
        for (int kill = 0; kill < 20; kill++)
        {
            long before = Counts.PacketsIn(Checkpoint);
            using var process = Start("--errors 1e12 --packets 1e13");

            // Some die while starting, and the others once they have saved something new.
            process.WaitUntil(() => kill % 2 == 1 || Counts.PacketsIn(Checkpoint) > before);
            Thread.Sleep(random.Next(250));
            process.Kill();
            Assert.True(Counts.PacketsIn(Checkpoint) >= before);
        }

        AssertResumesExactly(Checkpoint);
        Assert.Equal([Checkpoint], Directory.GetFiles(_folder.Root));
    }

    [SkippableTheory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public void ASignalPrintsAndSavesWhatThereIsAndASecondProcessIsRefused(string signal)
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no such signals.");

        // A job that a script starts in the background inherits a deaf ear for SIGINT, which GNU env can undo.
        Skip.If(signal == "INT" && !OperatingSystem.IsLinux(), "SIGINT may be ignored here.");
        using var process =
            Start("--errors 0 --packets 1e13 --format json", signal == "INT" ? ["env", "--default-signal=INT"] : []);
        process.WaitUntil(() => Counts.PacketsIn(Checkpoint) > 0);
        GrandCli.Run($"{Endless} --resume --out", Checkpoint).Refused("in use by another process");
        GrandProcess.Signal(process.Id, signal);

        var result = process.Finish();
        Assert.Equal(130, result.ExitCode);
        Assert.Equal("interrupted", Assert.Single(Counts.Points(result.Json)).GetProperty("stop").GetString());
        Assert.Equal(result.Out, File.ReadAllText(Checkpoint));
    }

    [SkippableFact]
    public void AFullDiskKeepsTheLastCheckpointAndStillPrints()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "The full disk is a Linux file size limit.");
        GrandCli.Run($"{Endless} --packets 160 --out", Checkpoint).Succeeded();
        string before = File.ReadAllText(Checkpoint);

        // The runtime's write-xor-execute mapping is a file too, and would meet the limit first.
        using var process = new GrandProcess(
            GrandCli.Arguments($"{Endless} --format json --resume --out", Checkpoint),
            [("DOTNET_EnableWriteXorExecute", "0")],
            ["sh", "-c", "trap '' XFSZ; ulimit -f 1; exec \"$@\"", "sh"]);
        var result = process.Finish();

        Assert.Equal(1, result.ExitCode);
        Assert.Contains("could not be saved", result.Error);
        Assert.Equal(Counts.Of(Endless), Counts.Of(result.Json));
        Assert.Equal(before, File.ReadAllText(Assert.Single(Directory.GetFiles(_folder.Root))));
    }

    /// <summary>Finishes under rules just beyond the checkpoint, so that the test is as short on any machine.</summary>
    internal static void AssertResumesExactly(string checkpoint)
    {
        var reached = Assert.Single(ResultReader.Read(checkpoint).Points);
        string rules = $"--errors {reached.BlockErrors + 500} --packets {2 * reached.Packets + 1000}";
        GrandCli.Run($"{Endless} {rules} --resume --out", checkpoint).Succeeded();
        Assert.Equal(Counts.Of($"{Endless} {rules}"), Counts.In(checkpoint));
    }

    private GrandProcess Start(string rules, string[]? launcher = null) =>
        new(GrandCli.Arguments($"{Endless} {rules} --resume --out", Checkpoint), launcher: launcher);
}
