using Grand.Kernels.Lanes;

namespace Grand.Kernels.Sampling;

/// <summary>
/// Two independent standard normals from 64 bits: 44 for the radius, which reaches 7.9σ, and 20 for the angle.
/// </summary>
internal static class BoxMuller<TLanes>
    where TLanes : struct, ILanes<TLanes>
{
    [MethodImpl(AggressiveInlining)]
    public static Pair<TLanes> Normals(TLanes first, TLanes second, TLanes sigma) =>
        Turn(Radius(Square(first, second), sigma), second);

    /// <summary>−2 ln u.</summary>
    [MethodImpl(AggressiveInlining)]
    public static TLanes Square(TLanes first, TLanes second)
    {
        var logarithm = Elementary<TLanes>.Log(Elementary<TLanes>.Uniform(first, second));
        return Elementary<TLanes>.Abs(logarithm + logarithm);
    }

    [MethodImpl(AggressiveInlining)]
    public static TLanes Radius(TLanes square, TLanes sigma) => Elementary<TLanes>.Sqrt(square) * sigma;

    /// <summary>The top 19 bits pick a point of the right half circle, and bit 12 mirrors it.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Pair<TLanes> Turn(TLanes radius, TLanes second)
    {
        var angle = TLanes.ToFloat((second >> 12) | TLanes.Int(1)) * (MathF.PI / (1 << 20));
        var mirror = (second << 19) & TLanes.Int(int.MinValue);
        return new((radius * Elementary<TLanes>.Cos(angle)) ^ mirror, radius * Elementary<TLanes>.Sin(angle));
    }
}
