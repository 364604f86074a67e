using Grand.Engine.Backends;
using Grand.Engine.Decoding;

namespace Grand.Tests.Simulation;

/// <summary>
/// A backend whose blocks are a cheap function of their index, so that a test can count them one by one.
/// </summary>
internal sealed class FakeBackend(int workers = 1, int preferred = 1024) : IBackend, IWorker
{
    private long _blocksCounted;

    /// <summary>Runs on the worker's thread before each request.</summary>
    public Action<DrawnBlocks, CancellationToken>? BeforeCounting { get; init; }

    public long BlocksCounted => _blocksCounted;

    public string Name => "fake";

    public string Description => "no hardware";

    public IReadOnlyList<IWorker> Workers => [.. Enumerable.Repeat(this, workers)];

    public int PreferredPackets => preferred;

    /// <summary>A block fails, in part, with probability σ⁴.</summary>
    public static Tally Block(Experiment experiment, long block)
    {
        ulong bits = ((ulong)block + (experiment.Seed << 48) + 1) * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 31)) * 0xBF58476D1CE4E5B9;
        int depth = experiment.Receiver.Depth;
        long failed = (bits >> 11) < Math.Pow(experiment.Sigma, 4) * (1L << 53) ? 1 + (long)(bits % (ulong)depth) : 0;
        return new Tally(
            depth, failed / 2, failed - (failed / 2), 0, 3 * failed, (ulong)depth + (bits >> 54), failed * failed);
    }

    public void Prepare(Experiment experiment, CancellationToken cancel)
    {
    }

    public void Count(DrawnBlocks blocks, int chunkBlocks, Span<Tally> chunks, CancellationToken cancel)
    {
        BeforeCounting?.Invoke(blocks, cancel);
        for (int i = 0; i < blocks.Count; i++)
        {
            cancel.ThrowIfCancellationRequested();
            chunks[i / chunkBlocks] += Block(blocks.Experiment, blocks.First + i);
            Interlocked.Increment(ref _blocksCounted);
        }
    }

    public void Decode(Receiver receiver, Batch batch, PacketRecords records, CancellationToken cancel) =>
        throw new NotSupportedException();

    public void Dispose()
    {
    }
}
