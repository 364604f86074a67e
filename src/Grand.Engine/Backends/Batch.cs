using Grand.Engine.Channels;
using Grand.Engine.Decoding;

namespace Grand.Engine.Backends;

/// <summary>Some blocks to decode.</summary>
internal abstract record Batch(int Count)
{
    /// <summary>What the receiver believes while it decodes a block; null if its decoder needs no model.</summary>
    public abstract NoiseModel? ModelOf(int block);
}

/// <summary>The blocks [First, First + Count) of an experiment, each starting from the stationary law.</summary>
internal sealed record DrawnBlocks(Experiment Experiment, long First, int Count) : Batch(Count)
{
    public override NoiseModel ModelOf(int block) => Experiment.Model;
}

/// <summary>Blocks of any number of connections. It is fastest to keep those that share a model together.</summary>
internal sealed record ListedBlocks(IReadOnlyList<Transmission> Blocks) : Batch(Blocks.Count)
{
    public override NoiseModel? ModelOf(int block) => Blocks[block].Model;
}

/// <summary>
/// The user's own finite samples, block after block in channel order. Nothing is known of what was sent, so
/// outcomes are judged against the zero word: <see cref="PacketRecords.Difference"/> is the decoded word.
/// </summary>
internal sealed record GivenBlocks(ReadOnlyMemory<float> Samples, int Count, NoiseModel? Model) : Batch(Count)
{
    public override NoiseModel? ModelOf(int block) => Model;
}

/// <summary>One block at its place on a connection's clock.</summary>
/// <param name="Seed">With a symbol's index, decides its noise; with a packet's index, its message.</param>
/// <param name="FirstPacket">The block starts at symbol FirstPacket · n.</param>
/// <param name="Sigma">The true noise level.</param>
/// <param name="Bursts">The interference, clipped to the block.</param>
/// <param name="Model">What the receiver believes; null if its decoder needs no model.</param>
internal readonly record struct Transmission(
    ulong Seed, long FirstPacket, double Sigma, ReadOnlyMemory<Burst> Bursts, NoiseModel? Model);
