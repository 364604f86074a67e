using System.Xml.Linq;
using static System.FormattableString;

namespace Grand.Cli.Reproduce.Page;

/// <summary>A table as SVG, ruled as in print, for a slide or a paper.</summary>
internal static class TablePicture
{
    private const int LetterWidth = 8;
    private const int Margin = 12;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    public static string Of(Table table)
    {
        int rowHeight = table.Fields.Any(field => field.HasInterval) ? 36 : 22;
        int[] widths = [.. table.Fields.Select((field, column) => (2 * Margin) + (LetterWidth * table.Rows
            .Select(row => Math.Max(Readable.Value(row[column]).Length, Readable.Interval(row[column]).Length * 4 / 5))
            .Append(field.Heading.Length).Max()))];
        int width = widths.Sum(), top = 40, height = top + (rowHeight * table.Rows.Count) + Margin;

        XElement Text(int column, int y, string text, params XAttribute[] style) => new(
            Svg + "text",
            new XAttribute(
                "x", table.IsText(column) ? widths[..column].Sum() + Margin : widths[..(column + 1)].Sum() - Margin),
            new XAttribute("y", y),
            new XAttribute("text-anchor", table.IsText(column) ? "start" : "end"),
            style,
            text);

        IEnumerable<XElement> Cell(object? value, int column, int y) => Readable.Interval(value) is [_, ..] interval
            ? [Text(column, y, Readable.Value(value)),
                Text(column, y + 14, interval, new("font-size", 10), new("fill", "#555"))]
            : [Text(column, y, Readable.Value(value))];

        var picture = new XElement(
            Svg + "svg",
            new XAttribute("width", width),
            new XAttribute("height", height),
            new XAttribute("viewBox", Invariant($"0 0 {width} {height}")),
            new XAttribute("font-family", "Arial, Helvetica, sans-serif"),
            new XAttribute("font-size", 13),
            new XElement(Svg + "title", table.Caption.Replace("`", "", StringComparison.Ordinal)),
            new XElement(
                Svg + "rect", new XAttribute("width", width), new XAttribute("height", height),
                new XAttribute("fill", "white")),
            new XElement(
                Svg + "path",
                new XAttribute("d", Invariant($"M0 6h{width}M0 {top - 4}h{width}M0 {height - 6}h{width}")),
                new XAttribute("stroke", "black")),
            table.Fields.Select((field, column) =>
                Text(column, top - 14, field.Heading, new XAttribute("font-weight", "bold"))),
            table.Rows.Select((row, index) =>
                row.Select((value, column) => Cell(value, column, top + 15 + (index * rowHeight)))));
        return $"{picture}\n";
    }
}
