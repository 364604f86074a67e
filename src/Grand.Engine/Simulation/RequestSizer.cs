namespace Grand.Engine.Simulation;

/// <summary>
/// Fits one worker's requests to its pace, which runs from one packet a second to a billion. It starts with a single
/// packet, so that even the slowest point soon has something to show.
/// </summary>
/// <param name="preferred">The fewest packets that keep the hardware full.</param>
/// <param name="target">Seconds that a request should take.</param>
/// <param name="patience">Seconds that it may take in order to fill the hardware.</param>
internal sealed class RequestSizer(int preferred, double target, double patience)
{
    private const double Growth = 4;

    /// <summary>
    /// A nearly empty device takes as long as its hardest packet, however few it is given. Shrinking below this share
    /// of the preferred size would save no time.
    /// </summary>
    private const double LeastFill = 1.0 / 256;

    /// <summary>The size of the next request.</summary>
    public double Packets { get; private set; } = 1;

    public void Observe(long packets, double seconds)
    {
        double rate = packets / Math.Max(seconds, 1e-7);
        double filling = Math.Clamp(rate * patience, LeastFill * preferred, preferred);
        Packets = Math.Min(Math.Max(Packets, Growth * packets), Math.Max(rate * target, filling));
    }
}
