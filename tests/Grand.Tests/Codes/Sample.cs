using System.Text;
using Grand.Engine;
using Grand.Engine.Codes;
using Grand.Engine.Codes.Files;

namespace Grand.Tests.Codes;

/// <summary>A (12, 7) code with no symmetry to hide a misreading, and the pieces of files that hold it.</summary>
internal static class Sample
{
    public static readonly string[] H =
        ["110100110000", "101101001000", "011110000100", "111011100010", "010111100001"];

    public static readonly string[] G = [.. Enumerable.Range(0, 7).Select(i =>
        new string('0', i) + '1' + new string('0', 6 - i) + string.Concat(H.Select(row => row[i])))];

    public static LinearCode Code { get; } =
        new("sample", [.. Transposed(H).Select(column => Convert.ToUInt64(column, 2))]);

    public static string[] Transposed(string[] rows) =>
        [.. Enumerable.Range(0, rows[0].Length).Select(i => string.Concat(rows.Select(row => row[i])))];

    public static string Dense(IEnumerable<string> rows, string separator = " ", string zero = "0", string one = "1") =>
        Lines(rows.Select(row => string.Join(separator, row.Select(bit => bit == '1' ? one : zero))));

    public static string Lines(IEnumerable<string> lines) => string.Concat(lines.Select(line => line + "\n"));

    /// <summary>The lines of a full alist, written without the product's own writer.</summary>
    public static string[] Alist(string[] rows, bool padded = true)
    {
        int[][] Ones(string[] lines) =>
            [.. lines.Select(line => Enumerable.Range(1, line.Length).Where(i => line[i - 1] == '1').ToArray())];
        (int[][] columns, int[][] checks) = (Ones(Transposed(rows)), Ones(rows));
        int Most(int[][] lists) => lists.Max(list => list.Length);
        IEnumerable<string> Lists(int[][] lists) =>
            lists.Select(list => string.Join(' ', padded ? [.. list, .. new int[Most(lists) - list.Length]] : list));
        return
        [
            $"{columns.Length} {checks.Length}", $"{Most(columns)} {Most(checks)}",
            string.Join(' ', columns.Select(list => list.Length)), string.Join(' ', checks.Select(list => list.Length)),
            .. Lists(columns), .. Lists(checks),
        ];
    }

    public static byte[] Fixture(string name)
    {
        using Stream stream = typeof(Sample).Assembly.GetManifestResourceStream($"Codes/{name}")!;
        return InputFile.ReadAtMost(stream, 1 << 20)!;
    }

    /// <summary>A .npy file of version 1.</summary>
    public static byte[] Npy(string type, string shape, ReadOnlySpan<byte> values, bool fortran = false)
    {
        string header = $"{{'descr': '{type}', 'fortran_order': {fortran}, 'shape': {shape}, }}\n";
        return [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header), .. values];
    }

    public static LinearCode Read(string text, MatrixKind? kind = null) => Read(Encoding.UTF8.GetBytes(text), kind);

    public static LinearCode Read(byte[] bytes, MatrixKind? kind = null) =>
        new MatrixFile("H", "H").Read(bytes, kind).Code;

    /// <summary>Asserts a refusal in one line that holds each of <paramref name="words"/>.</summary>
    public static void Refused(Func<object> read, params string[] words)
    {
        string message = Assert.Throws<BadInputException>(read).Message;
        Assert.DoesNotContain(message, char.IsControl);
        Assert.All(words, word => Assert.Contains(word, message, StringComparison.Ordinal));
    }
}
