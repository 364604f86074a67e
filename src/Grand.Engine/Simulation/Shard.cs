using static System.FormattableString;

namespace Grand.Engine.Simulation;

/// <summary>Part <paramref name="Index"/>, from 0, of <paramref name="Count"/> nearly equal parts of every point.</summary>
internal sealed record Shard(int Index, int Count)
{
    /// <summary>The most parts.</summary>
    public const int Most = 1_000_000;

    /// <summary>This part's blocks [First, End) among <paramref name="blocks"/>.</summary>
    public (long First, long End) Of(long blocks) =>
        ((long)((Int128)blocks * Index / Count), (long)((Int128)blocks * (Index + 1) / Count));

    /// <exception cref="BadInputException">The settings cannot be cut into such parts.</exception>
    public void Check(CurveSettings settings)
    {
        string? rule = settings.Errors > 0 ? "--errors" : settings.Time is not null ? "--time"
            : settings.MinBler > 0 ? "--min-bler" : null;
        if (rule is not null)
        {
            throw new BadInputException($"--shard needs a fixed --packets, and cannot obey {rule}: no shard sees the others.");
        }

        long blocks = StopRule.BlocksFor(settings.Packets, settings.Arms.Max(settings.Shape.DepthOf));
        if (blocks < Count)
        {
            throw new BadInputException(Invariant($"--shard {this} needs at least {Count} blocks, but --packets gives {blocks}."));
        }
    }

    public override string ToString() => Invariant($"{Index}/{Count}");
}
