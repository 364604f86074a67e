using Grand.Engine.Channels;
using Grand.Engine.Learning;
using Grand.Engine.Simulation;

namespace Grand.Engine.Link;

/// <summary>
/// What was sent in some stretch of a run. A decision is one draw of the bandit: a packet or a whole block.
/// </summary>
internal readonly record struct Counts(
    long Packets, long BlockErrors, long ArmAPackets, long ArmAErrors, long Decisions, long ArmADecisions)
{
    public long ArmBPackets => Packets - ArmAPackets;

    public long ArmBErrors => BlockErrors - ArmAErrors;

    public static Counts operator +(Counts a, Counts b) => new(
        a.Packets + b.Packets,
        a.BlockErrors + b.BlockErrors,
        a.ArmAPackets + b.ArmAPackets,
        a.ArmAErrors + b.ArmAErrors,
        a.Decisions + b.Decisions,
        a.ArmADecisions + b.ArmADecisions);

    public static Counts Sum(IEnumerable<PeriodRecord> periods) =>
        periods.Aggregate(default(Counts), (sum, period) => sum + period.Counts);

    public double TotalReward(LoopSettings settings) =>
        (settings.Code.Rate * (Packets - BlockErrors)) + (ArmBPackets * settings.Reward(Arm.B, 0));
}

/// <summary>One feedback period, and the estimate made at its end.</summary>
/// <param name="EndPacket">Packets sent since the run began.</param>
/// <param name="Counts">Of this period alone.</param>
/// <param name="Adopted">The receiver decoded this period with a model.</param>
/// <param name="Estimate">The learner's, which the receiver gets later.</param>
/// <param name="Hausdorff">From the estimate's amplitudes to the true ones; null if just one set is empty.</param>
/// <param name="FeedbackBytes">The size of the receiver's message.</param>
/// <param name="Regret">The reward that this period's packets lost by not being on the best arm of the moment.</param>
internal sealed record PeriodRecord(
    long EndPacket, Counts Counts, bool Adopted, ChannelEstimate Estimate, double? Hausdorff, int FeedbackBytes,
    double Regret);

/// <summary>One packet of a trace. With neither flag it went on arm A and was decoded.</summary>
[Flags]
internal enum PacketTrace : byte
{
    None = 0,
    ArmB = 1,
    Failed = 2,
}

/// <summary>One run of the closed loop.</summary>
/// <param name="Seed">Decides the run, with the settings.</param>
/// <param name="Periods">In order.</param>
/// <param name="ConfidencePacket">Packets sent before the confidence switch; null if it never came.</param>
/// <param name="TransitionDelay">Packets from the switch to a lasting arm-A majority; null if that never came.</param>
/// <param name="MeanReward">For each packet.</param>
internal sealed record LoopRun(
    ulong Seed, IReadOnlyList<PeriodRecord> Periods, long? ConfidencePacket, long? TransitionDelay, double MeanReward)
{
    /// <summary>The true interferers at the start.</summary>
    public required IReadOnlyList<Interferer> Interferers { get; init; }

    /// <summary>The true interferers after a change of channel; null without one.</summary>
    public IReadOnlyList<Interferer>? ChangedInterferers { get; init; }

    /// <summary>Packets from the end of a change until arm A decodes nearly as well as with the true model.</summary>
    public long? RecoveryPackets { get; init; }

    /// <summary>Packets from the end of a change until the estimated amplitudes stay near the true ones.</summary>
    public long? EstimateRecoveryPackets { get; init; }

    /// <summary>Every packet in order, if <see cref="LoopSettings.KeepTrace"/> asks for it.</summary>
    public IReadOnlyList<PacketTrace> Trace { get; init; } = [];

    /// <summary>Before the confidence switch, which is the whole run if there was none.</summary>
    public Counts Before => Counts.Sum(Periods.Where(period => !(period.EndPacket > ConfidencePacket)));

    public Counts After => Counts.Sum(Periods.Where(period => period.EndPacket > ConfidencePacket));

    public Counts Total => Counts.Sum(Periods);

    public double Regret => Periods.Sum(period => period.Regret);
}
