using System.Buffers.Binary;

namespace Grand.Engine.Codes.Files;

/// <summary>How a binary file stores one number.</summary>
/// <param name="Kind">NumPy's letter: f for floating point, i for signed, u for unsigned.</param>
/// <param name="Size">Bytes: 1, 2, 4 or 8.</param>
/// <param name="BigEndian">The most significant byte comes first.</param>
internal readonly record struct NumberType(char Kind, int Size, bool BigEndian)
{
    public double Read(ReadOnlySpan<byte> values, int index)
    {
        ReadOnlySpan<byte> bytes = values.Slice(index * Size, Size);
        ulong bits = Size switch
        {
            1 => bytes[0],
            2 => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
            4 => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            _ => BinaryPrimitives.ReadUInt64LittleEndian(bytes),
        };
        int unused = 64 - (8 * Size);
        bits = BigEndian ? BinaryPrimitives.ReverseEndianness(bits) >> unused : bits;
        return (Kind, Size) switch
        {
            ('f', 2) => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
            ('f', 4) => (double)BitConverter.UInt32BitsToSingle((uint)bits),
            ('f', _) => BitConverter.UInt64BitsToDouble(bits),
            ('i', _) => (double)((long)(bits << unused) >> unused),
            _ => (double)bits,
        };
    }
}
