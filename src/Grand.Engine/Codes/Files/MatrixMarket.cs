namespace Grand.Engine.Codes.Files;

/// <summary>
/// NIST's exchange format: a banner, a line of sizes, then coordinates or every entry column by column.
/// </summary>
internal static class MatrixMarket
{
    public static bool IsBanner(string comment) =>
        comment.TrimStart(' ', '\t', '"', '%').StartsWith("MatrixMarket", StringComparison.OrdinalIgnoreCase);

    public static BinaryMatrix Read(string banner, TextRow sizes, TextRows rows)
    {
        string[] words = banner.ToLowerInvariant().Split(
            [' ', '\t', ',', ';', '"'], StringSplitOptions.RemoveEmptyEntries);
        if (words is not [_, "matrix", ("coordinate" or "array") and var layout,
            ("pattern" or "integer" or "unsigned-integer" or "real" or "double") and var field,
            ("general" or "symmetric") and var symmetry])
        {
            throw new BadInputException(
                $"Its Matrix Market banner gives {Excerpt.Of(string.Join(' ', words.Skip(1)))}. Only a matrix that is "
                + "coordinate or array; pattern, integer or real; and general or symmetric can be read.");
        }

        (bool sparse, bool symmetric) = (layout == "coordinate", symmetry == "symmetric");
        int[] size = sizes.Wholes();
        if (size.Length != (sparse ? 3 : 2) || (symmetric && size[0] != size[1]))
        {
            throw sizes.Error($"{Excerpt.Of(sizes.Text)} is not the size of a {symmetry} {layout} matrix.");
        }

        var matrix = new BinaryMatrix(size[0], size[1]);
        var entries = sparse ? Coordinates(matrix, size[2], field != "pattern", rows) : Array(matrix, symmetric, rows);
        var given = new BinaryMatrix(size[0], size[1]);
        foreach ((TextRow line, int row, int column, bool bit) in entries)
        {
            if (given[row, column])
            {
                throw line.Error($"The entry in row {row + 1}, column {column + 1} is given twice.");
            }

            (matrix[row, column], given[row, column]) = (bit, true);
            if (symmetric)
            {
                (matrix[column, row], given[column, row]) = (bit, true);
            }
        }

        return rows.Next() is { } extra
            ? throw extra.Error($"There are more entries than line {sizes.Line} announces.")
            : matrix;
    }

    private static IEnumerable<(TextRow, int, int, bool)> Coordinates(
        BinaryMatrix matrix, int count, bool valued, TextRows rows)
    {
        for (int i = 0; i < count; i++)
        {
            TextRow line = Entry(rows, valued ? 3 : 2);
            if (!valued && line.Whole(1) <= matrix.Columns / 10)
            {
                rows.RequireLineEnd(line);
            }

            yield return (line, Index(line, 0, matrix.Rows), Index(line, 1, matrix.Columns), !valued || Bit(line, 2));
        }
    }

    private static IEnumerable<(TextRow, int, int, bool)> Array(BinaryMatrix matrix, bool symmetric, TextRows rows)
    {
        for (int column = 0; column < matrix.Columns; column++)
        {
            for (int row = symmetric ? column : 0; row < matrix.Rows; row++)
            {
                TextRow line = Entry(rows, 1);
                yield return (line, row, column, Bit(line, 0));
            }
        }
    }

    private static TextRow Entry(TextRows rows, int cells)
    {
        TextRow line = rows.Next()
            ?? throw TextRow.Error(rows.Line, $"The file is truncated: it ends with fewer entries than it announces.");

        // A lone value with a decimal comma splits in two.
        line = cells == 1 && line.Count == 2 ? new TextRow(line.Line, line.Text.Replace(',', '.')) : line;
        return line.Count == cells
            ? line
            : throw line.Error($"It has {line.Count} values, but an entry has {cells}. Is the file truncated?");
    }

    private static bool Bit(TextRow line, int cell) => line.Bit(cell) ?? throw line.Error(cell, StoredMatrix.NotBinary);

    private static int Index(TextRow line, int cell, int count) =>
        line.Whole(cell) is { } index and > 0 && index <= count
            ? index - 1
            : throw line.Error(
                cell, $"which is out of range: {(cell == 0 ? "rows" : "columns")} go from 1 to {count}.");
}
