using static System.FormattableString;

namespace Grand.Engine.Codes;

/// <summary>Checks the (n, k) that a user asks of a family.</summary>
internal static class CodeSize
{
    public static void Require(int n, int k)
    {
        Limits.Require("The code length n", n, 2, Limits.Length);
        Limits.Require("The code dimension k", k, 1, n - 1);
        Limits.Require("The redundancy n - k", n - k, 1, Limits.Redundancy);
    }

    /// <summary>
    /// Refuses a size that is not among a family's <paramref name="members"/>, and names the nearest.
    /// </summary>
    public static void RequireMember(string family, int n, int k, IReadOnlyList<(int N, int K)> members)
    {
        bool exists = members.Contains((n, k));
        if (exists && n - k <= Limits.Redundancy)
        {
            return;
        }

        var nearest = members
            .Where(member => member.N - member.K <= Limits.Redundancy)
            .OrderBy(member => Math.Abs(member.N - (long)n))
            .ThenBy(member => Math.Abs(member.K - (long)k))
            .Take(2)
            .Order()
            .Select(member => Invariant($"{family}:{member.N},{member.K}"));
        string cause =
            exists ? Invariant($"{family}:{n},{k} has n - k = {n - k}, but the limit is {Limits.Redundancy}.")
            : n > Limits.Length ? Invariant($"The code length n is {n}, but the limit is {Limits.Length}.")
            : Invariant($"There is no code {family}:{n},{k}.");
        throw new BadInputException($"{cause} The nearest are {string.Join(" and ", nearest)}.");
    }
}
