using Grand.Engine.Backends;

namespace Grand.Engine.Simulation;

/// <summary>95 % intervals for an error rate, also where the packets of a block fail together.</summary>
internal static class ConfidenceInterval
{
    /// <summary>The standard normal's 97.5 % point.</summary>
    private const double Z = 1.959963984540054;

    /// <summary>Wilson's interval on the effective sample size.</summary>
    /// <param name="tally">Counts over at least one block.</param>
    /// <param name="depth">Packets in a block. Blocks are independent of each other.</param>
    public static (double Low, double High) Of(Tally tally, int depth) =>
        Wilson((double)tally.BlockErrors / tally.Packets, tally.Packets / DesignEffect(tally, depth));

    /// <summary>Wilson's score interval for a share <paramref name="rate"/> of independent trials.</summary>
    public static (double Low, double High) Wilson(double rate, double trials)
    {
        double pull = Z * Z / trials;
        double reach = Math.Sqrt(pull * ((rate * (1 - rate)) + (pull / 4)));
        double high = (rate + (pull / 2) + reach) / (1 + pull);

        // The product of the two ends is known, and unlike a difference it does not cancel near 0.
        return (Math.Min(rate, rate * rate / (1 + pull) / high), Math.Clamp(high, rate, 1));
    }

    /// <summary>
    /// The variance of the error count over the binomial one: 1 for independent packets, and the depth for blocks that
    /// fail whole. A handful of failed blocks cannot show how large a cluster may be, so the measured ratio is averaged
    /// with two imagined blocks that fail whole. With no errors at all, they are all there is.
    /// </summary>
    public static double DesignEffect(Tally tally, int depth)
    {
        long errors = tally.BlockErrors, successes = tally.Packets - errors, blocks = tally.Packets / depth;
        if (depth == 1 || errors == 0 || successes == 0 || blocks == 1)
        {
            return depth;
        }

        // In integers, since near BLER 1 these are small differences of huge numbers.
        double spread = (double)(((Int128)blocks * tally.ErrorSquares) - ((Int128)errors * errors));
        double successSquares = (double)(((Int128)depth * (successes - errors)) + tally.ErrorSquares);
        double measured = spread / (blocks - 1) / ((double)errors * successes / tally.Packets);

        // Kish's effective number of the blocks that hold the rarer outcome.
        double witnesses = Math.Min((double)errors * errors / tally.ErrorSquares, (double)successes * successes / successSquares);
        return ((witnesses * Math.Clamp(measured, 1, depth)) + (2 * depth)) / (witnesses + 2);
    }
}
