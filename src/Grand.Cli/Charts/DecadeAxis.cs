using OxyPlot;
using OxyPlot.Axes;
using static System.FormattableString;

namespace Grand.Cli.Charts;

/// <summary>A logarithmic axis over whole decades, with labels at powers of ten only.</summary>
internal sealed class DecadeAxis : LogarithmicAxis
{
    private readonly int _bottom;
    private readonly int _top;

    /// <summary>Spans 10^<paramref name="bottom"/> to 10^<paramref name="top"/>.</summary>
    public DecadeAxis(double bottom, double top)
    {
        (_bottom, _top) = ((int)Math.Max(-300, bottom), (int)Math.Clamp(top, -299, 300));
        (Minimum, Maximum) = (Math.Pow(10, _bottom), Math.Pow(10, _top));
        (MinorGridlineStyle, MinorGridlineColor) = (LineStyle.Solid, OxyColor.FromRgb(240, 240, 240));
        LabelFormatter = value => Math.Round(Math.Log10(value)) is var power and not 0 ? Invariant($"1e{power}") : "1";
    }

    public override void GetTickValues(
        out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
    {
        int stride = 1 + ((_top - _bottom) / 14);
        var decades = Enumerable.Range(_bottom, _top - _bottom + 1).Where(decade => (_top - decade) % stride == 0);
        majorLabelValues = majorTickValues = [.. decades.Select(decade => Math.Pow(10, decade))];
        minorTickValues = stride > 1
            ? []
            : [.. majorTickValues.SkipLast(1)
                .SelectMany(power => Enumerable.Range(2, 8).Select(digit => digit * power))];
    }
}
