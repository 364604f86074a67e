namespace Grand.Engine.Decoding;

/// <summary>A Markov chain over interference levels. State 0 is silence.</summary>
/// <param name="Levels">Each state's level.</param>
/// <param name="Start">The law of the first symbol's state.</param>
/// <param name="Edges">The transitions of non-zero probability.</param>
internal sealed record HiddenMarkovModel(
    IReadOnlyList<double> Levels, IReadOnlyList<double> Start, IReadOnlyList<(int From, int To, double Chance)> Edges)
{
    /// <summary>The paper's model: states 0 and ±aᵢ, with geometric bursts that never overlap.</summary>
    public static HiddenMarkovModel Geometric(IReadOnlyList<ModelInterferer> interferers)
    {
        double entries = interferers.Sum(source => 1 / source.MeanOff);
        List<double> levels = [0], start = [1];
        List<(int, int, double)> edges = [(0, 0, Math.Max(1 - entries, 0))];
        foreach (var source in interferers)
        {
            double enter = 1 / (2 * source.MeanOff * Math.Max(entries, 1)), leave = 1 / source.OnLength;
            foreach (double level in (double[])[source.Amplitude, -source.Amplitude])
            {
                int state = levels.Count;
                levels.Add(level);
                start.Add(enter / leave);
                edges.AddRange([(0, state, enter), (state, state, 1 - leave), (state, 0, leave)]);
            }
        }

        double total = start.Sum();
        return new(levels, [.. start.Select(weight => weight / total)], edges);
    }
}
