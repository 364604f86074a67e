using System.Globalization;
using Grand.Engine.Link;
using static System.FormattableString;

namespace Grand.Cli.Reproduce.Page;

/// <summary>Values as the report prints them. A <c>decimal</c> is the paper's, and keeps the paper's digits.</summary>
internal static class Readable
{
    public const string Missing = "–";

    public static string Value(object? value) => value switch
    {
        null => Missing,
        Statistic statistic => Number(statistic.Value, Digits(statistic)),
        double number => Number(number),
        decimal printed => printed != 0 && Math.Abs(printed) < 0.01m ? Scientific((double)printed, "0.##")
            : printed.ToString($"N{printed.Scale}", CultureInfo.InvariantCulture),
        long or int => Invariant($"{value:N0}"),
        Enum member => Words(member),
        _ => Invariant($"{value}"),
    };

    /// <summary>Empty for a value that has no interval.</summary>
    public static string Interval(object? value) => value is Statistic { Low: { } low } statistic
        ? Range(low, statistic.High ?? double.PositiveInfinity, Digits(statistic))
        : "";

    /// <summary>The value, then its interval, for a sentence.</summary>
    public static string Of(Statistic? value) =>
        value is null ? "not measurable" : $"{Value(value)} {Interval(value)}".Trim();

    public static string Range(double low, double high, int digits = 3) =>
        $"[{Number(low, digits)}, {Number(high, digits)}]";

    public static string Percent(double share) => Invariant($"{100 * share:0} %");

    public static string Words(Enum member) =>
        System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(member.ToString()).Replace('-', ' ');

    public static string Number(double value, int digits = 3)
    {
        double size = Math.Abs(value);
        string text = double.IsPositiveInfinity(value) ? "∞"
            : double.IsInteger(value) ? Invariant($"{value + 0.0:N0}")
            : size < 0.01 ? Scientific(value, "0.00")
            : value.ToString(
                $"N{Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(size)))}", CultureInfo.InvariantCulture);
        return text.Replace('-', '−');
    }

    /// <summary>A fourth digit where the third would hide the interval.</summary>
    private static int Digits(Statistic statistic) =>
        statistic.High - statistic.Low < 0.008 * Math.Abs(statistic.Value) ? 4 : 3;

    private static string Scientific(double value, string mantissa)
    {
        string[] parts = value.ToString($"{mantissa}e0", CultureInfo.InvariantCulture).Split('e');
        var power = parts[1].Select(digit => digit == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0']);
        return $"{parts[0]}×10{string.Concat(power)}";
    }
}
