using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.VisualBasic.FileIO;
using static System.FormattableString;

namespace Grand.Engine.Results;

/// <summary>
/// A block error rate from someone's table, with its interval if the table gives one or the counts for one.
/// </summary>
internal sealed record PublishedPoint(double EbN0, double Bler, double? Low, double? High);

/// <summary>
/// The rows of a table that agree in every naming column, such as <c>code</c>, <c>n</c> and <c>k</c>.
/// </summary>
internal sealed record PublishedCurve(
    IReadOnlyList<(string Column, string Value)> Names, IReadOnlyList<PublishedPoint> Points)
{
    /// <summary>
    /// The value in a naming column, whatever its case and punctuation; null if there is no such column.
    /// </summary>
    public string? this[string column] =>
        Names.FirstOrDefault(name => PublishedCurves.Plain(name.Column) == PublishedCurves.Plain(column)).Value;
}

/// <summary>Reads error rates against Eb/N0 from CSV, as databases, digitisers and spreadsheets write it.</summary>
internal static partial class PublishedCurves
{
    private static readonly string[] SnrNames = ["ebn0", "ebn0db", "ebno", "ebnodb"];
    private static readonly string[] RateNames =
        ["bler", "fer", "wer", "cer", "per", "blockerrorrate", "frameerrorrate", "worderrorrate"];
    private static readonly string[] TrialNames = ["packets", "frames", "blocks", "fra"];
    private static readonly string[] ErrorNames = ["blockerrors", "frameerrors", "errors", "fe"];

    /// <summary>Columns that tell curves apart, whatever they hold.</summary>
    private static readonly string[] CurveNames =
        ["code", "decoder", "label", "name", "curve", "n", "k", "budget", "depth", "list", "order", "seed"];

    /// <summary>Tried in this order, since a file with semicolons may have commas in its numbers.</summary>
    private static readonly string[] Separators = ["\t", ";", "|", ",", " "];

    /// <exception cref="BadInputException">
    /// The text has no such table, or a value is unreadable. The message names the line.
    /// </exception>
    public static IReadOnlyList<PublishedCurve> Parse(string path, string text)
    {
        List<(int Number, string Text)> lines =
            [.. text.ReplaceLineEndings("\n").Split('\n').Select((line, i) => (i + 1, line))];
        try
        {
            var (header, rows) = Headed(lines) ?? Bare(lines) ?? throw new BadInputException(
                "it needs a column named ebn0_db and one named bler or fer, "
                + "or else just those two columns with no header. "
                + "A column of SNR or Es/N0 must be turned into Eb/N0 first.");
            return Curves(header, rows);
        }
        catch (BadInputException e)
        {
            throw new BadInputException($"'{path}' is not a usable curve: {e.Message}", e);
        }
    }

