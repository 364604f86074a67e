using System.Diagnostics;
using Grand.Engine.Backends;
using Grand.Engine.Decoding;
using Grand.Engine.Simulation;

namespace Grand.Engine.Benchmarking;

/// <summary>How fast one backend runs one decoder.</summary>
/// <param name="Point">The timed run.</param>
/// <param name="SetupSeconds">Building tables, compiling kernels and the device's self-check.</param>
/// <param name="WarmUpSeconds">An untimed run before the timed one.</param>
/// <param name="CheckedPackets">How many packets the comparison with the reference covers.</param>
/// <param name="Agrees">Whether all counts over those packets equal those of the CPU's fast search.</param>
internal sealed record Throughput(
    CurvePoint Point, double SetupSeconds, double WarmUpSeconds, long CheckedPackets, bool Agrees)
{
    /// <summary>A run that the CPU could not repeat in a few seconds is checked on a shorter one.</summary>
    private const double MostCheckSeconds = 3;

    /// <summary>The shortest time that a point may be given.</summary>
    private const double LeastSeconds = 0.001;

    public double PacketsPerSecond => Point.Packets / Point.Seconds;

    /// <summary>Times the runner that <c>grand curve</c> uses, so the figure is the one that a user gets.</summary>
    /// <param name="backend">What to time.</param>
    /// <param name="settings">One point with no stop rule.</param>
    /// <param name="time">How long to run.</param>
    /// <param name="cpu">The reference.</param>
    /// <param name="cpuRate">Its packets a second, if known.</param>
    /// <param name="cancel">Ends the measurement.</param>
    public static Throughput Measure(
        IBackend backend,
        CurveSettings settings,
        TimeSpan time,
        IBackend cpu,
        double? cpuRate,
        CancellationToken cancel)
    {
        var clock = Stopwatch.StartNew();
        backend.Prepare(settings.ExperimentAt(settings.Keys.Single()), cancel);
        double setup = clock.Elapsed.TotalSeconds;
        var warmUpTime = TimeSpan.FromSeconds(Math.Max(time.TotalSeconds / 4, LeastSeconds));
        Run(backend, settings with { Time = warmUpTime }, cancel);
        double warmUp = clock.Elapsed.TotalSeconds - setup;

        var timed = Run(backend, settings with { Time = time }, cancel);
        double affordable = (cpuRate ?? double.MaxValue) * Math.Max(MostCheckSeconds, time.TotalSeconds);
        long packets = (long)Math.Clamp(affordable, 1, timed.Packets);
        var counts = packets == timed.Packets ? timed : Run(backend, settings with { Packets = packets }, cancel);
        var reference = Run(cpu, settings with { Packets = packets, Search = SearchMode.Fast }, cancel);
        return new(timed, setup, warmUp, packets, counts.Tally == reference.Tally);
    }

    private static CurvePoint Run(IBackend backend, CurveSettings settings, CancellationToken cancel)
    {
        var sweep = new Sweep(settings);
        sweep.Run(backend, cancel);

        // A time limit may pass before a slow search has finished one chunk.
        return sweep.Points is [var point]
            ? point
            : Run(backend, settings with { Time = null, Packets = StopRule.ChunkPackets }, cancel);
    }
}
