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

    /// <summary>A file or a pipe has no width, and anything fits it.</summary>
    public bool Fits(int? width) => width is null || Lines().All(line => line.Length <= width);

    /// <summary>
    /// The table cut between columns into parts that fit <paramref name="width"/>, since wrapped rows cannot be read.
    /// Each part repeats the first <paramref name="labels"/> columns, and keeps the rows that it has something for.
    /// </summary>
    public IEnumerable<TextTable> Panels(int? width, int labels = 1)
    {
        for (int start = labels, end; start < columns.Length; start = end)
        {
            end = columns.Length;
            while (end > start + 1 && !Part(labels, start..end).Fits(width))
            {
                end--;
            }

            yield return Part(labels, start..end);
        }
    }

    public void Write(TextWriter writer)
    {
        foreach (string line in Lines())
        {
            writer.WriteLine(line);
        }
    }

    private TextTable Part(int labels, Range values)
    {
        var part = new TextTable([.. columns[..labels], .. columns[values]]);
        part._rows.AddRange(_rows
            .Where(row => row[values].Any(cell => cell.Length > 0))
            .Select(row => (string[])[.. row[..labels], .. row[values]]));
        return part;
    }
}