    /// <summary>A heading without its case and punctuation: "Eb/N0 (dB)" is ebn0db.</summary>
    public static string Plain(string heading) => string.Concat(heading.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The first line that names both columns, and the rows under it.</summary>
    private static (string[] Header, List<Row> Rows)? Headed(List<(int Number, string Text)> lines)
    {
        foreach (var (number, text) in lines.Where(line => Plain(line.Text).Contains("ebn", StringComparison.Ordinal)))
        {
            foreach (string separator in Separators)
            {
                string[] header = Split(text.TrimStart('#', '%'), separator) ?? [];
                if (Find(header, SnrNames) >= 0 && Find(header, RateNames) >= 0)
                {
                    var rows = Rows(lines.Skip(number), separator);
                    return (header, [.. rows.Where(row => !row.Cells.SequenceEqual(header))]);
                }
            }
        }

        return null;
    }

    private static (string[] Header, List<Row> Rows)? Bare(List<(int Number, string Text)> lines)
    {
        string? first = lines.Select(line => line.Text).FirstOrDefault(HasData);
        string? separator = first is null ? null : Array.Find(Separators, separator =>
            Split(first, separator) is [var snr, var rate] && Number(snr) is not null && Number(rate) is not null);
        return separator is null ? null : (["Eb/N0", "BLER"], [.. Rows(lines, separator)]);
    }

    private static bool HasData(string line) =>
        line.TrimStart() is not ['#' or '%', ..] && line.Any(char.IsLetterOrDigit);

    private static IEnumerable<Row> Rows(IEnumerable<(int Number, string Text)> lines, string separator) =>
        lines.Where(line => HasData(line.Text)).Select(line => new Row(
            line.Number,
            Split(line.Text, separator) ?? throw new BadInputException(
                Invariant($"line {line.Number} has a stray quotation mark."))));

    private static string[]? Split(string line, string separator)
    {
        using var parser =
            new TextFieldParser(new StringReader(separator == " " ? Blanks().Replace(line.Trim(), " ") : line));
        parser.SetDelimiters(separator);
        try
        {
            return parser.ReadFields()?.Select(cell => cell.Trim()).ToArray();
        }
        catch (MalformedLineException)
        {
            return null;
        }
    }

    private static List<PublishedCurve> Curves(string[] header, List<Row> rows)
    {
        int snr = Find(header, SnrNames), rate = Find(header, RateNames);
        bool IsRagged(Row row) =>
            row.Cells.Length <= Math.Max(snr, rate) || row.Cells.Skip(header.Length).Any(cell => cell.Length > 0);
        if (rows.Find(IsRagged) is { } ragged)
        {
            throw new BadInputException(
                Invariant($"line {ragged.Line} has {ragged.Cells.Length} values, not {header.Length}."));
        }

        // A rate left blank was not measured.
        rows.RemoveAll(row => IsBlank(row[rate]));
        int[] naming = NamingColumns(header, rows, snr);
        if (Clash(rows, naming, snr) is [var one, .., var other])
        {
            throw new BadInputException(
                Invariant($"lines {one.Line} and {other.Line} give one curve two rates at {one[snr]} dB."));
        }

        List<PublishedCurve> curves = [.. Group(rows, naming).Select(curve => new PublishedCurve(
            [.. naming.Select(column => (header[column], curve.First().Name(column)))],
            [.. curve.Select(row => Point(header, row)).OrderBy(point => point.EbN0)]))];
        return curves.Count > 0 ? curves : throw new BadInputException("it has no rows.");
    }

    /// <summary>
    /// Text names a curve, unless it is a remark: often blank or different on most rows, and not needed to keep
    /// curves apart.
    /// </summary>
    private static int[] NamingColumns(string[] header, List<Row> rows, int snr)
    {
        bool IsKnown(int column) => CurveNames.Contains(Plain(header[column]));
        bool IsText(int column) => Plain(header[column]) != "stop"
            && rows.Exists(row => !IsBlank(row[column])) && rows.TrueForAll(row => Number(row[column]) is null);
        bool IsRemark(int column) => !IsKnown(column)
            && (rows.Exists(row => IsBlank(row[column])) || 2 * Group(rows, [column]).Count() > rows.Count);

        int[] all = [.. Enumerable.Range(0, header.Length).Where(column => IsKnown(column) || IsText(column))];
        int[] names = [.. all.Where(column => !IsRemark(column))];
        return Clash(rows, names, snr) is null ? names : all;
    }

    private static IEnumerable<IEnumerable<Row>> Group(List<Row> rows, int[] naming) =>
        rows.GroupBy(row => string.Join('\n', naming.Select(row.Name)), StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// Different rows of one curve at one SNR: curves are mixed, which a line through them would hide.
    /// </summary>
    private static Row[]? Clash(List<Row> rows, int[] naming, int snr) => Group(rows, naming)
        .SelectMany(curve => curve.Where(row => Number(row[snr]) is not null).GroupBy(row => Number(row[snr])))
        .Select(same => same.DistinctBy(row => string.Join('\n', row.Cells)).ToArray())
        .FirstOrDefault(same => same.Length > 1);

    private static PublishedPoint Point(string[] header, Row row)
    {
        double? Optional(params string[] names) =>
            Find(header, names) is var column and >= 0 ? Number(row[column]) : null;
        double Required(string[] names, double least, double most)
        {
            int column = Find(header, names);
            return Number(row[column]) is { } value && value >= least && value <= most
                ? value
                : throw new BadInputException(Invariant(
                    $"line {row.Line} has '{row[column]}' for {header[column]}, not a number from {least} to {most}."));
        }

        double ebN0 = Required(SnrNames, -Limits.Decibels, Limits.Decibels), rate = Required(RateNames, 0, 1);
        var (low, high) = (Optional("blerlow"), Optional("blerhigh"));

        // Counts are used only if they give the rate, which also shows that "1.000" was read as it was meant.
        double? Count(string[] names) => Find(header, names) is var column and >= 0
            ? Number(Thousands().IsMatch(row[column]) ? string.Concat(row[column].Where(char.IsDigit)) : row[column])
            : null;
        if (low is null && Count(TrialNames) is >= 1 and var trials && Count(ErrorNames) is { } errors
            && Math.Abs((errors / trials) - rate) <= 0.1 * rate)
        {
            (low, high) = Simulation.ConfidenceInterval.Wilson(rate, trials);
        }

        return low is >= 0 && high is <= 1
            ? new PublishedPoint(ebN0, rate, low, high)
            : new PublishedPoint(ebN0, rate, null, null);
    }

    private static int Find(string[] header, string[] names) =>
        names.Select(name => Array.FindIndex(header, heading => Plain(heading) == name)).FirstOrDefault(
            at => at >= 0, -1);

    private static bool IsBlank(string cell) => Plain(cell) is "" or "na" or "nan" or "null";

    /// <summary>Neither an SNR nor a rate reaches a thousand, so there a comma can only be a decimal one.</summary>
    private static double? Number(string cell)
    {
        string plain = Blanks().Replace(cell, "").Replace('−', '-').Replace(',', '.');
        return double.TryParse(plain.TrimEnd('%'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? value / (plain.EndsWith('%') ? 100 : 1)
            : null;
    }

    [GeneratedRegex(@"\s+")]
    private static partial Regex Blanks();

    [GeneratedRegex(@"^\d{1,3}([.,']\d{3})+$")]
    private static partial Regex Thousands();

    private sealed record Row(int Line, string[] Cells)
    {
        public string this[int column] => Cells.ElementAtOrDefault(column) ?? "";

        /// <summary>A cell as part of a name, where 15.0 is 15.</summary>
        public string Name(int column) =>
            this[column] is [.. var whole, '.' or ',', '0'] && whole.All(char.IsAsciiDigit) ? whole : this[column];
    }
}
