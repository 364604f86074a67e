using Grand.Engine.Link;
using Grand.Engine.Simulation;

namespace Grand.Cli.Reproduce.Evidence;

/// <summary>Rates with their 95 % intervals, and what can be made of two of them.</summary>
internal static class Rates
{
    public static Statistic Bler(CurvePoint point) => new(point.Bler, point.BlerLow, point.BlerHigh);

    /// <summary>Of independent trials.</summary>
    public static Statistic? Share(double rate, double trials) =>
        trials > 0 && ConfidenceInterval.Wilson(rate, trials) is var (low, high)
            ? new Statistic(rate, low, high)
            : null;

    /// <summary>
    /// The spread of query counts is not kept. The largest that their mean allows is that of packets that take no
    /// queries or the whole budget, and abandoned packets bring the true spread close to it.
    /// </summary>
    public static Statistic Queries(CurvePoint point)
    {
        double budget = point.Shape.Budget;
        var (low, high) = ConfidenceInterval.Wilson(point.MeanQueries / budget, point.Packets / DesignEffect(point));
        return new Statistic(point.MeanQueries, budget * low, budget * high);
    }

    /// <summary>
    /// The variance of a block's error count over the binomial one; NaN if no packet fails, or all do.
    /// </summary>
    public static double Dispersion(CurvePoint point)
    {
        double blocks = point.Packets / point.Shape.DepthOf(point.Arm), mean = point.BlockErrors / blocks;
        return (point.Tally.ErrorSquares - (blocks * mean * mean)) / (blocks - 1) / (mean * (1 - point.Bler));
    }

    /// <summary>How many packets are worth one independent packet.</summary>
    public static double DesignEffect(CurvePoint point) => Dispersion(point) is > 1 and var more ? more : 1;

    /// <summary>
    /// Null unless both are positive. The distances to the ends add in quadrature on a log scale, as for independent
    /// estimates; where the two share their noise, that errs on the wide side.
    /// </summary>
    public static Statistic? Ratio(Statistic? top, Statistic? bottom)
    {
        if (top is not { Value: > 0 } a || bottom is not { Value: > 0 } b)
        {
            return null;
        }

        static double? Reach(double? one, double? other) =>
            one > 0 && other > 0 && double.Hypot(Math.Log(one.Value), Math.Log(other.Value)) is var log and < 700
                ? Math.Exp(log)
                : null;
        double ratio = a.Value / b.Value;
        return new Statistic(
            ratio, ratio / Reach(a.Low / a.Value, b.High / b.Value), ratio * Reach(a.High / a.Value, b.Low / b.Value));
    }

    public static Statistic? Times(Statistic? statistic, double factor) => statistic is { } known
        ? new Statistic(factor * known.Value, factor * known.Low, factor * known.High)
        : null;
}
