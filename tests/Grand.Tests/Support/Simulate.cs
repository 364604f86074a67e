using Grand.Engine.Backends;
using Grand.Engine.Backends.Cpu;
using Grand.Engine.Backends.Devices;
using Grand.Engine.Codes;
using Grand.Engine.Decoding;

namespace Grand.Tests.Support;

/// <summary>Per-packet access to the backends.</summary>
internal static class Simulate
{
    public const Detail Everything = Detail.Words | Detail.Samples | Detail.Reliabilities;

    public static LinearCode PaperCode { get; } = RandomLinearCode.Create(128, 105);

    public static PacketRecords Blocks(Experiment experiment, int count, IBackend? backend = null, long first = 0) =>
        Decode(experiment.Receiver, new DrawnBlocks(experiment, first, count), backend);

    public static PacketRecords Given(
        Receiver receiver, float[] samples, NoiseModel? model = null, IBackend? backend = null) =>
        Decode(receiver, new GivenBlocks(samples, samples.Length / receiver.BlockLength, model), backend);

    /// <summary>On the CPU unless a backend is given.</summary>
    public static PacketRecords Decode(Receiver receiver, Batch batch, IBackend? backend = null)
    {
        using var cpu = new CpuBackend(threads: 1);
        var records = new PacketRecords(Everything);
        (backend ?? cpu).Workers[0].Decode(receiver, batch, records, default);
        return records;
    }

    public static Tally Count(Experiment experiment, int blocks, IBackend backend)
    {
        Span<Tally> tally = [default];
        backend.Workers[0].Count(new DrawnBlocks(experiment, 0, blocks), blocks, tally, default);
        return tally[0];
    }

    /// <summary>Asserts equal samples, LLRs, words and outcomes, bit for bit.</summary>
    public static void AssertSame(PacketRecords expected, PacketRecords actual, Receiver receiver)
    {
        Assert.Equal(expected.Outcomes.Length, actual.Outcomes.Length);
        string? difference = SelfCheck.FirstDifference(expected, actual, receiver.Depth);
        Assert.True(difference is null, $"{receiver}: {difference}");
    }

    public static bool Bit(this Span<int> word, int position) => ((word[position / 32] >>> (position % 32)) & 1) != 0;

    /// <summary>Asserts that an estimate lies within four of its standard errors.</summary>
    public static void AssertNear(double expected, double actual, double standardError) =>
        Assert.InRange(actual, expected - (4 * standardError), expected + (4 * standardError));
}
