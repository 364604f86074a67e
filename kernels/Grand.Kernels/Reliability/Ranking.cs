using Grand.Kernels.Lanes;
using Grand.Kernels.Memory;

namespace Grand.Kernels.Reliability;

/// <summary>Sorts each slot's positions from the least reliable, and lists their costs and columns in that order.</summary>
internal static class Ranking<TLanes, TTile>
    where TLanes : struct, ILanes<TLanes>
    where TTile : struct, ITile<TLanes>
{
    [MethodImpl(AggressiveInlining)]
    public static void Describe(TTile slots)
    {
        int ranks = slots.Table(Plan.Ranks), rule = slots.Table(Plan.Costs);
        bool wide = slots.Table(Plan.Redundancy) > 32;
        for (int lane = 0; lane < TLanes.Count; lane++)
        {
            slots.At(SlotRows.Intercept, lane) = rule == CostRule.Line ? Intercept(slots, lane) : 0;
        }

        var weight = slots[SlotRows.Intercept];
        for (int rank = 0; rank < ranks; rank++)
        {
            var key = slots[SlotRows.Of(SlotRows.Key, rank)];
            weight = TLanes.Add(weight, TLanes.Int(1));
            var cost = rule == CostRule.Reliability ? key >>> RankKey.PositionBits : weight;
            slots[SlotRows.Of(SlotRows.Cost, rank)] = cost;
            slots[SlotRows.Of(SlotRows.GuessCost, rank)] = cost;
            slots[SlotRows.Of(SlotRows.GuessRank, rank)] = TLanes.Int(rank);

            var column = (key & TLanes.Int(RankKey.PositionMask)) << 1;
            slots[SlotRows.Of(SlotRows.GuessLow, rank)] = slots.Gather(Plan.Columns, column);
            slots[SlotRows.Of(SlotRows.GuessHigh, rank)] = wide ? slots.Gather(Plan.Columns + 1, column) : TLanes.Int(0);
        }
    }

    /// <summary>Batcher's merge exchange, whose comparisons do not depend on the data.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Sort(TTile slots)
    {
        int n = slots.Table(Plan.Length), top = 1 << Bits.Highest(n - 1);
        for (int p = top; p > 0; p >>= 1)
        {
            for (int q = top, r = 0, d = p; d > 0; d = q - p, q >>= 1, r = p)
            {
                for (int i = r; i + d < n; i = ((i + 1) & p) == r ? i + 1 : i + 1 + p)
                {
                    int low = SlotRows.Of(SlotRows.Key, i), high = SlotRows.Of(SlotRows.Key, i + d);
                    TLanes a = slots[low], b = slots[high];
                    slots[low] = TLanes.Min(a, b);
                    slots[high] = TLanes.Max(a, b);
                }
            }
        }
    }

    /// <summary>c = max(round(L₁/β − 1), 0), halves rounding up. Past n(n + 1)/2 the order no longer changes.</summary>
    [MethodImpl(AggressiveInlining)]
    private static int Intercept(TTile slots, int lane)
    {
        int n = slots.Table(Plan.Length), steps = (n >> 1) - 1;
        int least = slots.At(SlotRows.Key, lane) >>> RankKey.PositionBits;
        int rise = (slots.At(SlotRows.Of(SlotRows.Key, steps), lane) >>> RankKey.PositionBits) - least;
        return rise <= 0 ? 0 : Math.Min(Math.Max((((2 * least * steps) + rise) / (2 * rise)) - 1, 0), n * (n + 1) >> 1);
    }
}
