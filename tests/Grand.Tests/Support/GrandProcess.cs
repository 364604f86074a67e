using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace Grand.Tests.Support;

/// <summary><c>grand</c> as a real process, for what needs signals, an environment or a launcher.</summary>
internal sealed class GrandProcess : IDisposable
{
    /// <summary>Only there to end a hang; no test depends on it.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly Process _process;
    private readonly Task<string> _out;
    private readonly Task<string> _error;

    /// <summary>Starts <c>[launcher] dotnet grand.dll arguments</c>.</summary>
    public GrandProcess(
        IEnumerable<string> arguments,
        IEnumerable<(string Name, string Value)>? environment = null,
        IEnumerable<string>? launcher = null,
        string program = "grand.dll")
    {
        string[] line = [.. launcher ?? [], Host, Path.Combine(AppContext.BaseDirectory, program), .. arguments];
        var start = new ProcessStartInfo(line[0], line[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        foreach (var (name, value) in environment ?? [])
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;
        (_out, _error) = (Drain(_process.StandardOutput), Drain(_process.StandardError));
    }

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    private static string Host => Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";

    /// <summary>Runs a command line, split at spaces, to its end.</summary>
    public static CliResult Run(string command, params (string Name, string Value)[] environment) =>
        Run(GrandCli.Arguments(command), environment);

    public static CliResult Run(string[] arguments, params (string Name, string Value)[] environment)
    {
        using var process = new GrandProcess(arguments, environment);
        return process.Finish();
    }

    /// <summary>Sends a Unix signal, such as <c>TERM</c>, to a process.</summary>
    public static void Signal(int id, string signal)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{signal} {id.ToString(CultureInfo.InvariantCulture)}"]);
        kill.WaitForExit();
    }

    /// <summary>Waits for something that the running process is to bring about.</summary>
    public void WaitUntil(Func<bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(10))
        {
            Assert.True(clock.Elapsed < Patience, "The process never got there.");
            if (HasExited && !condition())
            {
                Assert.Fail($"The process ended first: {Finish()}");
            }
        }
    }

    public CliResult Finish()
    {
        Assert.True(_process.WaitForExit(Patience), "The process did not end.");
        return new CliResult(
            _process.ExitCode, _out.Result.ReplaceLineEndings("\n"), _error.Result.ReplaceLineEndings("\n"));
    }

    /// <summary>Ends the process as SIGKILL does.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        if (!HasExited)
        {
            _process.Kill(entireProcessTree: true);
        }

        _process.Dispose();
    }

    /// <summary>On a thread of its own, since tests that block can starve the pool.</summary>
    private static Task<string> Drain(StreamReader reader) => Task.Factory.StartNew(
        reader.ReadToEnd, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
