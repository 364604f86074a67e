using MathNet.Numerics;

namespace Grand.Engine.Learning;

/// <summary>A bin of the folded run-mean histogram. Forgetting makes its counts fractional.</summary>
internal readonly record struct FoldedBin(double Mean, double Runs, double Symbols);

/// <summary>A Gaussian component, with the runs that it accounts for and the symbols in them.</summary>
internal readonly record struct Cluster(double Mean, double Width, double Runs, double Symbols)
{
    public double RunLength => Symbols / Runs;
}

/// <summary>
/// A Gaussian mixture for the folded run means, fitted by EM. An anchor with mean g(0) absorbs false runs, and a flat
/// component the scattered means of bursts that partly overlap. EM is slow on components that are this close, so each
/// refit goes on from the last.
/// </summary>
internal sealed class AnchoredMixture
{
    private const int MostIterations = 40;

    // In nats. A component's cost grows with the runs, as does what it could gain by mending another's shape.
    private const double Converged = 0.005;
    private const double ComponentCost = 2;
    private const double ComponentCostPerRun = 0.001;

    // A width stays near the one that its mean and run length imply. Left free, it swallows a neighbour's flank.
    private const double Narrowest = 0.95;
    private const double Widest = 1.05;

    /// <summary>
    /// The anchor keeps this share of the predicted false runs. Interference inflates σ̂, and so the prediction.
    /// </summary>
    private const double LeastFalseRuns = 0.8;

    /// <summary>The latest fit with each number of free components.</summary>
    private readonly Fit?[] _fits = new Fit?[Limits.Interferers + 1];
    private int _refits;

    /// <summary>The free components of the fit with the best penalised likelihood.</summary>
    /// <param name="bins">At least one, by rising mean.</param>
    /// <param name="detection">How the runs were found.</param>
    /// <param name="falseRuns">How many of the runs noise alone should have made.</param>
    public Cluster[] Refit(FoldedBin[] bins, RunDetection detection, double falseRuns)
    {
        _refits++;
        double[] anchor = [.. bins.Select(bin => detection.FalseRunDensity(bin.Mean, RunMessage.BinWidth))];
        Fit? best = null;
        int count = 0;
        for (; count < _fits.Length && count <= (best?.Clusters.Length ?? 0) + 1; count++)
        {
            var fit = _fits[count] is { } last ? Refine(last, bins, anchor, detection, falseRuns) : null;

            // A fresh start now and then frees a fit that the data have left behind.
            if (fit is null || (_refits + count) % 4 == 0)
            {
                var fresh = Refine(Start(count, bins, detection), bins, anchor, detection, falseRuns);
                fit = fit?.Score >= fresh.Score ? fit : fresh;
            }

            _fits[count] = fit;
            best = best?.Score >= fit.Score ? best : fit;
        }

        Array.Clear(_fits, count, _fits.Length - count);
        return best!.Clusters[1..];
    }

    /// <summary>The anchor, then free components at even quantiles of the runs.</summary>
    private static Fit Start(int count, FoldedBin[] bins, RunDetection detection)
    {
        double anchor = detection.BiasedMean(0), runs = bins.Sum(bin => bin.Runs), share = runs / (count + 1);
        double above = bins.Sum(bin => bin.Mean > anchor ? bin.Runs : 0), below = 0;
        var clusters = new Cluster[count + 1];
        clusters[0] = new Cluster(anchor, 0, share, 0);
        for (int k = 1, i = 0; k <= count; k++)
        {
            while (i < bins.Length - 1 && below + bins[i].Runs < runs - (above * (count - k + 0.5) / count))
            {
                below += bins[i++].Runs;
            }

            clusters[k] = new Cluster(
                bins[i].Mean, Binned(detection.Spread(bins[i].Mean, detection.MinimumRun)), share, 0);
        }

        return new Fit(clusters, 0.02 * runs, 0);
    }

