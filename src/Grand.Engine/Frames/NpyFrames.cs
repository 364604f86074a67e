using Grand.Engine.Codes.Files;
using static System.FormattableString;

namespace Grand.Engine.Frames;

/// <summary>Frames from a NumPy array with a row for each.</summary>
internal static class NpyFrames
{
    private const int MostValuesHeld = 1 << 18;

    public static IEnumerable<double[]> Read(Stream stream, int n)
    {
        NpyArray array = NpyArray.ReadHeader(stream);
        Check(array, n, stream.CanSeek);
        long origin = array.ColumnMajor ? stream.Position : 0;

        // A pipe is read frame by frame, so that its writer can wait for each answer.
        int most = stream.CanSeek ? MostValuesHeld / n : 1;
        byte[] bytes = new byte[most * n * array.Type.Size];
        double[] frame = new double[n];
        for (long first = 0; first < array.Rows; first += most)
        {
            int count = (int)Math.Min(most, array.Rows - first);
            Load(stream, array, origin, first, bytes.AsSpan(0, count * n * array.Type.Size));
            for (int row = 0; row < count; row++)
            {
                for (int i = 0; i < n; i++)
                {
                    frame[i] = array.Type.Read(bytes, array.ColumnMajor ? (i * count) + row : (row * n) + i);
                }

                yield return frame.AsSpan().IndexOf(double.NaN) is >= 0 and var at
                    ? throw new BadInputException(
                        Invariant($"Frame {first + row + 1}: Value {at + 1} is NaN. For an erased bit, write 0."))
                    : frame;
            }
        }

        if (!stream.CanSeek && stream.ReadByte() >= 0)
        {
            throw new BadInputException("It goes on after its array.");
        }
    }

    private static void Check(NpyArray array, int n, bool seekable)
    {
        if (array.Columns != n)
        {
            string advice = array.Rows == n ? "Transpose it" : "Give one frame a row";
            throw new BadInputException(
                Invariant($"Its array is {array.Rows} x {array.Columns}, but the code has n = {n}. {advice}."));
        }

        if (array.Type.Kind == 'u')
        {
            throw new BadInputException(
                "Its type is bool or unsigned, but an LLR needs a sign. For hard bits, save 1 - 2.0 * bits.");
        }

        if (array.ColumnMajor && !seekable)
        {
            throw new BadInputException("An array in Fortran order cannot be read from a pipe. Give it as a file.");
        }
    }

    /// <summary>
    /// Fills <paramref name="bytes"/> with whole frames from <paramref name="first"/> on, in the file's own order.
    /// </summary>
    private static void Load(Stream stream, NpyArray array, long origin, long first, Span<byte> bytes)
    {
        int parts = array.ColumnMajor ? (int)array.Columns : 1;
        int length = bytes.Length / parts;
        for (int column = 0; column < parts; column++)
        {
            if (array.ColumnMajor)
            {
                stream.Position = origin + (((column * array.Rows) + first) * array.Type.Size);
            }

            if (stream.ReadAtLeast(bytes.Slice(column * length, length), length, throwOnEndOfStream: false) < length)
            {
                throw new BadInputException(Invariant($"It is truncated within frame {first + 1} of {array.Rows}."));
            }
        }
    }
}
