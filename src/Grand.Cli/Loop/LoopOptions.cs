using CommandLine;
using Grand.Cli.Commands;
using Grand.Cli.Options;
using Grand.Engine;
using Grand.Engine.Decoding;
using Grand.Engine.Learning;
using Grand.Engine.Link;

namespace Grand.Cli.Loop;

/// <summary>The receiver and its learner.</summary>
internal sealed class LearnerOptions : IOptionGroup
{
    [Option("learner", MetaValue = "likelihood", HelpText =
        "run-mean (the paper's), likelihood, or oracle (told the channel).")]
    public string Learner { get; set; } = "run-mean";

    [Option("gating", MetaValue = "eager", HelpText =
        "When a model is adopted: hard (once confident), eager (at once) or soft (at once, weighted by confidence).")]
    public string Gating { get; set; } = "hard";

    [Option("decoder", MetaValue = "joint", HelpText =
        "What arm A adopts with a model. Until then both arms use orbgrand.")]
    public string Decoder { get; set; } = "hmm";

    [Option("decoder-b", MetaValue = "hmm", HelpText = "What arm B adopts with a model.")]
    public string DecoderB { get; set; } = "orbgrand";

    [Option("depth", MetaValue = "32", HelpText = "D: packets in an interleaver block of arm B.")]
    public string Depth { get; set; } = "16";

    [Option("budget", MetaValue = "1e6", HelpText = "Q: queries allowed for a packet.")]
    public string Budget { get; set; } = "1e5";

    [Option("period", MetaValue = "100", HelpText = "Packets in a feedback period.")]
    public string Period { get; set; } = "200";

    [Option("delay", MetaValue = "0", HelpText = "Feedback periods that an estimate takes to reach the receiver.")]
    public string Delay { get; set; } = "1";

    [Option("run-threshold", MetaValue = "2", HelpText =
        "run-mean: the threshold of an impaired run, in noise deviations.")]
    public string RunThreshold { get; set; } = "1.5";

    [Option("min-run", MetaValue = "4", HelpText = "run-mean: the fewest symbols in an impaired run.")]
    public string MinimumRun { get; set; } = "3";

    [Option("forgetting", MetaValue = "0.9", HelpText = "What each period leaves of the learner's statistics.")]
    public string Forgetting { get; set; } = "0.95";

    public static long ReadBudget(string option, string text, SearchMode search) => search == SearchMode.Literal
        ? Numbers.Count($"{option} with --search literal", text, 1, Limits.LiteralBudget)
        : Numbers.Count(option, text, 1, Limits.Budget);

    public LoopSettings Apply(LoopSettings settings) => settings with
    {
        Learner = Names.Choice<Learner>("--learner", Learner),
        Gating = Names.Choice<Gating>("--gating", Gating),
        Decoder = Names.Within("--decoder", () => Engine.Decoding.Decoder.Parse(Decoder)),
        DecoderB = Names.Within("--decoder-b", () => Engine.Decoding.Decoder.Parse(DecoderB)),
        Depth = Numbers.Integer("--depth", Depth, 1, Limits.Depth),
        Budget = ReadBudget("--budget", Budget, settings.Search),
        Period = Numbers.Integer("--period", Period, 1, LoopSettings.LongestPeriod),
        Delay = Numbers.Integer("--delay", Delay, 0, LoopSettings.MostPeriods),
        RunThreshold = Numbers.Real("--run-threshold", RunThreshold, 0.1, 10),
        MinimumRun = Numbers.Integer("--min-run", MinimumRun, 1, 64),
        Forgetting = Numbers.Real("--forgetting", Forgetting, 0, 1),
    };
}

/// <summary>The transmitter's bandit.</summary>
internal sealed class PolicyOptions : IOptionGroup
{
    [Option("policy", MetaValue = "informed", HelpText =
        "ack (Thompson sampling), informed (with predictions), a or b (one arm), ucb, exp3 or dsee.")]
    public string Policy { get; set; } = "ack";

    [Option("latency-weight", MetaValue = "0.01", HelpText =
        "The reward that a packet loses for each packet of delay.")]
    public string LatencyWeight { get; set; } = "0.005";

    [Option("discount", MetaValue = "0.995", HelpText = "ack, informed, ucb: what each packet leaves of past rewards.")]
    public string Discount { get; set; } = "0.99";

