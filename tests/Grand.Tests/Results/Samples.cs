using Grand.Engine.Results;
using Grand.Engine.Simulation;
using Grand.Tests.Simulation;

namespace Grand.Tests.Results;

/// <summary>Results to test with.</summary>
internal static class Samples
{
    /// <summary>Written by release 0.1.0. It is never regenerated: every later release must open it.</summary>
    public static string Version1 => Path.Combine(AppContext.BaseDirectory, "Results", "version-1.json");

    public static CurveSettings Fixed { get; } =
        SweepTests.Settings with { EbN0 = [4, 8], Errors = 0, Packets = 10_001 };

    /// <summary>A run on the fake backend, as it comes back from its file.</summary>
    public static NamedResult Of(CurveSettings settings, string name = "run.json") =>
        Reloaded(new RunResult("curve", RunConfig.Of(settings), SweepTests.Run(settings, new FakeBackend())), name);

    public static NamedResult Shard(int index, int count) =>
        Of(Fixed with { Shard = new Shard(index, count) }, $"part{index}.json");

    public static NamedResult Reloaded(RunResult result, string name = "run.json") =>
        new(name, ResultReader.Parse(name, System.Text.Encoding.UTF8.GetString(ResultWriter.ToBytes(result))));
}
