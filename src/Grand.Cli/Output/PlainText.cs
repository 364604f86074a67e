using System.Globalization;
using System.Text;
using static System.FormattableString;

namespace Grand.Cli.Output;

/// <summary>Text and numbers for people to read.</summary>
internal static class PlainText
{
    /// <summary>Turns line breaks, terminal escapes and what XML forbids into spaces.</summary>
    public static string OneLine(string text)
    {
        var line = new StringBuilder(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            line.Append(
                Rune.IsControl(rune) || rune.Value is 0x2028 or 0x2029 or 0xFFFE or 0xFFFF ? " " : rune.ToString());
        }

        return line.ToString();
    }

    /// <summary>An exact count: 1,234,567.</summary>
    public static string Count(UInt128 count) => count.ToString("N0", CultureInfo.InvariantCulture);

    /// <inheritdoc cref="Count(UInt128)"/>
    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>A probability to three digits: 1.39e-01.</summary>
    public static string Rate(double rate) => rate == 0 ? "0" : rate.ToString("0.00e+00", CultureInfo.InvariantCulture);

    /// <summary>A time to the precision that matters: 0.42s, 12.3s, 4m05s, 3h20m, 2d04h.</summary>
    public static string Duration(double seconds) => (long)seconds switch
    {
        < 10 => Invariant($"{seconds:0.00}s"),
        < 60 => Invariant($"{seconds:0.0}s"),
        < 3600 and var s => Invariant($"{s / 60}m{s % 60:00}s"),
        < 86400 and var s => Invariant($"{s / 3600}h{s / 60 % 60:00}m"),
        var s => Invariant($"{s / 86400}d{s / 3600 % 24:00}h"),
    };

    /// <summary>Cuts a line between words, since the start of a number would read as another number.</summary>
    public static string Shortened(string line, int room) =>
        line.Length <= room ? line : $"{line[..Math.Max(0, line.LastIndexOf(' ', room - 1))].TrimEnd()}…";
}
