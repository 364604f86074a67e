namespace Grand.Kernels.Reliability;

/// <summary>
/// The rows that forward–backward needs. A long block is smoothed window by window from checkpoints, which bounds
/// both the memory and the length of a launch, and changes no bit of the result.
/// </summary>
/// <param name="States">The most states of any model in the batch.</param>
/// <param name="Levels">The most levels, silence included.</param>
/// <param name="Window">Symbols in a window.</param>
/// <param name="Windows">Windows in a block.</param>
internal readonly record struct TrellisShape(int States, int Levels, int Window, int Windows)
{
    /// <summary>A vector of weights is kept unscaled, after the factor that rescales it.</summary>
    public int WeightRows => 1 + States;

    /// <summary>A symbol keeps its prior weights, then each level's likelihood under +1 and under −1.</summary>
    public int SymbolRows => WeightRows + (2 * Levels);

    /// <summary>The backward weights come first, then a checkpoint for each window, then the symbols.</summary>
    public int Symbols => (1 + Windows) * WeightRows;

    public int Rows => Symbols + ((Window + 1) * SymbolRows);

    /// <summary>The passes go up through the windows and down again.</summary>
    public int Passes => (2 * Windows) - 1;

    public static TrellisShape For(int states, int levels, int blockLength)
    {
        int window = Math.Min(Math.Min(blockLength, 2048), (1 << 16) / (1 + states + (2 * levels)));
        return new(states, levels, window, (blockLength + window - 1) / window);
    }

    public int WindowOf(int pass) => pass < Windows ? pass : Passes - 1 - pass;

    /// <summary>Every pass goes forward. From the last window on, each also goes backward.</summary>
    public bool GoesBackward(int pass) => pass >= Windows - 1;
}
