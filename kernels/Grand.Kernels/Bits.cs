using System.Numerics;
using ILGPU.Algorithms;

namespace Grand.Kernels;

/// <summary>
/// Bit counting by the CPU's own instructions. A device compiles <see cref="DeviceBits"/> in their place.
/// </summary>
internal static class Bits
{
    [MethodImpl(AggressiveInlining)]
    public static int Count(int word) => BitOperations.PopCount((uint)word);

    [MethodImpl(AggressiveInlining)]
    public static int Count(ulong word) => BitOperations.PopCount(word);

    /// <summary>The index of the lowest set bit of a word that is not zero.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int Lowest(int word) => BitOperations.TrailingZeroCount(word);

    /// <summary>The index of the highest set bit of a word that is not zero.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int Highest(int word) => 31 ^ BitOperations.LeadingZeroCount((uint)word);

    /// <inheritdoc cref="Highest(int)"/>
    [MethodImpl(AggressiveInlining)]
    public static int Highest(ulong word) => 63 ^ BitOperations.LeadingZeroCount(word);

    [MethodImpl(AggressiveInlining)]
    public static ulong Join(int low, int high) => (uint)low | ((ulong)(uint)high << 32);
}

/// <summary>
/// <see cref="Bits"/> by a device's own instructions. ILGPU's versions are loops of shifts on the CPU, and .NET's are
/// the same on a device. OpenCL C 1.2 cannot count trailing zeros.
/// </summary>
internal static class DeviceBits
{
    public static int Count(int word) => XMath.PopCount(word);

    public static int Count(ulong word) => Count((int)word) + Count((int)(word >> 32));

    public static int Lowest(int word) => Count(~word & (word - 1));

    public static int Highest(int word) => 31 - XMath.LeadingZeroCount(word);

    public static int Highest(ulong word) =>
        (int)(word >> 32) != 0 ? 32 + Highest((int)(word >> 32)) : Highest((int)word);
}
