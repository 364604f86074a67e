using Grand.Engine.Backends;
using Grand.Engine.Channels;
using Grand.Engine.Codes;
using Grand.Engine.Decoding;
using Grand.Engine.Simulation;

namespace Grand.Tests.Simulation;

public sealed class ConfidenceIntervalTests(Xunit.Abstractions.ITestOutputHelper output)
{
    private const int SyntheticRuns = 1000;

    /// <summary>The ends are those of SciPy's binomtest(…).proportion_ci(method="wilson").</summary>
    [Theory]
    [InlineData(0, 100, 0, 0.03699349820698568)]
    [InlineData(10, 100, 0.0552291370606751, 0.17436566150491345)]
    [InlineData(100, 100, 0.9630065017930143, 1)]
    public void IndependentPacketsGetWilsonsInterval(long errors, long packets, double low, double high)
    {
        var interval = ConfidenceInterval.Of(new Tally(packets, errors, 0, 0, 0, 0, errors), depth: 1);
        Assert.Equal(low, interval.Low, 1e-12);
        Assert.Equal(high, interval.High, 1e-12);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(10)]
    [InlineData(99)]
    [InlineData(100)]
    public void BlocksThatFailWholeCountAsOneTrialEach(long failed)
    {
        var interval = ConfidenceInterval.Of(new Tally(1600, 16 * failed, 0, 0, 0, 0, 256 * failed), depth: 16);
        var (low, high) = ConfidenceInterval.Wilson(failed / 100.0, 100);
        Assert.Equal(low, interval.Low, 1e-12);
        Assert.Equal(high, interval.High, 1e-12);
    }

    /// <summary>
    /// Blocks are mostly quiet, and now and then hit by a burst that spoils a share of their packets.
    /// </summary>
    [Theory]
    [InlineData(1, 3000, 0.001, 0, 0)]
    [InlineData(16, 300, 0.02, 0, 0)]
    [InlineData(16, 300, 0.02, 0.1, 0.4)]
    [InlineData(16, 300, 0.0005, 0.003, 0.5)]
    [InlineData(16, 8, 0.05, 0.2, 0.9)]
    [InlineData(16, 300, 0.997, 0.01, 0.5)]
    public void CoverageHoldsOnSyntheticBlocks(int depth, int blocks, double quiet, double bursts, double spoiled) =>
        Assert.InRange(SyntheticCoverage(depth, blocks, quiet, bursts, spoiled), Least(SyntheticRuns), 1);

    /// <summary>
    /// The documented limit: most of the rarer outcome is in bursts that one run in twenty never meets.
    /// </summary>
    [Fact]
    public void CoverageFallsALittleShortWhereARunMeetsThreeBursts() =>
        Assert.InRange(SyntheticCoverage(64, 60, 0.99, 0.05, 0.5), 0.90, 0.95);

    /// <summary>
    /// Over seeds of the real link, under the error rule. The truth is a run 400 times as long as each.
    /// </summary>
    [Theory]
    [InlineData("reference", 16, 100)]
    [InlineData("bursts:1.5:100:3000", 16, 300)]
    public void CoverageHoldsOnArmBWhereThePlainIntervalFails(string channel, int depth, long errors)
    {
        var settings = new CurveSettings(RandomLinearCode.Create(128, 105))
        {
            Channel = Channel.Parse(channel),
            Decoders = [Decoder.Iid],
            Budget = 8257,
            Arms = [Arm.B],
            Depth = depth,
            EbN0 = [8],
            Errors = errors,
        };
        using var backend = new BackendChoice(BackendKind.Cpu) { Threads = 1 }.Open();
        List<CurvePoint> runs = [.. Enumerable.Range(1, 600)
            .Select(seed => SweepTests.Run(settings with { Seed = (ulong)seed }, backend)[0])];
        double truth = SweepTests.Run(settings with { Errors = 400 * errors }, backend)[0].Bler;

        double ours = Coverage(runs.Select(run => (run.BlerLow, run.BlerHigh)), truth);
        double plain = Coverage(runs.Select(run => ConfidenceInterval.Wilson(run.Bler, run.Packets)), truth);
        output.WriteLine($"{channel}: coverage {ours:0.000}, plain Wilson {plain:0.000}");
        Assert.InRange(ours, Least(runs.Count), 0.995);
        Assert.InRange(plain, 0, Least(runs.Count));
    }

    private static double SyntheticCoverage(int depth, int blocks, double quiet, double bursts, double spoiled)
    {
        var random = new Random(1);
        Tally Block()
        {
            double rate = random.NextDouble() < bursts ? spoiled : quiet;
            long errors = 0;
            for (int packet = 0; packet < depth; packet++)
            {
                errors += random.NextDouble() < rate ? 1 : 0;
            }

            return new Tally(depth, errors, 0, 0, 0, 0, errors * errors);
        }

        List<Tally> runs = [.. Enumerable.Range(0, SyntheticRuns).Select(_ =>
            Enumerable.Range(0, blocks).Aggregate(default(Tally), (sum, _) => sum + Block()))];
        double truth = (bursts * spoiled) + ((1 - bursts) * quiet);
        return Coverage(runs.Select(run => ConfidenceInterval.Of(run, depth)), truth);
    }

    /// <summary>95 % less three standard errors.</summary>
    private static double Least(int runs) => 0.95 - (3 * Math.Sqrt(0.95 * 0.05 / runs));

    private static double Coverage(IEnumerable<(double Low, double High)> intervals, double truth) =>
        intervals.Average(interval => interval.Low <= truth && truth <= interval.High ? 1.0 : 0);
}
