using Grand.Engine.Decoding;
using static System.FormattableString;

namespace Grand.Engine.Simulation;

/// <summary>
/// Which point of a run. SNRs that differ only by rounding, as from Es/N0 and back, are the same point.
/// </summary>
internal sealed record PointKey(Arm Arm, Decoder Decoder, double EbN0)
{
    public static IEnumerable<PointKey> Grid(
        IEnumerable<Arm> arms, IEnumerable<Decoder> decoders, IEnumerable<double> ebN0) =>
        arms.SelectMany(arm => decoders.SelectMany(decoder => ebN0.Select(snr => new PointKey(arm, decoder, snr))))
            .Distinct();

    /// <summary>Decibels without the noise of floating point.</summary>
    public static double Rounded(double decibels) => Math.Round(decibels, 9) + 0.0;

    public bool Equals(PointKey? other) =>
        other is not null && Arm == other.Arm && Decoder == other.Decoder && Rounded(EbN0) == Rounded(other.EbN0);

    public override int GetHashCode() => HashCode.Combine((int)Arm, Decoder, Rounded(EbN0));

    public override string ToString() => Invariant($"{Decoder} on arm {Arm} at {EbN0:0.####} dB");
}
