using Grand.Engine.Channels;
using Grand.Engine.Decoding;

namespace Grand.Engine.Learning;

/// <summary>
/// An amplitude, a duty cycle and an ON length: of one estimated interferer, or their standard errors.
/// </summary>
internal readonly record struct Atom(double Amplitude, double DutyCycle, double OnLength)
{
    /// <summary>L = T (1 − p) / p.</summary>
    public double MeanOff => Math.Clamp(OnLength * (1 - DutyCycle) / DutyCycle, 1, Limits.MeanOff);
}

/// <summary>The paper's θ̂ and its confidence.</summary>
/// <param name="Sigma">The noise's standard deviation; 0 while nothing has been seen.</param>
/// <param name="Atoms">The interferers, by rising amplitude.</param>
/// <param name="Confidence">w, from 0 to 1.</param>
/// <param name="Confident">The hard criterion holds, or has held before.</param>
internal sealed record ChannelEstimate(double Sigma, IReadOnlyList<Atom> Atoms, double Confidence, bool Confident)
{
    public static ChannelEstimate Empty { get; } = new(0, [], 0, false);

    /// <summary>Of each atom, from a learner that has them.</summary>
    public IReadOnlyList<Atom>? StandardErrors { get; init; }

    /// <summary>What the oracle says.</summary>
    public static ChannelEstimate Exact(Channel channel, double sigma) => new(
        sigma,
        [.. channel.Interferers.OrderBy(i => i.Amplitude).Select(i => new Atom(i.Amplitude, i.DutyCycle, i.OnLength))],
        Confidence: 1,
        Confident: true);

    /// <summary>The decoder's model M(θ̂).</summary>
    public NoiseModel Model(double trust = 1) =>
        new(Sigma, [.. Atoms.Select(atom => new ModelInterferer(atom.Amplitude, atom.OnLength, atom.MeanOff))], trust);

    /// <summary>A channel with these parameters, to simulate against.</summary>
    public Channel Synthesize() => new("estimate", Atoms.Select(atom => new Interferer(
        Math.Min(atom.Amplitude, Limits.Amplitude), (int)Math.Round(atom.OnLength), atom.MeanOff)));
}
