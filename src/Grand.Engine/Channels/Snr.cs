namespace Grand.Engine.Channels;

/// <summary>Signal-to-noise conventions for BPSK with symbols ±1. Ratios are in dB.</summary>
internal static class Snr
{
    /// <summary>σ, where σ² = 1 / (2 R Eb/N0).</summary>
    public static double Sigma(double ebN0, double rate) => Math.Sqrt(1 / (2 * rate * Math.Pow(10, ebN0 / 10)));

    public static double EsN0(double ebN0, double rate) => ebN0 + (10 * Math.Log10(rate));

    public static double EbN0(double esN0, double rate) => esN0 - (10 * Math.Log10(rate));
}
