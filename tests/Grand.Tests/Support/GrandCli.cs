using System.Text;
using System.Text.Json;
using Grand.Cli;
using Grand.Cli.Commands;

namespace Grand.Tests.Support;

/// <summary>What a command line gave.</summary>
internal sealed record CliResult(int ExitCode, string Out, string Error)
{
    /// <summary>Standard output as JSON.</summary>
    public JsonElement Json => JsonElement.Parse(Out);

    /// <summary>Asserts exit code 0.</summary>
    public CliResult Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}: {Error}");
        return this;
    }

    /// <summary>Asserts exit code 2, no results, and one line that holds each of <paramref name="words"/>.</summary>
    public void Refused(params string[] words)
    {
        Assert.True(ExitCode == 2, $"Exit code {ExitCode}: {Error}");
        Assert.Equal("", Out);
        string line = Assert.Single(Error.TrimEnd().Split('\n'));
        Assert.All(words, word => Assert.Contains(word, line, StringComparison.Ordinal));
    }
}

/// <summary>Runs <c>grand</c> inside the test's process. <see cref="GrandProcess"/> runs the real thing.</summary>
internal static class GrandCli
{
    /// <summary>
    /// Splits <paramref name="command"/> at spaces; each of <paramref name="more"/>, a path say, stays whole.
    /// </summary>
    public static CliResult Run(string command, params string[] more) =>
        Run(Arguments(command, more), CancellationToken.None);

    public static CliResult Run(string[] arguments, CancellationToken cancel)
    {
        using var bytes = new MemoryStream();
        using var output = new StreamWriter(bytes) { NewLine = "\n" };
        using var error = new StringWriter { NewLine = "\n" };
        int code = Program.Run(new Invocation(arguments, output, TextWriter.Synchronized(error), cancel));
        return new CliResult(code, Encoding.UTF8.GetString(bytes.ToArray()), error.ToString());
    }

    public static string[] Arguments(string command, params string[] more) =>
        [.. command.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. more];
}
