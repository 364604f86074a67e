namespace Grand.Engine.Learning;

/// <summary>A bin of the folded run-mean histogram. Forgetting makes its counts fractional.</summary>
internal readonly record struct FoldedBin(double Mean, double Runs, double Symbols);

/// <summary>A Gaussian component, with the runs that it accounts for and the symbols in them.</summary>
internal readonly record struct Cluster(double Mean, double Width, double Runs, double Symbols);

/// <summary>
/// A Gaussian mixture for the folded run means, fitted by EM. One component stays at g(0) to absorb false runs, and a
/// flat one absorbs the scattered means of bursts that partly overlap.
/// </summary>
internal sealed class AnchoredMixture(FoldedBin[] bins, RunDetection detection)
{
    private const int MostIterations = 100;

    // Nats: EM stops once a step gains less than the first, and each free component must gain the second.
    private const double Converged = 0.01;
    private const double ComponentCost = 3;

    private readonly double _runs = bins.Sum(bin => bin.Runs);

    /// <summary>The free components of the best fit with at most <paramref name="most"/> of them.</summary>
    public Cluster[] Fit(int most)
    {
        (Cluster[] Free, double Score) best = ([], double.NegativeInfinity);
        for (int count = 0; count <= most && count <= best.Free.Length + 2 && _runs > 0; count++)
        {
            var clusters = Start(count);
            double score = Refine(clusters) - (ComponentCost * count);
            best = score > best.Score ? (clusters[1..], score) : best;
        }

        return best.Free;
    }

    /// <summary>The anchor, then free components at even quantiles of the runs above it.</summary>
    private Cluster[] Start(int count)
    {
        double anchor = detection.BiasedMean(0), share = _runs / (count + 1);
        double above = bins.Sum(bin => bin.Mean > anchor ? bin.Runs : 0), below = 0;
        var clusters = new Cluster[count + 1];
        clusters[0] = new Cluster(anchor, Binned(detection.Width(0)), share, 0);
        for (int k = 1, i = 0; k <= count; k++)
        {
            while (i < bins.Length - 1 && below + bins[i].Runs < _runs - (above * (count - k + 0.5) / count))
            {
                below += bins[i++].Runs;
            }

            clusters[k] = new Cluster(bins[i].Mean, Binned(detection.Width(bins[i].Mean)), share, 0);
        }

        return clusters;
    }

    /// <summary>Runs EM in place and returns the log-likelihood.</summary>
    private double Refine(Cluster[] clusters)
    {
        double widest = Binned(detection.Sigma / Math.Sqrt(detection.MinimumRun)), narrowest = Binned(widest / 3);
        double range = bins[^1].Mean + widest, stray = 0.02 * _runs, previous = double.NegativeInfinity;
        Span<double> shares = stackalloc double[clusters.Length];
        Span<(double Runs, double Symbols, double Sum, double Squares)> sums =
            stackalloc (double, double, double, double)[clusters.Length];
        for (int iteration = 1; ; iteration++)
        {
            sums.Clear();
            double flat = (stray + 1e-6) / range, likelihood = 0;
            stray = 0;
            foreach (var bin in bins)
            {
                double total = flat;
                for (int k = 0; k < clusters.Length; k++)
                {
                    total += shares[k] = Density(clusters[k], bin.Mean);
                }

                likelihood += bin.Runs * Math.Log(total);
                stray += bin.Runs * flat / total;
                for (int k = 0; k < clusters.Length; k++)
                {
                    double share = shares[k] / total, runs = share * bin.Runs, offset = bin.Mean - clusters[k].Mean;
                    ref var sum = ref sums[k];
                    sum = (sum.Runs + runs, sum.Symbols + (share * bin.Symbols), sum.Sum + (runs * offset),
                        sum.Squares + (runs * offset * offset));
                }
            }

            clusters[0] = clusters[0] with { Runs = sums[0].Runs };
            for (int k = 1; k < clusters.Length; k++)
            {
                double runs = sums[k].Runs + 1e-9, shift = sums[k].Sum / runs;
                double width = Math.Sqrt(Math.Max((sums[k].Squares / runs) - (shift * shift), 0));
                clusters[k] = new(
                    clusters[k].Mean + shift, Math.Clamp(width, narrowest, widest), runs, sums[k].Symbols);
            }

            if (iteration == MostIterations || (iteration > 2 && likelihood - previous < Converged))
            {
                return likelihood;
            }

            previous = likelihood;
        }
    }

    private static double Density(in Cluster cluster, double mean)
    {
        double z = (mean - cluster.Mean) / cluster.Width;
        return z * z > 50 ? 0 : cluster.Runs * Math.Exp(-0.5 * z * z) / (cluster.Width * Math.Sqrt(2 * Math.PI));
    }

    /// <summary>No component may be narrower than the bins can show.</summary>
    private static double Binned(double width) => Math.Max(width, RunMessage.BinWidth);
}
