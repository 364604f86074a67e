using System.Numerics;

namespace Grand.Tests.Devices;

/// <summary>The meaning of the PTX instructions that compute, after NVIDIA's PTX ISA. Any other is refused.</summary>
internal static class PtxArithmetic
{
    /// <summary>
    /// The result from up to three sources. A 32-bit value lives in the low half, whatever is above it.
    /// </summary>
    public static Func<ulong, ulong, ulong, ulong> Of(PtxInstruction instruction)
    {
        int width = PtxProgram.Width(instruction.Type), spare = 64 - width;
        bool signed = instruction.Type[0] == 's';
        long Value(ulong x) => signed ? (long)(x << spare) >> spare : (long)((x << spare) >> spare);
        int Order(ulong a, ulong b) =>
            signed ? Value(a).CompareTo(Value(b)) : ((ulong)Value(a)).CompareTo((ulong)Value(b));

        return instruction.Parts switch
        {
            ["add", "rn", "f32"] => (a, b, _) => Bits(Float(a) + Float(b)),
            ["sub", "rn", "f32"] => (a, b, _) => Bits(Float(a) - Float(b)),
            ["mul", "rn", "f32"] => (a, b, _) => Bits(Float(a) * Float(b)),
            ["cvt", "rn", "f32", "s32"] => (a, _, _) => Bits((int)a),
            ["cvt", "rzi", "s32", "f32"] => (a, _, _) => (ulong)(int)Float(a),
            ["setp", "lt", "f32"] => (a, b, _) => Truth(Float(a) < Float(b)),
            ["setp", "geu", "f32"] => (a, b, _) => Truth(!(Float(a) < Float(b))),
            ["mov", _] => (a, _, _) => a,
            ["selp", _] => (a, b, c) => (c & 1) != 0 ? a : b,
            [.., "f32" or "f64"] => throw new NotSupportedException(instruction.Text),
            ["add", _] => (a, b, _) => a + b,
            ["sub", _] => (a, b, _) => a - b,
            ["neg", _] => (a, _, _) => 0 - a,
            ["mul", "lo", _] => (a, b, _) => a * b,
            ["mul", "wide", _] => (a, b, _) => (ulong)(Value(a) * Value(b)),
            ["mad", "lo", _] => (a, b, c) => (a * b) + c,
            ["div", "s32"] => (a, b, _) => (ulong)(Value(a) / Value(b)),
            ["rem", "s32"] => (a, b, _) => (ulong)(Value(a) % Value(b)),
            ["min", _] => (a, b, _) => Order(a, b) < 0 ? a : b,
            ["max", _] => (a, b, _) => Order(a, b) > 0 ? a : b,
            ["and", _] => (a, b, _) => a & b,
            ["or", _] => (a, b, _) => a | b,
            ["xor", _] => (a, b, _) => a ^ b,
            ["not", _] => (a, _, _) => ~a,
            ["shl", _] => (a, b, _) => (uint)b >= width ? 0 : a << (int)b,
            ["shr", _] when signed => (a, b, _) => (ulong)(Value(a) >> (int)Math.Min((uint)b, 63)),
            ["shr", _] => (a, b, _) => (uint)b >= width ? 0 : (ulong)Value(a) >> (int)b,
            ["popc", "b32"] => (a, _, _) => (ulong)BitOperations.PopCount((uint)a),
            ["clz", "b32"] => (a, _, _) => (ulong)BitOperations.LeadingZeroCount((uint)a),
            ["cvt", _, _] => (a, _, _) => (ulong)Value(a),
            ["setp", "eq", _] => (a, b, _) => Truth(Order(a, b) == 0),
            ["setp", "ne", _] => (a, b, _) => Truth(Order(a, b) != 0),
            ["setp", "lt" or "lo", _] => (a, b, _) => Truth(Order(a, b) < 0),
            ["setp", "le" or "ls", _] => (a, b, _) => Truth(Order(a, b) <= 0),
            ["setp", "gt" or "hi", _] => (a, b, _) => Truth(Order(a, b) > 0),
            ["setp", "ge" or "hs", _] => (a, b, _) => Truth(Order(a, b) >= 0),
            _ => throw new NotSupportedException(instruction.Text),
        };
    }

    private static ulong Truth(bool value) => value ? 1UL : 0;

    private static float Float(ulong bits) => BitConverter.UInt32BitsToSingle((uint)bits);

    /// <summary>Some GPUs flush denormals to zero, so no kernel may make one.</summary>
    private static ulong Bits(float value) =>
        float.IsSubnormal(value)
            ? throw new ArithmeticException("A kernel made a denormal.")
            : BitConverter.SingleToUInt32Bits(value);
}
