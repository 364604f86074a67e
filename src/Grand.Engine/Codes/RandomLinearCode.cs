using Grand.Kernels.Sampling;
using static System.FormattableString;

namespace Grand.Engine.Codes;

/// <summary>The code with generator [I | P], where P is uniformly random.</summary>
internal static class RandomLinearCode
{
    public static LinearCode Create(int n, int k, ulong seed = 0)
    {
        CodeSize.Require(n, k);
        var random = new RandomStream(seed, Purpose.Code);
        ulong[] columns = new ulong[n];
        for (int i = 0; i < n; i++)
        {
            columns[i] = i < k ? random.NextUInt64() >> (64 - (n - k)) : 1UL << (i - k);
        }

        return new LinearCode(seed == 0 ? Invariant($"rlc:{n},{k}") : Invariant($"rlc:{n},{k},{seed}"), columns);
    }
}
