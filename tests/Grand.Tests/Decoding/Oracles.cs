using System.Numerics;
using Grand.Engine.Codes;
using Grand.Engine.Decoding;

namespace Grand.Tests.Decoding;

/// <summary>
/// A decoding: the flipped positions as a mask (none if abandoned), the queries, and whether the budget ran out.
/// </summary>
internal readonly record struct Answer(BigInteger Flips, int Queries, bool OutOfBudget);

/// <summary>
/// The decoders straight from their definitions, by sorting and by heaps. They share no code with the engine.
/// </summary>
internal sealed class Oracles
{
    private readonly LinearCode _code;
    private readonly int[] _positions;
    private readonly long[] _costs;
    private readonly ulong _syndrome;

    public Oracles(LinearCode code, float[] llrs)
    {
        _code = code;
        double scale = Math.Pow(2, 19 - Math.ILogB(Math.Max(llrs.Max(Math.Abs), 1e-20f)));
        long[] reliabilities = [.. llrs.Select(llr => (long)(Math.Abs(llr) * scale) + 1)];
        _positions = [.. Enumerable.Range(0, code.N).OrderBy(i => reliabilities[i])];
        _costs = [.. _positions.Select(i => reliabilities[i])];
        _syndrome = Syndrome(Enumerable.Range(0, code.N).Where(i => float.IsNegative(llrs[i])));
    }

    /// <summary>Sorts all 2ⁿ patterns, so only for short codes.</summary>
    public Answer BySorting(Decoder decoder, int budget, MarkovErrors? chain = null)
    {
        int n = _code.N, half = n / 2;
        double slope = half > 1 ? (_costs[half - 1] - _costs[0]) / (half - 1.0) : 0;
        double line = slope == 0 ? 0 : Math.Max(Math.Floor((_costs[0] / slope) + 0.5 + 1e-9) - 1, 0);
        var patterns = Enumerable.Range(0, 1 << n).Select(mask => (Mask: mask, Set: Members(mask).ToArray()));
        var sorted = decoder.Name switch
        {
            "iid" => patterns.OrderBy(p => p.Set.Length).ThenBy(p => Text(p.Set)),
            "markov" => patterns
                .OrderBy(p => Math.Round(
                    (Runs(p.Mask) * chain!.Value.RunCost) + ((p.Set.Length - Runs(p.Mask)) * chain!.Value.BitCost), 9))
                .ThenBy(p => p.Set.Length).ThenBy(p => Runs(p.Mask)).ThenBy(p => Text(p.Set)),
            "orbgrand" or "orbgrand1" => patterns
                .OrderBy(p => p.Set.Sum(rank => rank + 1 + (decoder.Name == "orbgrand" ? 0 : line)))
                .ThenBy(p => p.Set.Length).ThenBy(p => Text(p.Set)),
            _ => patterns.OrderBy(p => p.Set.Sum(rank => _costs[rank])).ThenBy(p => p.Mask),
        };
        return FirstHit(sorted.Select(p => decoder.IsHard ? p.Set : p.Set.Select(rank => _positions[rank])), budget);

        static int Runs(int mask) => BitOperations.PopCount((uint)(mask & ~(mask << 1)));
        static long Text(int[] set) => -set.Sum(member => 1L << (40 - member));
    }

    public Answer SgrandByHeap(int budget) =>
        FirstHit(InOrder([.. Enumerable.Range(0, _code.N)]).Select(guess => PositionsOf(guess.Ranks)), budget);

    public Answer GcdByHeap(int budget)
    {
        // The basis in echelon form, each vector with the ranks whose columns sum to it.
        List<(ulong Vector, BigInteger Ranks)> basis = [];
        List<int> free = [];
        for (int rank = 0; rank < _code.N; rank++)
        {
            var reduced = Reduce(_code.Columns[_positions[rank]], BigInteger.One << rank);
            if (reduced.Vector == 0)
            {
                free.Add(rank);
            }
            else
            {
                basis.Add(reduced);
            }
        }

        (long Cost, BigInteger Ranks) best = (long.MaxValue, 0);
        int guesses = 0;
        bool cut = false;
        foreach (var guess in InOrder(free).TakeWhile(guess => guess.Cost < best.Cost))
        {
            if (cut = guesses == budget)
            {
                break;
            }

            guesses++;
            var ranks = Reduce(_syndrome ^ Syndrome(PositionsOf(guess.Ranks)), guess.Ranks).Ranks;
            long cost = Members(ranks).Sum(rank => _costs[rank]);
            best = cost < best.Cost ? (cost, ranks) : best;
        }

        return new(Mask(Members(best.Ranks).Select(rank => _positions[rank])), guesses, cut);

        (ulong Vector, BigInteger Ranks) Reduce(ulong vector, BigInteger ranks) => basis.Aggregate(
            (Vector: vector, Ranks: ranks),
            (sum, b) => (sum.Vector ^ b.Vector) < sum.Vector ? (sum.Vector ^ b.Vector, sum.Ranks ^ b.Ranks) : sum);
    }

    /// <summary>Every codeword of a small code.</summary>
    public static byte[][] Codewords(LinearCode code) =>
    [
        .. from message in Enumerable.Range(0, 1 << code.K)
           select code.Encode([.. Enumerable.Range(0, code.K).Select(i => (byte)((message >> i) & 1))]),
    ];

    public static BigInteger Mask(IEnumerable<int> members) =>
        members.Aggregate(BigInteger.Zero, (mask, i) => mask | (BigInteger.One << i));

    private static IEnumerable<int> Members(BigInteger mask)
    {
        for (; !mask.IsZero; mask &= mask - 1)
        {
            yield return (int)BigInteger.TrailingZeroCount(mask);
        }
    }

    private IEnumerable<int> PositionsOf(BigInteger ranks) => Members(ranks).Select(rank => _positions[rank]);

    /// <summary>
    /// The subsets of some ranks by cost, then mask: each one's top rank is moved up, or the next is added.
    /// </summary>
    private IEnumerable<(long Cost, BigInteger Ranks)> InOrder(List<int> ranks)
    {
        var heap = new PriorityQueue<int, (long Cost, BigInteger Ranks)>([(-1, (0, 0))]);
        while (heap.TryDequeue(out int top, out var subset))
        {
            yield return subset;
            if (top + 1 < ranks.Count)
            {
                int next = ranks[top + 1];
                var added = (Cost: subset.Cost + _costs[next], Ranks: subset.Ranks | (BigInteger.One << next));
                heap.Enqueue(top + 1, added);
                if (top >= 0)
                {
                    int left = ranks[top];
                    heap.Enqueue(top + 1, (added.Cost - _costs[left], added.Ranks ^ (BigInteger.One << left)));
                }
            }
        }
    }

    private Answer FirstHit(IEnumerable<IEnumerable<int>> patterns, int budget) => patterns
        .Take(budget)
        .Select((positions, index) => (Positions: positions, Query: index + 1))
        .Where(query => Syndrome(query.Positions) == _syndrome)
        .Select(query => new Answer(Mask(query.Positions), query.Query, false))
        .FirstOrDefault(new Answer(0, budget, true));

    private ulong Syndrome(IEnumerable<int> positions) => positions.Aggregate(0UL, (sum, i) => sum ^ _code.Columns[i]);
}
