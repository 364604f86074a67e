using Grand.Cli.Map;
using Grand.Engine.Backends;
using Grand.Engine.Channels;
using Grand.Engine.Codes;
using Grand.Engine.Decoding;
using Grand.Engine.Link;
using Grand.Engine.Simulation;

namespace Grand.Cli.Reproduce;

/// <summary>Runs the phases' simulations, each once, and notes the command that repeats it.</summary>
internal sealed class Lab(IBackend backend, ulong seed, double size, SearchMode search, CancellationToken cancel)
{
    public const string Reference = "reference", Printed = "reference-printed", Random = "random:3";

    private static readonly LinearCode Code = CodeSpecification.Parse("rlc:128,105");

    private readonly Dictionary<LoopSettings, IReadOnlyList<LoopRun>> _loops = [];
    private readonly List<string> _commands = [];

    public static IReadOnlyList<string> Presets { get; } = [Reference, Printed];

    /// <summary>The presets, and a stand-in for the channels of the paper's other seeds.</summary>
    public static IReadOnlyList<string> Channels { get; } = [Reference, Printed, Random];

    /// <summary>
    /// Gets the number of the phase's simulations that are done, with a part of the next, on any thread.
    /// </summary>
    public Action<double>? Progress { get; set; }

    /// <summary>The paper's link at 6 dB, with no error rule.</summary>
    public CurveSettings Link =>
        new(Code) { Channel = Channel.Reference, EbN0 = [6], Errors = 0, Seed = seed, Search = search };

    /// <summary>The paper's closed loop.</summary>
    public LoopSettings Loop => new(Code) { Search = search };

    /// <summary>Forty runs give a range that holds 95 % of all runs. Side issues get half of that.</summary>
    public static int RunsAt(double size, bool main) => Math.Max(2, (int)Math.Round((main ? 40 : 20) * size));

    /// <summary>A count of packets or errors at this size.</summary>
    public long Scaled(double count, long least) => Math.Max(least, (long)Math.Round(count * size));

    /// <summary>An experiment for each decoder on each arm, on which a device can prove itself beforehand.</summary>
    public static IEnumerable<Experiment> Experiments(SearchMode search) =>
        new CurveSettings(Code) { Decoders = Decoder.All, Arms = [Arm.A, Arm.B], EbN0 = [6], Search = search }
            .Experiments;

    public PhaseResult Run(Phase phase)
    {
        _commands.Clear();
        var section = phase.Run(this);
        return new PhaseResult(phase, section, [.. _commands.Distinct()]);
    }

    public IReadOnlyList<CurvePoint> Points(CurveSettings settings)
    {
        int done = Begin(CommandLines.Of(settings));
        var sweep = new Sweep(settings)
        {
            Progress = state => Progress?.Invoke(done + ((state.Index + state.Fraction) / state.Count)),
        };
        sweep.Run(backend, cancel);
        return sweep.Points;
    }

    /// <summary>Many runs on the reference channel, unless they are a side issue, and fewer on any other.</summary>
    public IReadOnlyList<LoopRun> Runs(LoopSettings settings, bool side = false)
    {
        int runs = RunsAt(size, main: !side && settings.Channel == Reference);
        int done = Begin(CommandLines.Of(settings, seed, runs));
        if (!_loops.TryGetValue(settings, out var known) || known.Count < runs)
        {
            long sent = 0;
            var loop = new ClosedLoop(settings, backend)
            {
                Advanced = packets =>
                    Progress?.Invoke(done + ((double)Interlocked.Add(ref sent, packets) / runs / settings.Packets)),
            };
            _loops[settings] = known = loop.Run(seed, runs, cancel);
        }

        return [.. known.Take(runs)];
    }

    /// <summary>The runs on each channel.</summary>
    public Dictionary<string, IReadOnlyList<LoopRun>> Runs(LoopSettings settings, IEnumerable<string> channels) =>
        channels.ToDictionary(channel => channel, channel => Runs(settings with { Channel = channel }));

    public Survey Map(MapSettings settings)
    {
        int done = Begin(CommandLines.Of(settings));
        var survey = new Survey(settings);
        survey.Run(backend, experiments => Progress?.Invoke(done + (experiments / survey.ExperimentCount)), cancel);
        return survey;
    }

    private int Begin(string command)
    {
        cancel.ThrowIfCancellationRequested();
        _commands.Add(command);
        return _commands.Count - 1;
    }
}
