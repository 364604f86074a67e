using static System.FormattableString;

namespace Grand.Engine.Codes.Files;

/// <summary>
/// MacKay's format: the numbers of columns and rows, their greatest weights, every weight, then the positions of the
/// ones in each column and in each row, from 1. Lists may be padded with zeros. The reduced form has no lines of
/// weights and no row lists.
/// </summary>
internal sealed class Alist
{
    private readonly TextRows _rows;
    private TextRow? _next;

    private Alist(TextRows rows) => (_rows, _next) = (rows, rows.Next());

    /// <summary>A dense matrix under a line of sizes goes on with bits; an alist with two weights.</summary>
    public static bool Begins(TextRow first, TextRow second) =>
        (first.IsWholes(2) || first.IsWholes(3)) && first.Wholes().Max() > 1
        && second.IsWholes(2) && (second.Wholes().Max() > 1 || !first.Wholes().Contains(2));

    public static BinaryMatrix Read(TextRow sizes, TextRow greatest, TextRows rest)
    {
        if (sizes.Wholes() is [_, _, not 2 and var field])
        {
            throw sizes.Error(
                $"The third number marks a non-binary alist, over GF({field}). Only binary codes are supported.");
        }

        var columns = new Side("column", sizes.Wholes()[0], greatest.Wholes()[0]);
        var rows = new Side("row", sizes.Wholes()[1], greatest.Wholes()[1]);
        var matrix = new BinaryMatrix(rows.Count, columns.Count);
        var reader = new Alist(rest);
        if (reader._next is { } third && third.Count <= columns.Greatest && third.Count != columns.Count)
        {
            reader.ReadReduced(matrix, columns, rows, greatest);
        }
        else
        {
            reader.ReadFull(matrix, columns, rows);
        }

        return reader._next is { } extra ? throw extra.Error($"The alist is complete, but the file goes on.") : matrix;
    }

    /// <summary>The full form, padded with zeros.</summary>
    public static string ToText(BinaryMatrix matrix)
    {
        int[][][] sides = [Ones(matrix.Transpose()), Ones(matrix)];
        int[] greatest = [.. sides.Select(lists => lists.Max(list => list.Length))];
        IEnumerable<IEnumerable<int>> lines =
        [
            [matrix.Columns, matrix.Rows],
            greatest,
            .. sides.Select(lists => lists.Select(list => list.Length)),
            .. sides.SelectMany(
                (lists, side) => lists.Select(list => list.Concat(new int[greatest[side] - list.Length]))),
        ];
        return string.Concat(lines.Select(line => string.Join(' ', line) + '\n'));
    }

    private static int[][] Ones(BinaryMatrix matrix) => [.. Enumerable.Range(0, matrix.Rows).Select(row =>
        Enumerable.Range(1, matrix.Columns).Where(column => matrix[row, column - 1]).ToArray())];

    private static int[] RowWeights(BinaryMatrix matrix) =>
        [.. Enumerable.Range(0, matrix.Rows)
            .Select(row => matrix.Row(row).ToArray().Sum(word => (int)ulong.PopCount(word)))];

    /// <summary>The positions in a list, from 0.</summary>
    private static int[] Positions(TextRow line, string owner, Side other)
    {
        int[] entries = line.Wholes();
        int[] listed = [.. entries.TakeWhile(entry => entry != 0)];
        if (entries.AsSpan(listed.Length).ContainsAnyExcept(0))
        {
            throw line.Error($"The list of {owner} holds a 0 before its end. An alist counts from 1.");
        }

        var seen = new HashSet<int>();
        foreach (int entry in listed)
        {
            if (entry > other.Count)
            {
                throw line.Error(
                    $"The list of {owner} names {other.Name} {entry}, which is out of range: there are {other.Count}.");
            }

            if (!seen.Add(entry))
            {
                throw line.Error($"The list of {owner} names {other.Name} {entry} twice.");
            }
        }

        return [.. listed.Select(entry => entry - 1)];
    }

