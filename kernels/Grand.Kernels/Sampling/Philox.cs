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

/// <summary>
/// Philox4x32-10 (Salmon, Moraes, Dror and Shaw, 2011): 128 random bits as a pure function of a counter.
/// </summary>
internal static class Philox<TLanes>
    where TLanes : struct, ILanes<TLanes>
{
    private const int Rounds = 10;

    [MethodImpl(AggressiveInlining)]
    public static Quad<TLanes> Draw(Pair<TLanes> seed, int purpose, Pair<TLanes> block, int position) =>
        Encrypt(seed, new(TLanes.Int(position), TLanes.Int(purpose), block.Low, block.High));

    /// <summary>
    /// Draws two positions at once. Each round waits on the last, so one alone leaves a CPU half idle.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static Pair<Quad<TLanes>> DrawTwo(Pair<TLanes> seed, int purpose, Pair<TLanes> block, int position)
    {
        Quad<TLanes> first = new(TLanes.Int(position), TLanes.Int(purpose), block.Low, block.High);
        Quad<TLanes> second = new(TLanes.Int(position + 1), TLanes.Int(purpose), block.Low, block.High);
        for (int round = 0; round < Rounds; round++)
        {
            first = Round(seed, first);
            second = Round(seed, second);
            seed = Bump(seed);
        }

        return new(first, second);
    }

    [MethodImpl(AggressiveInlining)]
    public static Quad<TLanes> Encrypt(Pair<TLanes> key, Quad<TLanes> counter)
    {
        for (int round = 0; round < Rounds; round++)
        {
            counter = Round(key, counter);
            key = Bump(key);
        }

        return counter;
    }

    [MethodImpl(AggressiveInlining)]
    private static Quad<TLanes> Round(Pair<TLanes> key, Quad<TLanes> words)
    {
        var first = TLanes.Multiply(words.A, 0xD2511F53);
        var second = TLanes.Multiply(words.C, 0xCD9E8D57);
        var a = TLanes.Xor(second.High, words.B, key.Low);
        var c = TLanes.Xor(first.High, words.D, key.High);
        return new(a, second.Low, c, first.Low);
    }

    [MethodImpl(AggressiveInlining)]
    private static Pair<TLanes> Bump(Pair<TLanes> key) => new(
        TLanes.Add(key.Low, TLanes.Int(unchecked((int)0x9E3779B9))),
        TLanes.Add(key.High, TLanes.Int(unchecked((int)0xBB67AE85))));
}
