using static System.FormattableString;

namespace Grand.Engine.Codes;

/// <summary>
/// A message followed by its cyclic redundancy check, with no initial value, reflection or final XOR.
/// </summary>
internal static class CrcCode
{
    public static LinearCode Create(int n, int k, UInt128 polynomial)
    {
        CodeSize.Require(n, k);
        int degree = n - k;
        if (PolynomialCode.Degree(polynomial) != degree)
        {
            (UInt128 ifKoopman, UInt128 ifTruncated) = ((polynomial << 1) | 1, polynomial | (UInt128.One << degree));
            throw new BadInputException(
                Invariant($"The CRC polynomial 0x{polynomial:X} has degree {PolynomialCode.Degree(polynomial)}, ")
                + Invariant($"but n - k is {degree}. Give it in full, with both its x^{degree} and its +1 term. ")
                + $"Koopman notation leaves out the +1{InFull(ifKoopman, degree)}; "
                + $"truncated (normal) notation leaves out the top term{InFull(ifTruncated, degree)}.");
        }

        if (UInt128.IsEvenInteger(polynomial))
        {
            throw new BadInputException(
                Invariant(
                    $"The CRC polynomial 0x{polynomial:X} has no +1 term, so its last check bit would always be 0. ")
                + "Give it in full, highest power first, not in Koopman, truncated or reversed notation.");
        }

        return PolynomialCode.Create(Invariant($"crc:{n},{k},0x{polynomial:X}"), n, polynomial);
    }

    private static string InFull(UInt128 candidate, int degree) =>
        PolynomialCode.Degree(candidate) == degree && UInt128.IsOddInteger(candidate)
            ? Invariant($" (then write 0x{candidate:X})")
            : "";
}
