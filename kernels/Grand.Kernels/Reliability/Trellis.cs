using Grand.Kernels.Lanes;
using Grand.Kernels.Memory;
using Grand.Kernels.Sampling;

namespace Grand.Kernels.Reliability;

/// <summary>A hidden Markov model in a batch's input. A name ending in At holds an offset from the model's start.</summary>
internal static class ModelWords
{
    public const int LevelCount = 0;
    public const int StateCount = 1;

    /// <summary>log₂e / (2σ²).</summary>
    public const int Precision = 2;
    public const int Trust = 3;

    /// <summary>For each state, the index of its level.</summary>
    public const int StateLevelsAt = 4;
    public const int StartAt = 5;

    /// <summary>For each state in turn: how many edges enter it, then each one's source and probability.</summary>
    public const int ForwardAt = 6;

    /// <summary>The same, for the edges that leave it.</summary>
    public const int BackwardAt = 7;

    /// <summary>The model that rescores codewords.</summary>
    public const int RescoringAt = 8;

    /// <summary>The interference levels.</summary>
    public const int Levels = 9;
}

/// <summary>
/// The steps that the forward and the backward recursion share. Weights are rescaled by powers of two and floored,
/// so that no product is ever denormal: some devices flush those and others do not.
/// </summary>
internal static class Trellis<TLanes, TTile>
    where TLanes : struct, ILanes<TLanes>
    where TTile : struct, ITile<TLanes>
{
    /// <summary>A vector of state weights sums to about 2^Headroom, and none is below <see cref="Floor"/>.</summary>
    public const int Headroom = 30;
    private const float Floor = 1f / (1 << 20);

    /// <summary>No emission is less than 2^−Range of the symbol's likeliest.</summary>
    public const float Range = 60;

    /// <summary>Writes, every second row, each level's surprise in bits at a sample with its symbol taken off; returns the least.</summary>
    [MethodImpl(AggressiveInlining)]
    public static TLanes Surprises(TTile tile, int model, TLanes residual, int emissions)
    {
        var precision = TLanes.Int(tile.Input(model + ModelWords.Precision));
        TLanes least = float.MaxValue;
        for (int level = 0, count = tile.Input(model + ModelWords.LevelCount); level < count; level++)
        {
            var distance = TLanes.Max(
                Elementary<TLanes>.Abs(residual - TLanes.Int(tile.Input(model + ModelWords.Levels + level))), 1e-6f);
            var surprise = TLanes.Min(distance * distance * precision, 1e30f);
            tile[emissions + (2 * level)] = surprise;
            least = TLanes.Min(least, surprise);
        }

        return least;
    }

    /// <summary>A likelihood relative to the symbol's likeliest.</summary>
    [MethodImpl(AggressiveInlining)]
    public static TLanes Likelihood(TLanes surprise, TLanes least) =>
        Elementary<TLanes>.HalfToThe(TLanes.Min(surprise - least, Range));

    [MethodImpl(AggressiveInlining)]
    public static void Start(TTile tile, int model, int weights)
    {
        int start = model + tile.Input(model + ModelWords.StartAt);
        for (int s = 0, states = tile.Input(model + ModelWords.StateCount); s < states; s++)
        {
            tile[weights + s] = TLanes.Max(TLanes.Int(tile.Input(start + s)) * (float)(1 << Headroom), Floor);
        }
    }

    /// <summary>Moves weights along the edges listed at <paramref name="edges"/>, and scales them.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Propagate(TTile tile, int states, int edges, int from, int to, TLanes scale)
    {
        for (int s = 0; s < states; s++)
        {
            int end = edges + 1 + (2 * tile.Input(edges));
            TLanes sum = 0f;
            for (edges++; edges < end; edges += 2)
            {
                sum += tile[from + tile.Input(edges)] * TLanes.Int(tile.Input(edges + 1));
            }

            tile[to + s] = TLanes.Max(sum * scale, Floor);
        }
    }
}
