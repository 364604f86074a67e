using Grand.Engine.Channels;
using Grand.Engine.Codes;
using Grand.Engine.Decoding;
using Grand.Engine.Learning;
using Grand.Engine.Simulation;
using static System.FormattableString;

namespace Grand.Engine.Link;

/// <summary>How the transmitter chooses an arm.</summary>
internal enum Policy
{
    /// <summary>Discounted Thompson sampling on rewards alone.</summary>
    Ack,

    /// <summary>Thompson sampling that also takes predictions from the estimated channel.</summary>
    Informed,
    A,
    B,
    Ucb,
    Exp3,
    Dsee,
}

/// <summary>When the receiver acts on an estimate.</summary>
internal enum Gating
{
    Hard,
    Eager,
    Soft,
}

/// <summary>Where estimates come from.</summary>
internal enum Learner
{
    RunMean,
    Oracle,
    Likelihood,
}

/// <summary>A move to another channel: at once, or linearly over <paramref name="Drift"/> packets.</summary>
/// <param name="To">As for <see cref="Channel.Parse"/>.</param>
/// <param name="At">The first packet that it affects.</param>
/// <param name="Drift">0 for a switch.</param>
internal sealed record ChannelChange(string To, long At, long Drift = 0)
{
    public long End => At + Drift;
}

/// <summary>Everything that decides a run, but for its seed. The defaults are the paper's.</summary>
internal sealed record LoopSettings(LinearCode Code)
{
    public const long MostPackets = 100_000_000;
    public const int LongestPeriod = 20_000;

    /// <summary>A result keeps every period of every run.</summary>
    public const int MostPeriods = 500_000;

    /// <summary>As for <see cref="Channels.Channel.Parse"/>; each run's seed draws its own <c>random:K</c>.</summary>
    public string Channel { get; init; } = "reference";

    public ChannelChange? Change { get; init; }

    public double EbN0 { get; init; } = 6;

    /// <summary>A run ends at the first block boundary at or after this.</summary>
    public long Packets { get; init; } = 20_000;

    public Policy Policy { get; init; } = Policy.Ack;

    public Gating Gating { get; init; } = Gating.Hard;

    public Learner Learner { get; init; } = Learner.RunMean;

    /// <summary>What arm A adopts with a model. Until then both arms use ORBGRAND.</summary>
    public Decoder Decoder { get; init; } = Decoder.Hmm;

    /// <summary>What arm B adopts with a model.</summary>
    public Decoder DecoderB { get; init; } = Decoder.Orbgrand;

    public int Depth { get; init; } = 16;

    public long Budget { get; init; } = 100_000;

    public SearchMode Search { get; init; } = SearchMode.Fast;

    /// <summary>Packets in a feedback period.</summary>
    public int Period { get; init; } = 200;

    /// <summary>Periods that an estimate takes to reach the receiver.</summary>
    public int Delay { get; init; } = 1;

    /// <summary>τ / σ̂.</summary>
    public double RunThreshold { get; init; } = 1.5;

    public int MinimumRun { get; init; } = 3;

    /// <summary>What each period leaves of the learner's statistics.</summary>
    public double Forgetting { get; init; } = 0.95;

    /// <summary>γ.</summary>
    public double Discount { get; init; } = 0.99;

    public NormalGamma Prior { get; init; } = new(0.5, 1, 1, 0.25);

    /// <summary>m₀.</summary>
    public double PseudoCount { get; init; } = 30;

    public int PredictionPackets { get; init; } = 64;

    public long PredictionBudget { get; init; } = 20_000;

    /// <summary>The least confidence at which predictions are made.</summary>
    public double InformThreshold { get; init; } = 0.15;

    /// <summary>cℓ.</summary>
    public double LatencyWeight { get; init; } = 0.005;

    /// <summary>UCB's bonus, in units of the reward's range.</summary>
    public double UcbExploration { get; init; } = 0.7;

    /// <summary>The share of EXP3's decisions that are uniformly random.</summary>
    public double Exp3Exploration { get; init; } = 0.02;

    /// <summary>DSEE explores each arm for this many packets times ln t.</summary>
    public double DseeExploration { get; init; } = 50;

    /// <summary>Keeps a <see cref="LoopRun.Trace"/>, at one byte a packet.</summary>
    public bool KeepTrace { get; init; }

    public double Sigma => Snr.Sigma(EbN0, Code.Rate);

    /// <summary>Packets in a block.</summary>
    public int DepthOf(Arm arm) => arm == Arm.A ? 1 : Depth;

    /// <summary>The paper's u = R · success − cℓ · ℓ, for one packet or for a success rate.</summary>
    public double Reward(Arm arm, double success) => (Code.Rate * success) - (arm == Arm.A ? 0 : LatencyWeight * Depth);

    public Receiver ReceiverOf(Arm arm, bool adopted, long budget) =>
        new(Code, !adopted ? Decoder.Orbgrand : arm == Arm.A ? Decoder : DecoderB, DepthOf(arm), budget, Search);

    /// <summary>Refuses settings that cannot be run <paramref name="runs"/> times.</summary>
    /// <exception cref="BadInputException">A setting is out of range.</exception>
    public void Check(int runs)
    {
        _ = (ReceiverOf(Arm.B, true, Budget), ReceiverOf(Arm.B, true, PredictionBudget), new ChannelSchedule(this, 0));
        Limits.Require("Eb/N0", EbN0, -Limits.Decibels, Limits.Decibels);
        Limits.Require("The number of packets", Packets, 1, MostPackets);
        Limits.Require("The feedback period", Period, 1, LongestPeriod);
        Limits.Require("The feedback delay", Delay, 0, MostPeriods);
        Limits.Require("The run threshold", RunThreshold, 0.1, 10);
        Limits.Require("The minimum run length", MinimumRun, 1, 64);
        Limits.Require("The forgetting factor", Forgetting, 0, 1);
        Limits.Require("The discount", Discount, 0, 1);
        Limits.Require("The prior's mean", Prior.Mean, -1e6, 1e6);
        Limits.Require("The prior's kappa", Prior.Kappa, 1e-6, 1e6);
        Limits.Require("The prior's alpha", Prior.Alpha, 0.1, 1e6);
        Limits.Require("The prior's beta", Prior.Beta, 1e-12, 1e6);
        Limits.Require("The pseudo-count", PseudoCount, 0, 1e6);
        Limits.Require("The number of packets in a prediction", PredictionPackets, 1, LongestPeriod);
        Limits.Require("The inform threshold", InformThreshold, 0, 1);
        Limits.Require("The latency weight", LatencyWeight, 0, 1000);
        Limits.Require("UCB's exploration", UcbExploration, 0, 1000);
        Limits.Require("EXP3's exploration", Exp3Exploration, 1e-6, 1);
        Limits.Require("DSEE's exploration", DseeExploration, 1e-6, 1e6);
        if (Change is { } change)
        {
            Limits.Require("The packet at which the channel changes", change.At, 0, Packets - 1);
            Limits.Require("The length of the drift", change.Drift, 0, MostPackets);
        }

        long periods = runs * ((Packets + Period - 1) / Period);
        if (periods > MostPeriods)
        {
            throw new BadInputException(Invariant(
                $"These runs have {periods} feedback periods in all, but a result holds at most {MostPeriods}."));
        }
    }
}
