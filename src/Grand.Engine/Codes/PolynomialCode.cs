namespace Grand.Engine.Codes;

/// <summary>
/// The words that, read as polynomials with the highest power first, are multiples of a generator polynomial.
/// The message thus comes first and its remainder last.
/// </summary>
internal static class PolynomialCode
{
    /// <summary>
    /// Makes the code of length <paramref name="n"/>. Bit i of the generator is the coefficient of x^i.
    /// </summary>
    public static LinearCode Create(string name, int n, UInt128 generator)
    {
        ulong[] columns = new ulong[n];
        UInt128 remainder = 1;
        for (int i = n - 1; i >= 0; i--)
        {
            columns[i] = (ulong)remainder;
            remainder = TimesX(remainder, generator);
        }

        return new LinearCode(name, columns);
    }

    public static int Degree(UInt128 polynomial) => (int)UInt128.Log2(polynomial);

    /// <summary>x · <paramref name="remainder"/> modulo <paramref name="modulus"/>.</summary>
    public static UInt128 TimesX(UInt128 remainder, UInt128 modulus) =>
        UInt128.Min(remainder << 1, (remainder << 1) ^ modulus);
}
