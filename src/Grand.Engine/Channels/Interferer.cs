namespace Grand.Engine.Channels;

/// <summary>
/// A source that is OFF for a geometric time on {1, 2, …}, then ON for a fixed time with one random sign.
/// </summary>
public sealed record Interferer
{
    /// <summary>Checks and keeps the three parameters.</summary>
    /// <exception cref="BadInputException">A parameter is out of range.</exception>
    public Interferer(double amplitude, int onLength, double meanOff)
    {
        Limits.Require("An interferer's amplitude", amplitude, 0, Limits.Amplitude);
        Limits.Require("An interferer's ON length T", onLength, 1, Limits.OnLength);
        Limits.Require("An interferer's mean OFF length L", meanOff, 1, Limits.MeanOff);
        (Amplitude, OnLength, MeanOff) = (amplitude, onLength, meanOff);
    }

    /// <summary>a, where the signal's amplitude is 1.</summary>
    public double Amplitude { get; }

    /// <summary>T, the length of every burst in symbols.</summary>
    public int OnLength { get; }

    /// <summary>L, the mean number of symbols between bursts.</summary>
    public double MeanOff { get; }

    /// <summary>T / (T + L).</summary>
    public double DutyCycle => OnLength / (OnLength + MeanOff);
}
