using System.Text;
using System.Text.RegularExpressions;

namespace Grand.Engine.Codes.Files;

/// <summary>
/// A matrix as it is typed or printed: MATLAB's <c>H = [1 0 1; 0 1 1];</c>, or nested lists as in Python and JSON.
/// A nested row ends only at its bracket, since NumPy wraps long ones.
/// </summary>
internal static partial class BracketedText
{
    /// <summary>The name before the equals sign, which may be empty; null if no matrix begins on the line.</summary>
    public static string? NameAt(TextRow line) =>
        Opening().Match(line.Text) is { Success: true } match ? match.Groups[1].Value : null;

    public static IEnumerable<TextRow> Rows(TextRow first, TextRows rest)
    {
        var cells = new StringBuilder();
        int depth = 0;
        for (TextRow? line = first; line is not null; line = rest.Next())
        {
            string text = line == first ? line.Text[line.Text.IndexOf('[')..] : line.Text;
            text = text.EndsWith("...", StringComparison.Ordinal) ? text[..^3] + ' ' : text + '\n';
            foreach ((int at, char c) in text.Index())
            {
                depth += c == '[' ? 1 : c == ']' ? -1 : 0;
                if (c != ']' && !(c is ';' or '\n' && depth == 1))
                {
                    cells.Append(c is '[' or ',' or '\n' ? ' ' : c);
                    continue;
                }

                if (new TextRow(line.Line, cells.ToString()) is { Count: > 0 } row)
                {
                    yield return row;
                }

                cells.Clear();
                if (depth == 0)
                {
                    RequireEnd(line, text[at..], rest);
                    yield break;
                }
            }
        }

        throw TextRow.Error(rest.Line, $"The file is truncated: the bracket on line {first.Line} is never closed.");
    }

    /// <summary>A row in brackets of its own would otherwise pass for the whole matrix.</summary>
    private static void RequireEnd(TextRow line, string tail, TextRows rest)
    {
        if ((tail.Contains('[') ? line : rest.Next()) is { } extra)
        {
            throw extra.Error($"The file goes on after the matrix's last bracket. Keep one matrix in each file.");
        }
    }

    [GeneratedRegex(@"^\s*(?:(\w+)\s*=\s*)?(?:[\w.]+\()?\[[\s\[]*($|([01](\.\d*)?|True|False)([\s,;]|$))")]
    private static partial Regex Opening();
}
