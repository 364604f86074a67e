using MathNet.Numerics;

namespace Grand.Engine.Channels;

/// <summary>The standard normal law.</summary>
internal static class Gaussian
{
    /// <summary>The Q function: the chance of exceeding x.</summary>
    public static double Tail(double x) => SpecialFunctions.Erfc(x / Math.Sqrt(2)) / 2;
}
