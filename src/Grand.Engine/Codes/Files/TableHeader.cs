using System.Globalization;
using System.Text.RegularExpressions;

namespace Grand.Engine.Codes.Files;

/// <summary>Tells the titles and column names above a table of numbers from its rows.</summary>
internal static partial class TableHeader
{
    private static readonly string[] LabelNames = ["", "index", "unnamed: 0", "row", "frame", "packet", "id"];

    /// <summary>How many cells begin as a number does. A damaged row has many, and must not pass for a title.</summary>
    public static int NumberLikeCells(TextRow row) => Enumerable.Range(0, row.Count).Count(i =>
        row[i].TrimStart("+-.[(") is [>= '0' and <= '9', ..] || row.Number(i) is not null || row.Bit(i) is not null);

    /// <summary>Whether the line numbers three or more columns in digits alone, from 0 or 1, as pandas does.</summary>
    public static bool NumbersColumns(TextRow row)
    {
        int first = Math.Max(row.Indent, IsLabelName(row[0]) ? 1 : 0);
        return row.Count - first >= 3 && row.Whole(first) is (0 or 1) and var origin
            && Enumerable.Range(first, row.Count - first)
                .All(i => !row[i].ContainsAnyExceptInRange('0', '9') && row.Whole(i) == origin + i - first);
    }

    /// <summary>Whether the header marks the first cell of <paramref name="row"/> as a label, not a value.</summary>
    public static bool LabelsRows(TextRow? header, TextRow row) =>
        header is not null && (header.Count == row.Count
            ? IsLabelName(header[row.Indent])
            : header.Count == row.Count - 1 && (NumbersColumns(header) || IsNumberedByR(row)));

    /// <summary>
    /// Bits are taken in the file's order. Names such as c0, c1, c10, c2, as sorting leaves them, say it may be wrong.
    /// </summary>
    public static void RequireOrder(TextRow? header, int columns)
    {
        if (header is null || header.Count < columns)
        {
            return;
        }

        Match[] names = [.. Enumerable.Range(header.Count - columns, columns)
            .Select(i => NumberedName().Match(header[i].ToString()))];
        if (!names.All(name => name.Success && name.Groups[1].Value == names[0].Groups[1].Value))
        {
            return;
        }

        foreach (var (left, right) in names.Zip(names.Skip(1)).Where(pair => Number(pair.First) > Number(pair.Second)))
        {
            string pair = $"{Excerpt.Of(left.Value)} stands before {Excerpt.Of(right.Value)}";
            throw header.Error($"The bits' order is ambiguous: {pair}. Reorder the columns, or delete this line.");
        }

        static int Number(Match name) => int.Parse(name.Groups[2].ValueSpan, CultureInfo.InvariantCulture);
    }

    [GeneratedRegex("^([^0-9]+)([0-9]{1,9})[^0-9]*$")]
    private static partial Regex NumberedName();

    private static bool IsNumberedByR(TextRow row) =>
        row.Text.StartsWith("\"1\"", StringComparison.Ordinal) && row.Text[^1] != '"';

    private static bool IsLabelName(ReadOnlySpan<char> cell) =>
        LabelNames.Contains(cell.ToString(), StringComparer.OrdinalIgnoreCase);
}
