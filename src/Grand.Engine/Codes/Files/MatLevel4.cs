using System.Text;
using static System.FormattableString;

namespace Grand.Engine.Codes.Files;

/// <summary>
/// What <c>save -v4</c> writes. Each variable has five integers (type, rows, columns, complex, name length), its name
/// and its values. The type's decimal digits give the byte order, 0, the number format, and full, text or sparse.
/// </summary>
internal static class MatLevel4
{
    private const int HeaderBytes = 20;

    private static readonly (char Kind, int Size)[] Formats =
        [('f', 8), ('f', 4), ('i', 4), ('i', 2), ('u', 2), ('u', 1)];

    public static bool Begins(ReadOnlySpan<byte> start) => ReadHeader(start) is not null;

    public static IEnumerable<MatVariable> Variables(byte[] bytes)
    {
        for (int at = 0; at < bytes.Length;)
        {
            Header header = ReadHeader(bytes.AsSpan(at))
                ?? throw new BadInputException(
                    Invariant($"It is truncated or damaged: no variable begins at byte {at}."));
            int start = at + HeaderBytes + header.NameLength;
            double length = (double)header.Rows * header.Columns * header.Type.Size * (header.Complex ? 2 : 1);
            if (start + length > bytes.Length)
            {
                throw new BadInputException(
                    Invariant($"It is truncated within the variable that begins at byte {at}."));
            }

            string name = Encoding.Latin1.GetString(bytes, at + HeaderBytes, header.NameLength).TrimEnd('\0');
            ReadOnlyMemory<byte> values = bytes.AsMemory(start, (int)length);
            if (header is { Complex: false, Class: 0 } or { Complex: false, Class: 2, Columns: 3 })
            {
                yield return new MatVariable(name, (long)header.Rows * header.Columns, () => header.Class == 0
                    ? MatFile.Dense(header.Rows, header.Columns, header.Type, values)
                    : Sparse(header, values));
            }

            at = start + (int)length;
        }
    }

    /// <summary>A table of row, column and value, whose last line gives the size.</summary>
    private static BinaryMatrix Sparse(Header header, ReadOnlyMemory<byte> table)
    {
        int count = header.Rows - 1;
        var matrix = new BinaryMatrix((long)Cell(count, 0), (long)Cell(count, 1));
        for (int i = 0; i < count; i++)
        {
            MatFile.Set(matrix, Cell(i, 0) - 1, Cell(i, 1) - 1, Cell(i, 2));
        }

        return matrix;

        double Cell(int line, int field) => header.Type.Read(table.Span, (field * header.Rows) + line);
    }

    private static Header? ReadHeader(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < HeaderBytes)
        {
            return null;
        }

        // Only the big-endian types, 1000 to 1052, put anything in the last of their four bytes.
        var integer = new NumberType('i', 4, BigEndian: bytes[3] != 0);
        int[] fields = new int[HeaderBytes / 4];
        for (int i = 0; i < fields.Length; i++)
        {
            fields[i] = (int)integer.Read(bytes, i);
        }

        int type = fields[0] - (integer.BigEndian ? 1000 : 0);
        return type is >= 0 and < 60 && type % 10 <= 2 && fields is [_, >= 0, >= 0, 0 or 1, > 0 and <= 256]
            ? new Header(
                new NumberType(Formats[type / 10].Kind, Formats[type / 10].Size, integer.BigEndian),
                type % 10, fields[1], fields[2], fields[3] == 1, fields[4])
            : null;
    }

    private sealed record Header(NumberType Type, int Class, int Rows, int Columns, bool Complex, int NameLength);
}
