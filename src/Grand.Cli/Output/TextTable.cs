namespace Grand.Cli.Output;

/// <summary>A column's heading. Numbers go to the right and words to the left.</summary>
internal readonly record struct Column(string Heading, bool IsText = false)
{
    public static implicit operator Column(string heading) => new(heading);

    public static Column Text(string heading) => new(heading, IsText: true);
}

/// <summary>A table in aligned plain text, which survives a log file and <c>grep</c>.</summary>
internal sealed class TextTable(params Column[] columns)
{
    private readonly List<string[]> _rows = [];

    public IReadOnlyList<Column> Columns => columns;

    public IReadOnlyList<string[]> Rows => _rows;

    public void Add(params IEnumerable<string> cells)
    {
        string[] row = [.. cells.Select(PlainText.OneLine)];
        ArgumentOutOfRangeException.ThrowIfNotEqual(row.Length, columns.Length, nameof(cells));
        _rows.Add(row);
    }

    /// <summary>The heading, then the rows.</summary>
    public IEnumerable<string> Lines()
    {
        List<string[]> all = [[.. columns.Select(column => column.Heading)], .. _rows];
        int[] widths = [.. columns.Select((_, i) => all.Max(row => row[i].Length))];
        return all.Select(row => string.Join(
            "  ", row.Select((cell, i) => columns[i].IsText ? cell.PadRight(widths[i]) : cell.PadLeft(widths[i])))
                .TrimEnd());
    }

    public void Write(TextWriter writer)
    {
        foreach (string line in Lines())
        {
            writer.WriteLine(line);
        }
    }
}
