using Grand.Kernels.Lanes;
using Grand.Kernels.Memory;
using Grand.Kernels.Sampling;

namespace Grand.Kernels.Reliability;

/// <summary>
/// The rows that forward–backward needs. A long block is smoothed window by window from checkpoints, which bounds
/// both the memory and the length of a launch, and changes no bit of the result.
/// </summary>
/// <param name="States">The most states of any model in the batch.</param>
/// <param name="Levels">The most levels.</param>
/// <param name="Window">Symbols in a window.</param>
/// <param name="Windows">Windows in a block.</param>
internal readonly record struct TrellisShape(int States, int Levels, int Window, int Windows)
{
    /// <summary>A symbol keeps its prior weights, and each level's likelihood under +1 and under −1.</summary>
    public int SymbolRows => States + (2 * Levels);

    /// <summary>The backward weights and a vector of work come first.</summary>
    public int Checkpoints => 2 * States;

    public int Symbols => Checkpoints + (Windows * States);

    public int Rows => Symbols + ((Window + 1) * SymbolRows);

    /// <summary>The passes go up through the windows and down again. From the last window on, each also goes backward.</summary>
    public int WindowOf(int pass) => pass < Windows ? pass : (2 * Windows) - 2 - pass;

    public static TrellisShape For(int states, int levels, int blockLength)
    {
        int window = Math.Min(Math.Min(blockLength, 2048), (1 << 16) / (states + (2 * levels)));
        return new(states, levels, window, (blockLength + window - 1) / window);
    }
}

/// <summary>Posterior LLRs of a block's bits under an HMM, in the passes of <see cref="TrellisShape.WindowOf"/>.</summary>
internal static class ForwardBackward<TLanes, TTile>
    where TLanes : struct, ILanes<TLanes>
    where TTile : struct, ITile<TLanes>
{
    [MethodImpl(AggressiveInlining)]
    public static void Forward(TTile block, TrellisShape shape, int window)
    {
        int model = block.At(BlockRows.ModelAt, 0), trellis = block.Table(Plan.TrellisAt);
        int states = block.Input(model + ModelWords.StateCount), levels = block.Input(model + ModelWords.LevelCount);
        int stateLevels = model + block.Input(model + ModelWords.StateLevelsAt);
        int edges = model + block.Input(model + ModelWords.ForwardAt);
        int work = trellis + shape.States, checkpoint = trellis + shape.Checkpoints + (window * shape.States);
        int at = trellis + shape.Symbols;
        if (window == 0)
        {
            Trellis<TLanes, TTile>.Start(block, model, checkpoint);
        }

        Copy(block, checkpoint, at, states);
        for (int t = window * shape.Window, end = End(block, shape, window); t < end; t++)
        {
            int emissions = at + shape.States;
            var y = block[BlockRows.Samples + t];
            var least = TLanes.Min(
                Trellis<TLanes, TTile>.Surprises(block, model, y - 1f, emissions),
                Trellis<TLanes, TTile>.Surprises(block, model, y + 1f, emissions + 1));
            for (int row = emissions; row < emissions + (2 * levels); row++)
            {
                block[row] = Trellis<TLanes, TTile>.Likelihood(block[row], least);
            }

            TLanes sum = 0f;
            for (int s = 0; s < states; s++)
            {
                int level = emissions + (2 * block.Input(stateLevels + s));
                var weight = block[at + s] * (block[level] + block[level + 1]);
                block[work + s] = weight;
                sum += weight;
            }

            at += shape.SymbolRows;
            Trellis<TLanes, TTile>.Propagate(block, states, edges, work, at, Rescale(sum));
        }

        if (window + 1 < shape.Windows)
        {
            Copy(block, at, checkpoint + shape.States, states);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static void Backward(TTile block, TrellisShape shape, int window)
    {
        int model = block.At(BlockRows.ModelAt, 0), beta = block.Table(Plan.TrellisAt), work = beta + shape.States;
        int states = block.Input(model + ModelWords.StateCount), llrs = block.Table(Plan.LlrsAt);
        int stateLevels = model + block.Input(model + ModelWords.StateLevelsAt);
        int edges = model + block.Input(model + ModelWords.BackwardAt);
        bool blended = new Lane1(block.Input(model + ModelWords.Trust)).Value < 1;
        for (int s = 0; s < states && window + 1 == shape.Windows; s++)
        {
            block[beta + s] = 1f;
        }

        for (int first = window * shape.Window, t = End(block, shape, window) - 1; t >= first; t--)
        {
            int at = beta + shape.Symbols + ((t - first) * shape.SymbolRows);
            TLanes zero = 0f, one = 0f, sum = 0f;
            for (int s = 0; s < states; s++)
            {
                int level = at + shape.States + (2 * block.Input(stateLevels + s));
                TLanes prior = block[at + s], plus = block[beta + s] * block[level], minus = block[beta + s] * block[level + 1];
                zero += prior * plus;
                one += prior * minus;
                block[work + s] = plus + minus;
                sum += plus + minus;
            }

            var scale = Elementary<TLanes>.ScaleTo(zero + one, 0);
            var odds = new Pair<TLanes>(zero * scale, one * scale);
            if (blended)
            {
                odds = Blend(block, model, odds, block[BlockRows.Samples + t]);
            }

            block[llrs + t] = Elementary<TLanes>.Log(odds.Low) - Elementary<TLanes>.Log(odds.High);
            Trellis<TLanes, TTile>.Propagate(block, states, edges, work, beta, Rescale(sum));
        }
    }

    /// <summary>Soft gating: w of the HMM's posterior and 1 − w of the AWGN one, over their common denominator.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Pair<TLanes> Blend(TTile block, int model, Pair<TLanes> odds, TLanes y)
    {
        TLanes trust = TLanes.Int(block.Input(model + ModelWords.Trust)), precision = TLanes.Int(block.Input(model + ModelWords.Precision));
        var flipped = Trellis<TLanes, TTile>.Likelihood(TLanes.Max(Elementary<TLanes>.Abs(y), 1e-6f) * 4f * precision, 0f);
        TLanes negative = y >> 31, hmm = trust * (flipped + 1f), awgn = (1f - trust) * (odds.Low + odds.High);
        return new(
            (odds.Low * hmm) + (TLanes.Select(negative, flipped, 1f) * awgn),
            (odds.High * hmm) + (TLanes.Select(negative, 1f, flipped) * awgn));
    }

    [MethodImpl(AggressiveInlining)]
    private static TLanes Rescale(TLanes sum) => Elementary<TLanes>.ScaleTo(sum, Trellis<TLanes, TTile>.Headroom);

    [MethodImpl(AggressiveInlining)]
    private static int End(TTile block, TrellisShape shape, int window) =>
        Math.Min((window + 1) * shape.Window, block.Table(Plan.Length) * block.Table(Plan.Depth));

    [MethodImpl(AggressiveInlining)]
    private static void Copy(TTile block, int from, int to, int rows)
    {
        for (int row = 0; row < rows; row++)
        {
            block[to + row] = block[from + row];
        }
    }
}
