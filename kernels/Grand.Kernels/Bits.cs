using ILGPU.Algorithms;

namespace Grand.Kernels;

/// <summary>Bit counting that is one instruction on every backend. OpenCL C 1.2 has no trailing-zero count.</summary>
internal static class Bits
{
    [MethodImpl(AggressiveInlining)]
    public static int Count(int word) => XMath.PopCount(word);

    [MethodImpl(AggressiveInlining)]
    public static int Count(ulong word) => Count((int)word) + Count((int)(word >> 32));

    /// <summary>The index of the lowest set bit of a word that is not zero.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int Lowest(int word) => Count(~word & (word - 1));

    /// <summary>The index of the highest set bit of a word that is not zero.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int Highest(int word) => 31 - XMath.LeadingZeroCount(word);

    /// <inheritdoc cref="Highest(int)"/>
    [MethodImpl(AggressiveInlining)]
    public static int Highest(ulong word) => (int)(word >> 32) != 0 ? 32 + Highest((int)(word >> 32)) : Highest((int)word);

    [MethodImpl(AggressiveInlining)]
    public static ulong Join(int low, int high) => (uint)low | ((ulong)(uint)high << 32);
}
