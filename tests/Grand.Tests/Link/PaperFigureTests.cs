using Grand.Engine.Decoding;
using Grand.Engine.Link;

namespace Grand.Tests.Link;

/// <summary>The paper's closed-loop findings, and those beyond it, on fewer packets than docs/loop.md uses.</summary>
public sealed class PaperFigureTests
{
    private static readonly LoopSettings ArmA = Loops.Paper with { Policy = Policy.A };
    private static readonly LoopSettings Eager = ArmA with { Gating = Gating.Eager };

    [Fact]
    public void TheEstimatorTakesArmAFromOrbgrandToNearTheOracle()
    {
        var summary = new LoopSummary((ArmA with { Packets = 12_000 }).Run(20));
        Assert.InRange(summary.ConfidencePacket!.Value.Value, 600, 3000);
        Loops.AssertNear(0.139 * summary.Before.Total.Packets, summary.Before.Total.BlockErrors);
        Assert.InRange(summary.After.Bler!.Value.Value, 6.5e-3, 1.3e-2);
        Assert.InRange(summary.FinalHausdorff!.Value.Value, 0, 0.15);
    }

    [Theory]
    [InlineData("Eager")]
    [InlineData("Soft")]
    public void EarlyAdoptionSavesErrorsBeforeTheSwitch(string gating)
    {
        var settings = ArmA with { Packets = 2400 };
        var hard = settings.Run(12);
        var early = (settings with { Gating = Enum.Parse<Gating>(gating) }).Run(12);
        long errors = hard.Zip(early).Sum(pair =>
            Counts.Sum(pair.Second.Periods.Where(period => period.EndPacket <= pair.First.ConfidencePacket))
                .BlockErrors);
        Assert.InRange((double)hard.Sum(run => run.Before.BlockErrors) / errors, 1.4, 4.5);
    }

    [Fact]
    public void ThePreferenceReversesAndPredictionsSharpenIt()
    {
        var settings = Loops.Paper with { Packets = 8000 };
        LoopSummary ack = new(settings.Run(12)), informed = new((settings with { Policy = Policy.Informed }).Run(12));
        Assert.InRange(ack.Before.ArmAPacketShare!.Value.Value, 0, 0.35);
        Assert.InRange(ack.Before.ArmADecisionShare!.Value.Value, 0.5, 1);
        Assert.InRange(ack.After.ArmAPacketShare!.Value.Value, 0.72, 0.88);
        Assert.True(2 * (1 - informed.After.ArmAPacketShare!.Value.Value) < 1 - ack.After.ArmAPacketShare!.Value.Value);
        Assert.True(informed.TransitionDelay!.Value.Value < ack.TransitionDelay!.Value.Value);
        Assert.True(informed.MeanReward!.Value.Low > ack.MeanReward!.Value.High);
        Assert.True(informed.Regret!.Value.High < ack.Regret!.Value.Low);
    }

    [Fact]
    public void WellSeparatedInterferersAreRecoveredWithinFifteenPercent()
    {
        var settings = ArmA with { Channel = "bursts:0.9:6:700,1.9:6:900", EbN0 = 9, Packets = 12_000 };
        Assert.All(settings.Run(4), run =>
        {
            var atoms = run.Periods[^1].Estimate.Atoms;
            Assert.Equal(2, atoms.Count);
            Assert.All(atoms.Zip(run.Interferers), pair =>
            {
                Assert.InRange(pair.First.Amplitude / pair.Second.Amplitude, 0.85, 1.15);
                Assert.InRange(pair.First.DutyCycle / pair.Second.DutyCycle, 0.85, 1.15);
                Assert.Equal(6, pair.First.OnLength);
            });
        });
    }

    [Theory]
    [InlineData("RunMean")]
    [InlineData("Likelihood")]
    public void NoiseAloneGivesNoInterfererAndNoSwitch(string learner)
    {
        var settings = Eager with { Channel = "awgn", Packets = 8000, Learner = Enum.Parse<Learner>(learner) };
        Assert.All(settings.Run(8), run =>
        {
            Assert.Null(run.ConfidencePacket);
            Assert.All(run.Periods, period =>
                Assert.Equal((0, false, 0.0), (period.Estimate.Atoms.Count, period.Adopted, period.Hausdorff)));
        });
    }

    [Fact]
    public void TheLikelihoodLearnerWithJointBeatsThePaperByFar()
    {
        var runs = (Eager with { Packets = 5000, Learner = Learner.Likelihood, Decoder = Decoder.Joint }).Run(6);
        var late = runs.After(2000);
        Assert.InRange(late.BlockErrors, 0, 1.2e-3 * late.Packets);
        Assert.All(runs, run => Assert.Equal([6, 12, 4], run.Periods[^1].Estimate.Atoms.Select(atom => atom.OnLength)));
    }

    [Fact]
    public void TheLikelihoodLearnerLearnsWhereMostPacketsFail()
    {
        var settings = Eager with { EbN0 = 3, Packets = 2400, Learner = Learner.Likelihood, Budget = 1000 };
        var runs = settings.Run(3);
        Assert.All(runs, run =>
        {
            Assert.True(2 * run.Periods[0].Counts.BlockErrors > run.Periods[0].Counts.Packets);
            Assert.NotNull(run.ConfidencePacket);
            Assert.Contains(
                run.Periods[^1].Estimate.Atoms, atom => atom.OnLength == 12 && Math.Abs(atom.Amplitude - 1.148) < 0.06);
        });
    }
}
