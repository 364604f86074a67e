using System.Globalization;

namespace Grand.Cli.Output;

/// <summary>Writes RFC 4180 rows: numbers in full and in no locale, null as an empty cell, and text as text.</summary>
internal sealed class CsvWriter(TextWriter writer)
{
    public void Row(params IEnumerable<object?> cells) => writer.WriteLine(string.Join(',', cells.Select(Cell)));

    private static string Cell(object? value) => value switch
    {
        null => "",
        bool flag => flag ? "true" : "false",
        double number when !double.IsFinite(number) => "",
        IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
        _ => Text(value.ToString() ?? ""),
    };

    /// <summary>A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.</summary>
    private static string Text(string text)
    {
        string inert = text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..]
            ? $"'{text}"
            : text;
        bool quoted = inert.Any(",;\"\t\r\n".Contains);
        return quoted ? $"\"{inert.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : inert;
    }
}
