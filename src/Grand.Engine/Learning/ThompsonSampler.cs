using Grand.Engine.Simulation;

namespace Grand.Engine.Learning;

/// <summary>A Normal-Gamma law for the mean and the precision of an arm's reward.</summary>
internal sealed record NormalGamma(double Mean, double Kappa, double Alpha, double Beta)
{
    public NormalGamma Given(Moments rewards)
    {
        double kappa = Kappa + rewards.Count;
        double mean = ((Kappa * Mean) + rewards.Sum) / kappa;
        double scatter = rewards.Squares + (Kappa * Mean * Mean) - (kappa * mean * mean);
        return new(mean, kappa, Alpha + (rewards.Count / 2), Beta + (Math.Max(scatter, 0) / 2));
    }

    /// <summary>
    /// The mean's marginal is Student's t with 2α degrees of freedom, drawn by Bailey's transform.
    /// </summary>
    public double DrawMean(RandomStream random)
    {
        double radius = Math.Sqrt(2 * Beta / Kappa * (Math.Pow(random.NextDouble(), -1 / Alpha) - 1));
        return Mean + (radius * double.CosPi(2 * random.NextDouble()));
    }
}

/// <summary>Discounted Thompson sampling: draws a mean from each arm's posterior and plays the larger.</summary>
internal sealed class ThompsonSampler(NormalGamma prior, double discount, RandomStream random) : IPolicy
{
    private readonly DiscountedRewards _rewards = new(discount);

    public NormalGamma Posterior(Arm arm) => prior.Given(_rewards[arm]);

    public Arm Choose() => Posterior(Arm.A).DrawMean(random) >= Posterior(Arm.B).DrawMean(random) ? Arm.A : Arm.B;

    public void Credit(Arm arm, ReadOnlySpan<double> rewards) => _rewards.Credit(arm, rewards);

    /// <summary>Takes a predicted utility as <paramref name="count"/> pseudo-observations.</summary>
    public void Inform(Arm arm, double utility, double count) => _rewards.Add(arm, utility, count);
}
