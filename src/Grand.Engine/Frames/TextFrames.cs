using Grand.Engine.Codes.Files;
using static System.FormattableString;

namespace Grand.Engine.Frames;

/// <summary>
/// Frames of <paramref name="n"/> values from text or CSV, one a line, below any titles and column names.
/// </summary>
internal sealed class TextFrames(int n, Action<string>? notify)
{
    private readonly double[] _frame = new double[n];
    private (char Mark, long Line)? _decimal;

    public IEnumerable<double[]> Read(Stream stream, byte[] start)
    {
        using var rows = new TextRows(stream, start);
        TextRow? header = null;
        TextRow? row = rows.Next();
        for (; row is not null && IsTitle(row); row = rows.Next())
        {
            header = row;
        }

        if (row is not null && TableHeader.NumbersColumns(row) && rows.Next() is { } next)
        {
            AcceptAsHeader(row, next);
            (header, row) = (row, next);
        }

        TableHeader.RequireOrder(header, n);
        int indent = row?.Indent ?? 0;
        int first = indent + (row?.Count == indent + n + 1 && TableHeader.LabelsRows(header, row) ? 1 : 0);
        for (; row is not null; row = rows.Next())
        {
            yield return Parse(row, row.Indent < indent ? 0 : first);
        }
    }

    private bool IsTitle(TextRow row) =>
        2 * TableHeader.NumberLikeCells(row) <= Math.Min(n, 2 * (row.Count - row.Indent - 1));

    /// <summary>0, 1, 2, … is what pandas writes above a table, and also a possible frame.</summary>
    private void AcceptAsHeader(TextRow numbers, TextRow next)
    {
        if (TableHeader.LabelsRows(numbers, next) || numbers.Count - numbers.Indent != n)
        {
            return;
        }

        if (!Enumerable.Range(0, next.Count).Any(i => next[i].ContainsAny('.', ',')))
        {
            throw numbers.Error($"It may be a frame or the numbers of the columns. Delete it, or write 1 as 1.0.");
        }

        notify?.Invoke(Invariant($"Line {numbers.Line} is taken for the numbers of the columns, not for a frame."));
    }

    private double[] Parse(TextRow row, int first)
    {
        int count = row.Count - first;
        if (count != n)
        {
            string advice = count > n && count <= 2 * n && row.Separator == ',' && !row.Text.Contains('.')
                ? "With decimal commas, separate the values by semicolons."
                : "Give one frame a row.";
            throw row.Error($"It has {count} value{(count == 1 ? "" : "s")}, but the code has n = {n}. {advice}");
        }

        for (int i = 0; i < n; i++)
        {
            _frame[i] = row.Number(first + i) ?? throw row.Error(first + i, "which is not a number.");
            if (double.IsNaN(_frame[i]))
            {
                throw row.Error(first + i, "but an LLR cannot be NaN. For an erased bit, write 0.");
            }

            RequireOneDecimalMark(row, first + i);
        }

        return _frame;
    }

    /// <summary>Where both marks occur, one of them groups thousands.</summary>
    private void RequireOneDecimalMark(TextRow row, int cell)
    {
        ReadOnlySpan<char> text = row[cell];
        int at = text.IndexOfAny('.', ',');
        if (at >= 0 && (_decimal ??= (text[at], row.Line)) is var (mark, line) && mark != text[at])
        {
            throw row.Error(cell, Invariant(
                $"which is ambiguous, since line {line} has '{mark}' in a number. Use one decimal mark, ungrouped."));
        }
    }
}