    [Option("prior", MetaValue = "0.7,1,1,0.1", HelpText =
        "ack, informed: the Normal-Gamma prior's mean, kappa, alpha and beta.")]
    public string Prior { get; set; } = "0.5,1,1,0.25";

    [Option("pseudo-count", MetaValue = "60", HelpText =
        "informed: the observations that a prediction is worth at full confidence.")]
    public string PseudoCount { get; set; } = "30";

    [Option("prediction-packets", MetaValue = "256", HelpText =
        "informed: packets simulated on each arm for a prediction.")]
    public string PredictionPackets { get; set; } = "64";

    [Option("prediction-budget", MetaValue = "1e5", HelpText = "informed: queries allowed for each of those.")]
    public string PredictionBudget { get; set; } = "2e4";

    [Option("inform-threshold", MetaValue = "0.5", HelpText = "informed: the least confidence at which it predicts.")]
    public string InformThreshold { get; set; } = "0.15";

    [Option("ucb-exploration", MetaValue = "0.3", HelpText = "ucb: the bonus, in units of the reward's range.")]
    public string UcbExploration { get; set; } = "0.7";

    [Option("exp3-exploration", MetaValue = "0.05", HelpText =
        "exp3: the share of decisions that are uniformly random.")]
    public string Exp3Exploration { get; set; } = "0.02";

    [Option("dsee-exploration", MetaValue = "100", HelpText =
        "dsee: by packet t each arm is explored for this times ln t packets.")]
    public string DseeExploration { get; set; } = "50";

    public LoopSettings Apply(LoopSettings settings) => settings with
    {
        Policy = Names.Choice<Policy>("--policy", Policy),
        LatencyWeight = Numbers.Real("--latency-weight", LatencyWeight, 0, 1000),
        Discount = Numbers.Real("--discount", Discount, 0, 1),
        Prior = ReadPrior(),
        PseudoCount = Numbers.Real("--pseudo-count", PseudoCount, 0, 1e6),
        PredictionPackets = Numbers.Integer("--prediction-packets", PredictionPackets, 1, LoopSettings.LongestPeriod),
        PredictionBudget = LearnerOptions.ReadBudget("--prediction-budget", PredictionBudget, settings.Search),
        InformThreshold = Numbers.Real("--inform-threshold", InformThreshold, 0, 1),
        UcbExploration = Numbers.Real("--ucb-exploration", UcbExploration, 0, 1000),
        Exp3Exploration = Numbers.Real("--exp3-exploration", Exp3Exploration, 1e-6, 1),
        DseeExploration = Numbers.Real("--dsee-exploration", DseeExploration, 1e-6, 1e6),
    };

    private NormalGamma ReadPrior() => Names.Items("--prior", Prior) is [var mean, var kappa, var alpha, var beta]
        ? new NormalGamma(
            Numbers.Real("--prior's mean", mean, -1e6, 1e6),
            Numbers.Real("--prior's kappa", kappa, 1e-6, 1e6),
            Numbers.Real("--prior's alpha", alpha, 0.1, 1e6),
            Numbers.Real("--prior's beta", beta, 1e-12, 1e6))
        : throw new BadInputException($"--prior has '{Prior}', but takes four numbers: mean, kappa, alpha and beta.");
}

/// <summary>A change of channel during a run.</summary>
internal sealed class ChangeOptions : IOptionGroup
{
    [Option("change-to", MetaValue = "bursts:2:8:500", HelpText =
        "A channel to move to during the run, written as for --channel.")]
    public string? To { get; set; }

    [Option("change-at", MetaValue = "8000", HelpText = "The packet at which the change begins. Default: half way.")]
    public string? At { get; set; }

    [Option("drift", MetaValue = "5000", HelpText =
        "Packets over which the channel drifts there. Default: 0, a switch.")]
    public string? Drift { get; set; }

    public ChannelChange? Read(long packets)
    {
        if (To is null)
        {
            return (At ?? Drift) is null
                ? null
                : throw new BadInputException(
                    $"{(At is null ? "--drift" : "--change-at")} needs --change-to, the channel to move to.");
        }

        return new ChannelChange(
            Names.Within("--change-to", () => Engine.Channels.Channel.Parse(To).Name),
            At is null ? packets / 2 : Numbers.Count("--change-at", At, 0, packets - 1),
            Drift is null ? 0 : Numbers.Count("--drift", Drift, 0, LoopSettings.MostPackets));
    }
}
