namespace Grand.Engine.Codes.Files;

/// <summary>A matrix written out in full, one row a line, with or without separators.</summary>
internal sealed class DenseText
{
    private const string NotBinary = "but a binary matrix holds only 0 and 1.";

    private readonly List<bool[]> _rows = [];
    private readonly TextRow _first;
    private readonly int _start;
    private readonly bool _packed;

    private DenseText(TextRow first, bool labelled)
    {
        (_first, _start) = (first, first.Indent + (labelled ? 1 : 0));
        _packed = first.Count == _start + 1 && first[_start].Length > 1 && !first[_start].ContainsAny('.', ',');
    }

    private int Width => _rows[0].Length;

    /// <summary>Reads the matrix whose first two lines of numbers are given. The first may be its size.</summary>
    public static BinaryMatrix Read(IReadOnlyList<TextRow> titles, TextRow first, TextRow? second, TextRows rest)
    {
        TextRow? size = first.IsWholes(2) && first.Wholes().Max() > 1 && first[0][0] != '0' ? first : null;
        if (size is not null)
        {
            first = second ?? throw size.Error($"The file ends after this size. It is truncated.");
            second = NextOfOneMatrix(rest);
        }

        var table = new DenseText(first, TableHeader.LabelsRows(titles.Count > 0 ? titles[^1] : null, first) || IsCounted(first, second));
        table.Add(first);
        for (TextRow? row = second; row is not null; row = NextOfOneMatrix(rest))
        {
            table.Add(row);
        }

        table.RefuseDamagedRows(titles);
        table.CheckSize(size);
        return BinaryMatrix.From(table._rows.Count, table.Width, (row, column) => table._rows[row][column]);
    }

    /// <summary>The next row. Octave's text format can hold several matrices, which must not be stacked into one.</summary>
    public static TextRow? NextOfOneMatrix(TextRows rows)
    {
        long? heading = null;
        rows.OnComment = comment =>
        {
            if (comment.StartsWith("# name:", StringComparison.Ordinal) || IsHeading(comment))
            {
                heading ??= rows.Line;
            }
        };
        TextRow? row = rows.Next();
        rows.OnComment = null;
        return row is not null && heading is { } line
            ? throw TextRow.Error(line, $"A second matrix begins here. Keep one in each file.")
            : row;
    }

    private static bool IsHeading(string comment) =>
        StoredMatrix.KindNamedIn(comment) is not null
        && (comment.Contains("matrix", StringComparison.OrdinalIgnoreCase) || comment.Count(char.IsLetter) == 1);

    /// <summary>R numbers its rows from 1 under a header that does not show it.</summary>
    private static bool IsCounted(TextRow first, TextRow? second) =>
        second is not null && first.Text.StartsWith("\"1\"", StringComparison.Ordinal)
        && second.Text.StartsWith("\"2\"", StringComparison.Ordinal);

    private void Add(TextRow row)
    {
        if (row.Count <= _start || row.Indent < _first.Indent)
        {
            throw row.Error($"{Excerpt.Of(row.Text)} is not a row like line {_first.Line}.");
        }

        bool[] bits = _packed && row.Count == _start + 1 ? Digits(row) : Cells(row);
        if (_rows.Count > 0 && bits.Length != Width)
        {
            string advice = bits.Length < Width ? " Is the file truncated?" : "";
            throw row.Error($"It has {bits.Length} entries, but line {_first.Line} has {Width}.{advice}");
        }

        _rows.Add(bits);
        if (_rows.Count > BinaryMatrix.MostRows)
        {
            throw row.Error($"The matrix goes on past the limit of {BinaryMatrix.MostRows} rows.");
        }
    }

    private bool[] Cells(TextRow row)
    {
        bool[] bits = new bool[row.Count - _start];
        for (int i = 0; i < bits.Length; i++)
        {
            bits[i] = row.Bit(_start + i) ?? throw row.Error(_start + i, NotBinary);
        }

        return bits;
    }

    private bool[] Digits(TextRow row)
    {
        string digits = row[_start].ToString();
        return digits.AsSpan().IndexOfAnyExcept('0', '1') is >= 0 and var bad
            ? throw row.Error($"Character {bad + 1} is {Excerpt.Of(digits.AsSpan(bad, 1))}, {NotBinary}")
            : [.. digits.Select(digit => digit == '1')];
    }

    /// <summary>A first row with a slip in it looks like a title, and to skip it would give another code.</summary>
    private void RefuseDamagedRows(IEnumerable<TextRow> titles)
    {
        foreach (TextRow title in titles.Where(title => !TableHeader.NumbersColumns(title)))
        {
            int bits = title.Text.Count(c => c is '0' or '1');
            bool mostlyBits = bits >= title.Text.Count(char.IsLetterOrDigit) - 2 && 2 * bits >= Width;
            if (mostlyBits || (!_packed && 2 * TableHeader.NumberLikeCells(title) > Math.Max(Width, title.Count)))
            {
                Add(title);
            }
        }
    }

    private void CheckSize(TextRow? size)
    {
        if (size?.Wholes() is [var a, var b] && (a, b) != (_rows.Count, Width) && (b, a) != (_rows.Count, Width))
        {
            throw size.Error(
                $"It gives the size {a} x {b}, but {_rows.Count} rows of {Width} follow. The file is truncated, or the line is not a size.");
        }
    }
}
