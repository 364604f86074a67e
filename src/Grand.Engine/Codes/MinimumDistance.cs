using System.Numerics;

namespace Grand.Engine.Codes;

/// <summary>What a second or so of work tells of a code's least non-zero weight.</summary>
/// <param name="AtLeast">A proven lower bound.</param>
/// <param name="IsExact">The bound is the distance.</param>
/// <param name="Multiplicity">The number of codewords of that weight, if they were counted.</param>
internal sealed record MinimumDistance(int AtLeast, bool IsExact, BigInteger? Multiplicity = null)
{
    private const double MostWordOperations = 1 << 27;
    private const double MostPatterns = 1 << 20;

    public static MinimumDistance Of(LinearCode code)
    {
        if (Math.ScaleB((code.N + 63) / 64, Math.Min(code.K, code.Redundancy)) > MostWordOperations)
        {
            return FromCollisions(code);
        }

        bool direct = code.K <= code.Redundancy;
        long[] weights = CountWeights(direct ? code.ParityCheckMatrix().NullSpace() : code.ParityCheckMatrix());
        IEnumerable<BigInteger> counts =
            direct ? weights.Select(count => (BigInteger)count) : MacWilliams(weights, code.Redundancy);
        (int distance, BigInteger multiplicity) = counts.Index().Skip(1).First(entry => entry.Item > 0);
        return new MinimumDistance(distance, true, multiplicity);
    }

    /// <summary>
    /// Two patterns with one syndrome differ by a codeword. So the first weight t at which a syndrome repeats gives
    /// 2t − 1 if the other pattern is lighter, and else 2t.
    /// </summary>
    internal static MinimumDistance FromCollisions(LinearCode code)
    {
        ulong[] columns = code.Columns.ToArray();
        var lighter = new HashSet<ulong> { 0 };
        List<(ulong Syndrome, int Next)> patterns = [(0, 0)];
        int t = 1;
        for (; patterns.Count * (code.N - t + 1.0) / t <= MostPatterns; t++)
        {
            patterns = [.. patterns.SelectMany(pattern => Enumerable.Range(pattern.Next, code.N - pattern.Next)
                .Select(i => (pattern.Syndrome ^ columns[i], i + 1)))];
            if (patterns.Exists(pattern => lighter.Contains(pattern.Syndrome)))
            {
                return new MinimumDistance((2 * t) - 1, true);
            }

            if (!patterns.TrueForAll(pattern => lighter.Add(pattern.Syndrome)))
            {
                return new MinimumDistance(2 * t, true);
            }
        }

        return new MinimumDistance((2 * t) - 1, false);
    }

    /// <summary>The weight distribution of the span of independent rows, walked in Gray order.</summary>
    private static long[] CountWeights(BinaryMatrix basis)
    {
        long[] counts = new long[basis.Columns + 1];
        ulong[] word = new ulong[basis.Row(0).Length];
        counts[0] = 1;
        for (int step = 1; step < 1 << basis.Rows; step++)
        {
            Span<ulong> row = basis.Row(BitOperations.TrailingZeroCount(step));
            int weight = 0;
            for (int i = 0; i < word.Length; i++)
            {
                weight += BitOperations.PopCount(word[i] ^= row[i]);
            }

            counts[weight]++;
        }

        return counts;
    }

    /// <summary>
    /// A_0, A_1, … from the dual's weights, by the three-term recurrence of the Krawtchouk polynomials.
    /// </summary>
    private static IEnumerable<BigInteger> MacWilliams(long[] dualWeights, int redundancy)
    {
        int n = dualWeights.Length - 1;
        var previous = new BigInteger[n + 1];
        BigInteger[] current = [.. Enumerable.Repeat(BigInteger.One, n + 1)];
        for (int j = 0; j <= n; j++)
        {
            BigInteger sum = 0;
            for (int w = 0; w <= n; w++)
            {
                sum += dualWeights[w] * current[w];
                (previous[w], current[w]) =
                    (current[w], (((n - (2 * w)) * current[w]) - ((n - j + 1) * previous[w])) / (j + 1));
            }

            yield return sum >> redundancy;
        }
    }
}
