using System.Runtime.CompilerServices;
using Grand.Engine.Decoding;
using Grand.Kernels.Reliability;

namespace Grand.Engine.Backends.Tables;

/// <summary>A noise model's HMM as the kernels read it, laid out by <see cref="ModelWords"/>.</summary>
internal sealed class PackedModel
{
    /// <summary>Rarer transitions are dropped, because their products with floored weights would be denormal.</summary>
    private const double LeastChance = 1.0 / (1L << 42);

    private static readonly ConditionalWeakTable<NoiseModel, PackedModel> s_geometric = [];
    private static readonly ConditionalWeakTable<NoiseModel, PackedModel> s_counting = [];

    private PackedModel(NoiseModel model, HiddenMarkovModel chain, PackedModel? rescoring = null)
    {
        List<double> levels = [.. chain.Levels.Distinct()];
        (States, Levels, Rescoring) = (chain.Levels.Count, levels.Count, rescoring);

        List<int> words = [.. new int[ModelWords.Levels], .. levels.Select(FloatBits)];
        words[ModelWords.LevelCount] = Levels;
        words[ModelWords.StateCount] = States;
        words[ModelWords.Precision] = FloatBits(Math.Clamp(Math.Log2(Math.E) / (2 * model.Sigma * model.Sigma), 1e-24, 1e24));
        words[ModelWords.Trust] = FloatBits(model.Trust < 1e-6 ? 0 : model.Trust);
        words[ModelWords.StateLevelsAt] = words.Count;
        words.AddRange(chain.Levels.Select(level => levels.IndexOf(level)));
        words[ModelWords.StartAt] = words.Count;
        words.AddRange(chain.Start.Select(FloatBits));
        words[ModelWords.ForwardAt] = words.Count;
        AddEdges(words, chain.Edges);
        words[ModelWords.BackwardAt] = words.Count;
        AddEdges(words, chain.Edges.Select(edge => (edge.To, edge.From, edge.Chance)));
        words[ModelWords.RescoringAt] = words.Count;
        Words = [.. words, .. rescoring?.Words ?? []];
    }

    public int[] Words { get; }

    public int States { get; }

    public int Levels { get; }

    /// <summary>The model that rescores codewords, which <see cref="Words"/> includes.</summary>
    public PackedModel? Rescoring { get; }

    public static PackedModel Of(NoiseModel model, Evidence evidence) => evidence == Evidence.Hmm
        ? s_geometric.GetValue(model, key => new(key, HiddenMarkovModel.Geometric(key.Interferers)))
        : s_counting.GetValue(model, key =>
            new(key, CountingModel.ForPosteriors(key.Interferers), new(key, CountingModel.ForRescoring(key.Interferers))));

    /// <summary>A value as a float's bits. Values too small to matter become zero rather than denormal.</summary>
    public static int FloatBits(double value) => Math.Abs(value) < 1e-25 ? 0 : BitConverter.SingleToInt32Bits((float)value);

    private void AddEdges(List<int> words, IEnumerable<(int From, int To, double Chance)> edges)
    {
        var entering = edges.Where(edge => edge.Chance >= LeastChance).ToLookup(edge => edge.To);
        for (int state = 0; state < States; state++)
        {
            words.Add(entering[state].Count());
            foreach (var (from, _, chance) in entering[state])
            {
                words.Add(from);
                words.Add(FloatBits(chance));
            }
        }
    }
}
