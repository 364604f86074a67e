using Grand.Engine.Link;
using Grand.Engine.Simulation;

namespace Grand.Cli.Reproduce.Evidence;

/// <summary>Where the paper's value lies against what an experiment of its size gives here.</summary>
internal enum Agreement
{
    Consistent,
    PaperHigher,
    PaperLower,
    Undecided,
}

/// <summary>Our measurement, on one channel, of a value that the paper prints.</summary>
/// <param name="Channel">Where it was measured.</param>
/// <param name="Ours">The value with its interval; null if the runs gave none.</param>
/// <param name="Expected">The values that an experiment as small as the paper's gives here.</param>
/// <param name="Firm">There are enough runs to call a value outside that range a difference.</param>
internal sealed record Reading(string Channel, Statistic? Ours, (double Low, double High)? Expected, bool Firm = true)
{
    public const int LeastRuns = 10;

    private const double Z = 1.96;

    /// <summary>For a BLER that the paper measured on <paramref name="paperPackets"/> packets.</summary>
    public static Reading OfBler(string channel, CurvePoint point, double paperPackets) =>
        OfRate(channel, Rates.Bler(point), 1, paperPackets / Rates.DesignEffect(point));

    public static Reading OfQueries(string channel, CurvePoint point, double paperPackets) =>
        OfRate(channel, Rates.Queries(point), point.Shape.Budget, paperPackets / Rates.DesignEffect(point));

    /// <summary>
    /// For a value from one run. Order statistics give the range, since such values are far from normal.
    /// </summary>
    public static Reading OfRuns(string channel, Sample sample)
    {
        double[] sorted = [.. sample.Runs.Order()];
        int trimmed = Trimmed(sorted.Length);
        return new Reading(
            channel,
            sample.Overall,
            sorted.Length == 0 ? null : (sorted[trimmed], sorted[^(trimmed + 1)]),
            sorted.Length >= LeastRuns);
    }

    /// <summary>The chance that one more run falls within the range of <see cref="OfRuns"/>.</summary>
    public static double Coverage(int runs) => (runs - 1.0 - (2 * Trimmed(runs))) / (runs + 1);

    /// <summary>The paper's value stands for any that would round to its digits.</summary>
    public Agreement Judge(decimal paper) => Judge((double)paper, 0.5 * Math.Pow(10, -paper.Scale));

    public Agreement Judge(double paper, double slack = 0) => Expected switch
    {
        var (low, high) when paper + slack >= low && paper - slack <= high => Agreement.Consistent,
        var (_, high) when Firm => paper > high ? Agreement.PaperHigher : Agreement.PaperLower,
        _ => Agreement.Undecided,
    };

    /// <summary>How far a rate of the paper's lies from ours, in the standard errors of the two together.</summary>
    public double StandardErrors(double paper) => Z * (paper - Ours!.Value.Value)
        / Math.Abs((paper > Ours.Value.Value ? Expected!.Value.High : Expected!.Value.Low) - Ours.Value.Value);

    private static int Trimmed(int runs) => Math.Max(0, ((runs + 1) / 40) - 1);

    /// <summary>The paper's sampling error, at our rate, adds in quadrature to ours.</summary>
    private static Reading OfRate(string channel, Statistic ours, double most, double paperTrials)
    {
        double value = ours.Value, theirs = Z * Math.Sqrt(value * (most - value) / paperTrials);
        double below = double.Hypot(theirs, value - ours.Low!.Value);
        double above = double.Hypot(theirs, ours.High!.Value - value);
        return new Reading(channel, ours, (Math.Max(0, value - below), Math.Min(most, value + above)));
    }
}

/// <summary>A value as the paper prints it, beside ours on each channel. The first reading is the main one.</summary>
internal sealed record Comparison(string Quantity, decimal Paper, IReadOnlyList<Reading> Readings);
