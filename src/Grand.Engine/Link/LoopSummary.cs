namespace Grand.Engine.Link;

/// <summary>The figures of the runs' stretches before or after their switches, or of the whole runs.</summary>
internal sealed class StretchSummary(IReadOnlyList<Counts> runs)
{
    public Counts Total => runs.Aggregate(default(Counts), (sum, counts) => sum + counts);

    public Statistic? Bler => Share(counts => (counts.BlockErrors, counts.Packets));

    public Statistic? ArmABler => Share(counts => (counts.ArmAErrors, counts.ArmAPackets));

    public Statistic? ArmBBler => Share(counts => (counts.ArmBErrors, counts.ArmBPackets));

    public Statistic? ArmAPacketShare => Share(counts => (counts.ArmAPackets, counts.Packets));

    public Statistic? ArmADecisionShare => Share(counts => (counts.ArmADecisions, counts.Decisions));

    private Statistic? Share(Func<Counts, (long, long)> fraction) => Statistic.Share(runs.Select(fraction));
}

/// <summary>Figures across runs. One is null where no run has it.</summary>
internal sealed class LoopSummary(IReadOnlyList<LoopRun> runs)
{
    public int Runs => runs.Count;

    public int SwitchedRuns => runs.Count(run => run.ConfidencePacket is not null);

    public StretchSummary Before { get; } = new([.. runs.Select(run => run.Before)]);

    public StretchSummary After { get; } = new([.. runs.Select(run => run.After)]);

    public StretchSummary Whole { get; } = new([.. runs.Select(run => run.Total)]);

    public Statistic? MeanReward => Statistic.Mean(runs.Select(run => run.MeanReward));

    /// <summary>The mean of the runs' totals.</summary>
    public Statistic? Regret => Statistic.Mean(runs.Select(run => run.Regret));

    public Statistic? FeedbackBytes =>
        Statistic.Mean(runs.Select(run => run.Periods.Average(period => period.FeedbackBytes)));

    /// <summary>The mean number of interferers in the last estimate.</summary>
    public Statistic? FinalCount => Statistic.Mean(runs.Select(run => (double)run.Periods[^1].Estimate.Atoms.Count));

    // Medians, in which a run that never got there counts as later than any other.
    public Statistic? ConfidencePacket => Statistic.Median(runs.Select(run => (double?)run.ConfidencePacket));

    public Statistic? TransitionDelay => Statistic.Median(runs.Select(run => (double?)run.TransitionDelay));

    public Statistic? FinalHausdorff => Statistic.Median(runs.Select(run => run.Periods[^1].Hausdorff));

    public Statistic? RecoveryPackets => Statistic.Median(runs.Select(run => (double?)run.RecoveryPackets));

    public Statistic? EstimateRecoveryPackets =>
        Statistic.Median(runs.Select(run => (double?)run.EstimateRecoveryPackets));
}
