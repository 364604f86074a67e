using System.Numerics;
using static System.FormattableString;

namespace Grand.Engine.Codes;

/// <summary>
/// RM(r, m): the truth tables of the polynomials in m binary variables of degree at most r. Bit i is the value at
/// the point whose binary digits spell i.
/// </summary>
internal static class ReedMullerCode
{
    public static LinearCode Create(int r, int m)
    {
        int mostVariables = BitOperations.Log2(Limits.Length);
        if (m < 1 || m > mostVariables || r >= m)
        {
            throw new BadInputException(
                Invariant($"There is no code rm:{r},{m}. Write rm:R,M with the order R below M, and M from 1 to ")
                + Invariant($"{mostVariables}; the length is 2^M. {Advice(r, m, mostVariables)}"));
        }

        int[] checks = DualMonomials(r, m);
        if (checks.Length > Limits.Redundancy)
        {
            throw new BadInputException(
                Invariant(
                    $"rm:{r},{m} has n - k = {checks.Length}, but the limit is {Limits.Redundancy}. {Nearest(r, m)}"));
        }

        return LinearCode.Create(
            Invariant($"rm:{r},{m}"),
            BinaryMatrix.From(checks.Length, 1 << m, (row, point) => (point & checks[row]) == checks[row]));
    }

    /// <summary>The dual of RM(r, m) is RM(m − r − 1, m). A monomial is the mask of its variables.</summary>
    private static int[] DualMonomials(int r, int m) =>
        [.. Enumerable.Range(0, 1 << m).Where(monomial => BitOperations.PopCount((uint)monomial) < m - r)];

    /// <summary>The other families take (n, k), so a length in first place is taken for that slip.</summary>
    private static string Advice(int first, int second, int mostVariables)
    {
        if (first > mostVariables && first <= Limits.Length && BitOperations.IsPow2(first))
        {
            int m = BitOperations.Log2((uint)first);
            return Nearest(
                Enumerable.Range(0, m).MinBy(r => Math.Abs(first - DualMonomials(r, m).Length - (long)second)), m);
        }

        return Nearest(first, Math.Clamp(second, 1, mostVariables));
    }

    private static string Nearest(int r, int m)
    {
        int order = Enumerable.Range(0, m)
            .Where(order => DualMonomials(order, m).Length <= Limits.Redundancy)
            .MinBy(order => Math.Abs(order - r));
        return Invariant(
            $"The nearest is rm:{order},{m}, a ({1 << m}, {(1 << m) - DualMonomials(order, m).Length}) code.");
    }
}
