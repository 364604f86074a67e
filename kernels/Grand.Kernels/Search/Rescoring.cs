using Grand.Kernels.Lanes;
using Grand.Kernels.Memory;
using Grand.Kernels.Reliability;
using Grand.Kernels.Sampling;
using static Grand.Kernels.Search.RescoringRows;

namespace Grand.Kernels.Search;

/// <summary>The tile that rescoring works in, which has a codeword in each lane.</summary>
internal static class RescoringRows
{
    public const int Surprise = 0;
    public const int Word = 1;

    /// <summary>The states' weights, a vector of work, then the emissions.</summary>
    public const int Weights = 2;

    public static int Count(int states, int levels) => Weights + (2 * states) + (2 * levels);
}

/// <summary>The second half of <c>joint</c>: the exact likelihood of listed codewords, by one forward pass each.</summary>
internal static class Rescoring<TLanes, TTile, TPacket>
    where TLanes : struct, ILanes<TLanes>
    where TTile : struct, ITile<TLanes>
    where TPacket : struct, IPacket
{
    /// <summary>Symbols in one call, which bounds a launch: a word's worth.</summary>
    private const int Stretch = 32;

    /// <summary>
    /// Takes the codewords from <paramref name="first"/> through one stretch of symbols. After the last stretch the
    /// list holds −log₂ of each one's likelihood, up to a constant.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static void Score(TTile work, TPacket packet, int first, int stretch)
    {
        int model = packet.Slot(SlotRows.ModelAt);
        model += work.Input(model + ModelWords.RescoringAt);
        int states = work.Input(model + ModelWords.StateCount), levels = work.Input(model + ModelWords.LevelCount);
        int stateLevels = model + work.Input(model + ModelWords.StateLevelsAt);
        int edges = model + work.Input(model + ModelWords.ForwardAt);
        int products = Weights + states, emissions = products + states, words = work.Table(Plan.Words);
        int lanes = Math.Min(TLanes.Count, packet.Slot(SlotRows.Listed) - first);
        for (int lane = 0; lane < lanes; lane++)
        {
            int flips = packet.Scratch(CodewordList.Flips + ((first + lane) * words) + stretch);
            work.At(Word, lane) = packet.Slot(SlotRows.Decisions + stretch) ^ flips;
        }

        if (stretch == 0)
        {
            Trellis<TLanes, TTile>.Start(work, model, Weights);
            work[Surprise] = 0f;
        }

        TLanes bits = work[Word], surprise = work[Surprise], sum = 1f, scale = 1f;
        for (int t = stretch * Stretch, end = Math.Min(t + Stretch, work.Table(Plan.Length)); t < end; t++)
        {
            var residual = TLanes.Int(packet.Slot(work.Table(Plan.SlotSamplesAt) + t)) - ((bits << 31) | 1f);
            var least = Trellis<TLanes, TTile>.Surprises(work, model, residual, emissions);
            for (int row = emissions; row < emissions + (2 * levels); row += 2)
            {
                work[row] = Trellis<TLanes, TTile>.Likelihood(work[row], least);
            }

            sum = 0f;
            for (int s = 0; s < states; s++)
            {
                var weight = work[Weights + s] * work[emissions + (2 * work.Input(stateLevels + s))];
                work[products + s] = weight;
                sum += weight;
            }

            scale = Elementary<TLanes>.ScaleTo(sum, Trellis<TLanes, TTile>.Headroom);
            surprise += least + TLanes.ToFloat(TLanes.Subtract(scale >>> 23, TLanes.Int(127)));
            Trellis<TLanes, TTile>.Propagate(work, states, edges, products, Weights, scale);
            bits >>>= 1;
        }

        work[Surprise] = surprise;
        work[Word] = surprise - (Elementary<TLanes>.Log(sum * scale) * 1.442695f);
        for (int lane = 0; lane < lanes; lane++)
        {
            packet.Scratch(CodewordList.Costs + first + lane) = work.At(Word, lane);
        }
    }
}
