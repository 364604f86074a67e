using System.Text;
using Grand.Cli;
using Grand.Cli.Commands;
using Grand.Cli.Output;
using Grand.Tests.Support;

namespace Grand.Tests.Cli;

public sealed class TerminalTests
{
    [Theory]
    [InlineData(22, "at 6 dB: 68,412 errors")]
    [InlineData(16, "at 6 dB: 68,412…")]
    [InlineData(15, "at 6 dB:…")]
    [InlineData(1, "…")]
    public void ALineIsNeverCutWithinANumber(int room, string shown) =>
        Assert.Equal(shown, PlainText.Shortened("at 6 dB: 68,412 errors", room));

    [Theory]
    [InlineData(80)]
    [InlineData(60)]
    public void TheLoopsTablesFitAndLoseNothing(int width)
    {
        const string Command = "loop --packets 1200 --runs 6 --periods --backend cpu";
        using var bytes = new MemoryStream();
        using var output = new StreamWriter(bytes) { NewLine = "\n" };
        Program.Run(new Invocation(GrandCli.Arguments(Command), output, TextWriter.Null, default) { Width = width });

        string narrow = Tables(Encoding.UTF8.GetString(bytes.ToArray())), wide = Tables(GrandCli.Run(Command).Out);
        Assert.Contains(wide.Split('\n'), line => line.Length > width);
        Assert.DoesNotContain(narrow.Split('\n'), line => line.Length > width);
        Assert.Equal(wide.Split(' ', '\n').ToHashSet(), narrow.Split(' ', '\n').ToHashSet());

        static string Tables(string text) => text[text.IndexOf("\n\n", StringComparison.Ordinal)..];
    }
}
