using Grand.Kernels.Lanes;
using Grand.Kernels.Memory;
using Grand.Kernels.Reliability;

namespace Grand.Kernels.Search;

/// <summary>Most packets are trivial. This settles those where they stand, and copies the rest into slots.</summary>
internal static class Intake<TLanes, TTile, TPacket>
    where TLanes : struct, ILanes<TLanes>
    where TTile : struct, ITile<TLanes>
    where TPacket : struct, IPacket
{
    /// <summary>
    /// The queries of each packet of a row that is known to decode correctly without a search, and 0 for the rest.
    /// </summary>
    /// <param name="block">The sliced blocks.</param>
    /// <param name="row">The row of the interleaver.</param>
    /// <param name="shortcut">
    /// How many queries to try, up to 3: every soft order starts with no flip, the least reliable, and the second least.
    /// </param>
    [MethodImpl(AggressiveInlining)]
    public static TLanes Settle(TTile block, int row, int shortcut)
    {
        int packet = PacketRows.Of(block, row), words = block.Table(Plan.Words);
        var queries = TLanes.IsZero(block[packet + PacketRows.Dirty]) & TLanes.Int(Math.Min(shortcut, 1));
        TLanes low = block[packet + PacketRows.SyndromeLow], high = block[packet + PacketRows.SyndromeHigh];
        var open = TLanes.IsZero(TLanes.IsZero(low | high));
        for (int query = 2; query <= shortcut; query++)
        {
            var position = block[packet + PacketRows.LeastKey + query - 2] & TLanes.Int(RankKey.PositionMask);
            var bit = TLanes.Int(1);
            for (int step = 1; step < 32; step <<= 1)
            {
                bit = TLanes.Select(TLanes.IsZero(position & TLanes.Int(step)), bit, bit << step);
            }

            var left = TLanes.Int(0);
            for (int w = 0; w < words; w++)
            {
                left |= block[packet + PacketRows.Sent + words + w] ^ (bit & TLanes.IsZero((position >>> 5) ^ TLanes.Int(w)));
            }

            queries |= open & TLanes.IsZero(left) & TLanes.Int(query);

            // An equal column would make this query a wrong hit, which ends the search before the next.
            if (query < shortcut)
            {
                var miss = (low ^ block.Gather(Plan.Columns, position << 1)) | (high ^ block.Gather(Plan.Columns + 1, position << 1));
                open &= TLanes.IsZero(TLanes.IsZero(miss));
            }
        }

        return queries;
    }

    /// <summary>Copies what a search needs of one packet, which with <paramref name="samples"/> is enough to rescore it.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Admit(TTile block, int lane, int row, TPacket slot, bool samples)
    {
        int packet = PacketRows.Of(block, row), words = block.Table(Plan.Words), n = block.Table(Plan.Length);
        slot.Slot(SlotRows.SyndromeLow) = block.At(packet + PacketRows.SyndromeLow, lane);
        slot.Slot(SlotRows.SyndromeHigh) = block.At(packet + PacketRows.SyndromeHigh, lane);
        for (int w = 0; w < words; w++)
        {
            slot.Slot(SlotRows.Difference + w) = block.At(packet + PacketRows.Sent + words + w, lane);
        }

        if (block.Table(Plan.Ranks) > 0)
        {
            for (int i = 0, keys = block.Table(Plan.KeysAt) + (row * n); i < n; i++)
            {
                slot.Slot(SlotRows.Of(SlotRows.Key, i)) = block.At(keys + i, lane);
            }
        }

        if (samples)
        {
            slot.Slot(SlotRows.Scale) = block.At(packet + PacketRows.Scale, lane);
            slot.Slot(SlotRows.ModelAt) = block.At(BlockRows.ModelAt, lane);
            for (int w = 0; w < words; w++)
            {
                slot.Slot(SlotRows.Decisions + w) = slot.Slot(SlotRows.Difference + w) ^ block.At(packet + PacketRows.Sent + w, lane);
            }

            for (int i = 0; i < n; i++)
            {
                slot.Slot(SlotRows.Of(SlotRows.Sample, i)) = block.At(BlockRows.Samples + i, lane);
            }
        }
    }
}
