using Grand.Engine.Backends;

namespace Grand.Engine.Simulation;

/// <summary>
/// Where a point ends. Errors are read only at the end of a chunk, and chunks lie at fixed places in the seed's
/// sequence, so the end does not depend on how the work was cut up or how often it was resumed.
/// </summary>
/// <param name="Depth">Packets in a block.</param>
/// <param name="FirstBlock">Where the point starts: 0, but for a shard.</param>
/// <param name="EndBlock">Where the packet rule ends it.</param>
/// <param name="Errors">The error rule; 0 for none.</param>
/// <param name="Seconds">The time rule.</param>
internal sealed record StopRule(int Depth, long FirstBlock, long EndBlock, long Errors, double Seconds)
{
    /// <summary>Part of what a seed gives: changing it means raising <see cref="Experiment.Stream"/>.</summary>
    public const int ChunkPackets = 256;

    public int ChunkBlocks => ChunkBlocksAt(Depth);

    public static StopRule For(CurveSettings settings, Arm arm)
    {
        int depth = settings.Shape.DepthOf(arm);
        long blocks = BlocksFor(settings.Packets, depth);
        var (first, end) = settings.Shard?.Of(blocks) ?? (0, blocks);
        return new StopRule(depth, first, end, settings.Errors, settings.Time?.TotalSeconds ?? double.PositiveInfinity);
    }

    public static long BlocksFor(long packets, int depth) => (packets + depth - 1) / depth;

    public static int ChunkBlocksAt(int depth) => (int)BlocksFor(ChunkPackets, depth);

    /// <summary>The block after those that <paramref name="prefix"/> counts.</summary>
    public long Next(Tally prefix) => FirstBlock + (prefix.Packets / Depth);

    /// <summary>The counting rule that ends the point after <paramref name="prefix"/>, if any.</summary>
    public StopReason? Ends(Tally prefix)
    {
        long next = Next(prefix);
        bool enoughErrors = Errors > 0 && prefix.BlockErrors >= Errors;
        if (next >= EndBlock)
        {
            return enoughErrors ? StopReason.Errors : StopReason.Packets;
        }

        return enoughErrors && next % ChunkBlocks == 0 ? StopReason.Errors : null;
    }

    /// <summary>How near the first of the rules is, from 0 to 1.</summary>
    public double Fraction(Tally prefix, double seconds)
    {
        double byPackets = (double)(Next(prefix) - FirstBlock) / (EndBlock - FirstBlock);
        double byErrors = Errors > 0 ? (double)prefix.BlockErrors / Errors : 0;
        return Math.Min(1, Math.Max(seconds / Seconds, Math.Max(byPackets, byErrors)));
    }
}
