using Grand.Kernels.Lanes;
using Grand.Kernels.Sampling;

namespace Grand.Engine;

/// <summary>The host's random numbers: Philox4x32-10 on (seed, purpose, block), read position by position.</summary>
internal sealed class RandomStream(ulong seed, Purpose purpose, long block = 0)
{
    private int _position;

    public ulong NextUInt64()
    {
        var words = Philox<Lane1>.Draw(Split(seed), (int)purpose, Split((ulong)block), _position++);
        return (uint)words.A.Bits | ((ulong)(uint)words.B.Bits << 32);
    }

    /// <summary>Uniform on the open interval (0, 1).</summary>
    public double NextDouble() => ((NextUInt64() >> 12) + 0.5) / (1L << 52);

    /// <summary>Uniform on 0 … <paramref name="count"/> − 1.</summary>
    public int NextInt(int count) => (int)Math.BigMul(NextUInt64(), (ulong)count, out _);

    private static Pair<Lane1> Split(ulong value) => new(new((int)value), new((int)(value >> 32)));
}