    private void ReadFull(BinaryMatrix matrix, Side columns, Side rows)
    {
        (int[] columnWeights, _) = Weights(columns);
        (int[] rowWeights, TextRow rowWeightsLine) = Weights(rows);
        for (int column = 0; column < columns.Count; column++)
        {
            Array.ForEach(
                List(columns, column, columnWeights[column], rows).Positions, row => matrix[row, column] = true);
        }

        // Some writers stop here. The row weights still vouch for the column lists.
        for (int row = 0, count = _next is null ? 0 : rows.Count; row < count; row++)
        {
            (int[] positions, long line) = List(rows, row, rowWeights[row], columns);
            foreach (int column in positions.Where(column => !matrix[row, column]))
            {
                throw TextRow.Error(
                    line,
                    $"The lists disagree: row {row + 1} names column {column + 1}, but that column does not name it.");
            }
        }

        int[] found = RowWeights(matrix);
        if (found.AsSpan().CommonPrefixLength(rowWeights) is var bad && bad < rows.Count)
        {
            throw rowWeightsLine.Error(
                $"The lists disagree: row {bad + 1} has weight {rowWeights[bad]}, but {found[bad]} columns name it.");
        }
    }

    /// <summary>Nothing repeats the lists here, so the padding and the greatest weights must be exact.</summary>
    private void ReadReduced(BinaryMatrix matrix, Side columns, Side rows, TextRow greatest)
    {
        (int heaviest, bool padded) = (0, false);
        for (int column = 0; column < columns.Count; column++)
        {
            TextRow line = Take($"the list of {columns.At(column)}");
            int[] positions = Positions(line, columns.At(column), rows);
            Array.ForEach(positions, row => matrix[row, column] = true);
            (heaviest, padded) = (Math.Max(heaviest, positions.Length), padded || positions.Length < line.Count);
            if (padded && line.Count != columns.Greatest)
            {
                throw line.Error(
                    $"It has {line.Count} entries, but lists are padded to {columns.Greatest}. Is it truncated?");
            }

            if (line.Count < columns.Greatest || (positions.Length == line.Count && positions[^1] < rows.Count / 10))
            {
                _rows.RequireLineEnd(line);
            }
        }

        if ((heaviest, RowWeights(matrix).Max()) is var found && found != (columns.Greatest, rows.Greatest))
        {
            throw greatest.Error(
                $"These greatest weights disagree with the lists, which give {found.Item1} and {found.Item2}.");
        }
    }

    /// <summary>The weights of one side, which may run over several lines.</summary>
    private (int[] Weights, TextRow Line) Weights(Side side)
    {
        var weights = new List<int>();
        TextRow? first = null;
        while (weights.Count < side.Count)
        {
            TextRow line = Take($"all {side.Name} weights");
            first ??= line;
            weights.AddRange(line.Wholes());
            if (weights.Count > side.Count || (line != first && line.Count > first.Count))
            {
                throw first.Error(
                    $"It has {first.Count} {side.Name} weights, but there are {side.Count} {side.Name}s.");
            }
        }

        return weights.Max() > side.Greatest
            ? throw first!.Error(
                $"A {side.Name} has weight {weights.Max()}, above the stated greatest, {side.Greatest}.")
            : ([.. weights], first!);
    }

    private (int[] Positions, long Line) List(Side side, int index, int weight, Side other)
    {
        // Without padding, an empty list is an empty line, and those are skipped.
        if (weight == 0 && (_next is null || _next.Wholes().Max() > 0))
        {
            return ([], _rows.Line);
        }

        TextRow line = Take($"the list of {side.At(index)}");
        int listed = line.Wholes().Count(entry => entry != 0);
        if (listed != weight)
        {
            string advice =
                line.Count >= 2 * weight && listed > weight && (listed == 2 * weight || line.Count == 2 * side.Greatest)
                    ? " Pairs of index and value mark a non-binary alist; only binary codes are supported."
                : line.Whole(0) == 0 ? " An alist counts from 1."
                : _next is null && listed < weight ? " The file is truncated."
                : "";
            throw line.Error($"The list of {side.At(index)} has {listed} entries, but its weight is {weight}.{advice}");
        }

        return (Positions(line, side.At(index), other), line.Line);
    }

    private TextRow Take(string expected)
    {
        TextRow line = _next ?? throw TextRow.Error(_rows.Line, $"The alist is truncated: it ends before {expected}.");
        _next = _rows.Next();
        return line;
    }

    private sealed record Side(string Name, int Count, int Greatest)
    {
        public string At(int index) => Invariant($"{Name} {index + 1}");
    }
}
