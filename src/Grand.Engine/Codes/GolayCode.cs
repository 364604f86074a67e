namespace Grand.Engine.Codes;

/// <summary>The perfect (23, 12) code, and its extension by a parity bit.</summary>
internal static class GolayCode
{
    /// <summary>x¹¹ + x⁹ + x⁷ + x⁶ + x⁵ + x + 1.</summary>
    private const uint Generator = 0xAE3;

    public static LinearCode Create(int n, int k)
    {
        CodeSize.RequireMember("golay", n, k, [(23, 12), (24, 12)]);
        LinearCode perfect = PolynomialCode.Create("golay:23,12", 23, Generator);
        return n == 23 ? perfect : perfect.Extend("golay:24,12");
    }
}