    private static Fit Refine(Fit start, FoldedBin[] bins, double[] anchor, RunDetection detection, double falseRuns)
    {
        Cluster[] clusters = [.. start.Clusters];
        clusters[0] = clusters[0] with { Runs = Math.Max(clusters[0].Runs, 0.1) };
        double[] spreads = new double[clusters.Length];
        double range = bins[^1].Mean + detection.Sigma, stray = Math.Max(start.Stray, 0.1),
            likelihood = double.NegativeInfinity;
        Span<Sums> sums = stackalloc Sums[clusters.Length];
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double previous = likelihood;
            double weight = stray + clusters.Sum(cluster => cluster.Runs);
            (likelihood, stray) = Expect(bins, anchor, clusters, stray / range, sums);

            // The Poisson form, since a floor under one weight leaves their sum free.
            likelihood -= weight;
            clusters[0] = clusters[0] with { Runs = Math.Max(sums[0].Runs, LeastFalseRuns * falseRuns) };
            for (int k = 1; k < clusters.Length; k++)
            {
                double runs = sums[k].Runs + 1e-9, shift = sums[k].Offsets / runs, mean = clusters[k].Mean + shift;
                if (iteration % 8 == 0)
                {
                    // It is costly, and moves slowly.
                    spreads[k] = detection.Spread(mean, Math.Max(sums[k].Symbols / runs, detection.MinimumRun));
                }

                double width = Math.Sqrt(Math.Max((sums[k].Squares / runs) - (shift * shift), 0));
                width = Binned(Math.Clamp(width, Narrowest * spreads[k], Widest * spreads[k]));
                clusters[k] = new(mean, width, runs, sums[k].Symbols);
            }

            if (Math.Abs(likelihood - previous) < Converged)
            {
                break;
            }
        }

        double cost = ComponentCost + (ComponentCostPerRun * bins.Sum(bin => bin.Runs));
        return new Fit(clusters, stray, likelihood - (cost * clusters.Length));
    }

    /// <summary>The E-step: shares each bin among the clusters and the flat component, whose runs it returns.</summary>
    private static (double Likelihood, double Stray) Expect(
        FoldedBin[] bins, double[] anchor, Cluster[] clusters, double flat, Span<Sums> sums)
    {
        Span<double> densities = stackalloc double[clusters.Length];
        double likelihood = 0, stray = 0;
        sums.Clear();
        for (int i = 0; i < bins.Length; i++)
        {
            var bin = bins[i];
            double total = flat + 1e-12 + (densities[0] = clusters[0].Runs * anchor[i]);
            for (int k = 1; k < clusters.Length; k++)
            {
                ref readonly var cluster = ref clusters[k];
                double precision = 1 / cluster.Width, z = (bin.Mean - cluster.Mean) * precision;
                total += densities[k] =
                    z * z > 40 ? 0 : cluster.Runs * precision * Math.Exp(-0.5 * z * z) * Constants.InvSqrt2Pi;
            }

            double scale = 1 / total;
            likelihood += bin.Runs * Math.Log(total);
            stray += bin.Runs * flat * scale;
            for (int k = 0; k < clusters.Length; k++)
            {
                double share = densities[k] * scale, runs = share * bin.Runs, offset = bin.Mean - clusters[k].Mean;
                ref var sum = ref sums[k];
                sum.Runs += runs;
                sum.Symbols += share * bin.Symbols;
                sum.Offsets += runs * offset;
                sum.Squares += runs * offset * offset;
            }
        }

        return (likelihood, stray);
    }

    /// <summary>No component may be narrower than the bins can show.</summary>
    private static double Binned(double width) => Math.Max(width, RunMessage.BinWidth);

    private record struct Sums(double Runs, double Symbols, double Offsets, double Squares);

    /// <summary>
    /// The anchor and the free components, the flat component's runs, and the penalised log-likelihood.
    /// </summary>
    private sealed record Fit(Cluster[] Clusters, double Stray, double Score);
}
