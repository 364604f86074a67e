using Grand.Engine.Learning;
using Grand.Engine.Simulation;

namespace Grand.Engine.Link;

/// <summary>Keeps a run's accounts. It knows the true channel, and nothing in the loop reads it.</summary>
internal sealed class RunLedger(LoopSettings settings, ulong seed, ChannelSchedule truth)
{
    private readonly List<PeriodRecord> _periods = [];
    private readonly List<Trial> _trials = [];
    private readonly List<PacketTrace> _trace = [];
    private readonly TransitionTimer _transition = new(settings.Learner == Learner.Oracle ? 0 : null);
    private Counts _counts;

    public void Record(Arm arm, ReceivedBlock block)
    {
        int errors = 0;
        for (int row = 0; row < block.Depth; row++)
        {
            bool failed = !block.Decoded(row);
            errors += failed ? 1 : 0;
            _transition.Record(arm);
            if (settings.KeepTrace)
            {
                _trace.Add((arm == Arm.B ? PacketTrace.ArmB : 0) | (failed ? PacketTrace.Failed : 0));
            }
        }

        _counts += arm == Arm.A ? new Counts(1, errors, 1, errors, 1, 1) : new Counts(block.Depth, errors, 0, 0, 1, 0);
    }

    public void EndPeriod(ChannelEstimate estimate, int feedbackBytes, bool adopted, Trial trial)
    {
        long end = (_periods.Count > 0 ? _periods[^1].EndPacket : 0) + _counts.Packets;

        // The oracle has already moved on to the next packet's channel.
        var channel = truth.At(settings.Learner == Learner.Oracle ? end : end - 1);
        double? distance = Hausdorff.Distance(
            [.. estimate.Atoms.Select(atom => atom.Amplitude)],
            [.. channel.Interferers.Select(source => source.Amplitude)]);
        _periods.Add(new PeriodRecord(
            end, _counts, adopted, Rounded(estimate), distance is { } known ? Rounded(known) : null, feedbackBytes,
            Regret: 0));
        _trials.Add(trial);
        _counts = default;
        if (estimate.Confident)
        {
            _transition.Start();
        }
    }

    public LoopRun Result()
    {
        var total = Counts.Sum(_periods);
        var hindsight = new Hindsight(settings, _periods, _trials);
        PeriodRecord[] periods =
            [.. _periods.Select((period, i) => period with { Regret = Rounded(hindsight.Regret(i)) })];
        return new LoopRun(
            seed, periods, _transition.Switch, _transition.Delay, total.TotalReward(settings) / total.Packets)
        {
            Interferers = truth.Stages[0].Channel.Interferers,
            ChangedInterferers = settings.Change is null ? null : truth.Stages[^1].Channel.Interferers,
            RecoveryPackets = hindsight.Recovery(),
            EstimateRecoveryPackets = hindsight.EstimateRecovery(),
            Trace = [.. _trace],
        };
    }

    /// <summary>Seven digits keep result files short, and clear of the last bits of the system's exp and log.</summary>
    private static double Rounded(double value) => (double)(decimal)(float)value;

    private static Atom[] Rounded(IEnumerable<Atom> atoms) =>
        [.. atoms.Select(atom => new Atom(Rounded(atom.Amplitude), Rounded(atom.DutyCycle), Rounded(atom.OnLength)))];

    private static ChannelEstimate Rounded(ChannelEstimate estimate) =>
        new(Rounded(estimate.Sigma), Rounded(estimate.Atoms), Rounded(estimate.Confidence), estimate.Confident)
        {
            StandardErrors = estimate.StandardErrors is { } errors ? Rounded(errors) : null,
        };
}
