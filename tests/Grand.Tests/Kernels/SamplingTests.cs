using Grand.Engine.Backends;
using Grand.Engine.Channels;
using Grand.Engine.Codes;
using Grand.Engine.Decoding;
using Grand.Tests.Support;
using MathNet.Numerics;
using static Grand.Tests.Support.Simulate;

namespace Grand.Tests.Kernels;

public class SamplingTests
{
    [Fact]
    public void NoiseIsWhiteAndGaussian()
    {
        double[] z = [.. Deviations(Channel.Awgn, sigma: 1, blocks: 20_000).SelectMany(block => block)];
        double error = 1 / Math.Sqrt(z.Length);
        AssertNear(0, z.Average(), error);
        AssertNear(1, z.Average(x => x * x), Math.Sqrt(2) * error);
        AssertNear(0, z.Average(x => x * x * x), Math.Sqrt(15) * error);
        AssertNear(3, z.Average(x => x * x * x * x), Math.Sqrt(96) * error);
        foreach (int lag in (int[])[1, 2, 4, 128])
        {
            AssertNear(0, z.Zip(z.Skip(lag), (a, b) => a * b).Average(), error);
            AssertNear(1, z.Zip(z.Skip(lag), (a, b) => a * a * b * b).Average(), Math.Sqrt(12) * error);
        }

        double tail = SpecialFunctions.Erfc(3.5 / Math.Sqrt(2));
        AssertNear(tail, z.Average(x => Math.Abs(x) > 3.5 ? 1 : 0), Math.Sqrt(tail) * error);
    }

    [Theory]
    [InlineData(4, 20.0)]
    [InlineData(12, 691.0)]
    [InlineData(300, 900.0)]
    [InlineData(1, 1.0)]
    public void BurstsHaveTheirDutyCycleAtEverySymbolAndEitherSign(int on, double off)
    {
        var source = new Interferer(2, on, off);
        double[][] levels = Deviations(new Channel("one", [source]), sigma: 1e-3, blocks: 30_000);
        double duty = source.DutyCycle;
        foreach (int t in (int[])[0, 1, 64, 127])
        {
            double share = levels.Average(block => Math.Abs(block[t]) > 1 ? 1 : 0);
            AssertNear(duty, share, Math.Sqrt(duty * (1 - duty) / levels.Length));
            AssertNear(0, levels.Average(block => block[t] / 2), Math.Sqrt(duty / levels.Length));
        }
    }

    [Fact]
    public void BurstsLastExactlyTAndABlockMayStartInsideOne()
    {
        const int On = 5;
        const double Off = 4;
        int[] remaining = new int[On + 1];
        List<int> gaps = [];
        foreach (double[] block in Deviations(new Channel("one", [new(2, On, Off)]), sigma: 1e-3, blocks: 20_000))
        {
            List<(int Sign, int Length)> runs = [];
            foreach (int sign in block.Select(level => (int)Math.Round(level / 2)))
            {
                if (runs.Count > 0 && runs[^1].Sign == sign)
                {
                    runs[^1] = (sign, runs[^1].Length + 1);
                }
                else
                {
                    runs.Add((sign, 1));
                }
            }

            Assert.All(runs[1..^1].Where(run => run.Sign != 0), run => Assert.Equal(On, run.Length));
            remaining[runs[0].Sign == 0 ? 0 : runs[0].Length]++;
            gaps.Add(runs.Skip(1).First(run => run.Sign == 0).Length);
        }

        Assert.All(remaining[1..], count => AssertNear(20_000 / (On + Off), count, Math.Sqrt(20_000 / (On + Off))));
        AssertNear(Off, gaps.Average(), Math.Sqrt(Off * (Off - 1) / gaps.Count));
        AssertNear(1 / Off, gaps.Average(gap => gap == 1 ? 1 : 0), Math.Sqrt((Off - 1) / Off / Off / gaps.Count));
    }

    [Theory]
    [InlineData(7, 4, 3)]
    [InlineData(130, 70, 16)]
    public void RandomCodewordsAreInterleavedByColumn(int n, int k, int depth)
    {
        var code = RandomLinearCode.Create(n, k);
        var records = Blocks(new Experiment(new Receiver(code, Decoder.Iid, depth, 1), Channel.Awgn, 1e-3, 5), 200);
        int[] ones = new int[n];
        for (int packet = 0; packet < 200 * depth; packet++)
        {
            ulong syndrome = 0;
            for (int i = 0; i < n; i++)
            {
                bool bit = records.Sent(packet).Bit(i);
                Assert.Equal(bit ? -1 : 1, records.Samples(packet / depth)[(i * depth) + (packet % depth)], 0.01);
                syndrome ^= bit ? code.Columns[i] : 0;
                ones[i] += bit ? 1 : 0;
            }

            Assert.Equal(0UL, syndrome);
        }

        Assert.All(ones[..k], count => AssertNear(100 * depth, count, Math.Sqrt(50 * depth)));
    }

    [Fact]
    public void EveryBitOfTheBlockIndexAndTheSeedMatters()
    {
        var receiver = new Receiver(PaperCode, Decoder.Iid, 1, 1);
        var firsts =
            from seed in (ulong[])[0, 1, 1UL << 32]
            from block in (long[])[0, 1, (1L << 32) - 1, 1L << 32, (1L << 32) + 1, 1L << 50]
            select Blocks(new Experiment(receiver, Channel.Awgn, 1, seed), 1, first: block).Samples(0)[0];
        Assert.Equal(18, firsts.Distinct().Count());

        var experiment = new Experiment(receiver, Channel.Reference, 1, 0);
        Assert.Equal(
            Blocks(experiment, 1, first: 1L << 32).Samples(0).ToArray(),
            Blocks(experiment, 5, first: (1L << 32) - 3).Samples(3).ToArray());
    }

    [Fact]
    public void NoiseOnAConnectionDependsOnTheSymbolIndexAloneAndNotOnTheArm()
    {
        double[] OnClock(int depth) =>
        [
            .. Deviations(
                new Receiver(PaperCode, Decoder.Iid, depth, 1),
                new ListedBlocks([.. Enumerable.Range(0, 4 / depth).Select(i =>
                    new Transmission(9, 1000 + (i * depth), 0.5, default, null))]))
            .SelectMany(block => block),
        ];

        Assert.All(OnClock(1).Zip(OnClock(4)), pair => Assert.Equal(pair.First, pair.Second, 1e-6));
    }

    private static double[][] Deviations(Channel channel, double sigma, int blocks)
    {
        var experiment = new Experiment(new Receiver(PaperCode, Decoder.Iid, 1, 1), channel, sigma, 0);
        return Deviations(experiment.Receiver, new DrawnBlocks(experiment, 0, blocks));
    }

    private static double[][] Deviations(Receiver receiver, Batch batch)
    {
        var records = Decode(receiver, batch);
        int depth = receiver.Depth;
        return [.. Enumerable.Range(0, batch.Count).Select(block => Enumerable.Range(0, receiver.BlockLength)
            .Select(t => records.Samples(block)[t]
                - (records.Sent((block * depth) + (t % depth)).Bit(t / depth) ? -1.0 : 1.0))
            .ToArray())];
    }
}
