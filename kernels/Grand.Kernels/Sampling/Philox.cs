using Grand.Kernels.Lanes;

namespace Grand.Kernels.Sampling;

/// <summary>Four 32-bit words in each lane.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Quad<TLanes>(TLanes a, TLanes b, TLanes c, TLanes d)
    where TLanes : struct
{
    public readonly TLanes A = a;
    public readonly TLanes B = b;
    public readonly TLanes C = c;
    public readonly TLanes D = d;
}

/// <summary>Philox4x32-10 (Salmon, Moraes, Dror and Shaw, 2011): 128 random bits as a pure function of a counter.</summary>
internal static class Philox<TLanes>
    where TLanes : struct, ILanes<TLanes>
{
    [MethodImpl(AggressiveInlining)]
    public static Quad<TLanes> Draw(Pair<TLanes> seed, int purpose, Pair<TLanes> block, int position) =>
        Encrypt(seed, new(TLanes.Int(position), TLanes.Int(purpose), block.Low, block.High));

    [MethodImpl(AggressiveInlining)]
    public static Quad<TLanes> Encrypt(Pair<TLanes> key, Quad<TLanes> counter)
    {
        TLanes a = counter.A, b = counter.B, c = counter.C, d = counter.D, low = key.Low, high = key.High;
        for (int round = 0; round < 10; round++)
        {
            var first = TLanes.Multiply(a, 0xD2511F53);
            var second = TLanes.Multiply(c, 0xCD9E8D57);
            a = second.High ^ b ^ low;
            b = second.Low;
            c = first.High ^ d ^ high;
            d = first.Low;
            low = TLanes.Add(low, TLanes.Int(unchecked((int)0x9E3779B9)));
            high = TLanes.Add(high, TLanes.Int(unchecked((int)0xBB67AE85)));
        }

        return new(a, b, c, d);
    }
}
