using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Grand.Cli.Charts;

/// <summary>A bar's height, with an error bar if it has both ends. NaN leaves a gap.</summary>
internal readonly record struct Bar(double Value, double? Low = null, double? High = null);

/// <summary>Bars of one colour, one for each category.</summary>
internal sealed record BarGroup(string Label, IReadOnlyList<Bar> Bars);

/// <summary>Upright bars, side by side within each category.</summary>
internal sealed class BarChart : Chart
{
    public bool LogY { get; init; }

    public List<string> Categories { get; init; } = [];

    public List<BarGroup> Groups { get; init; } = [];

    protected override void Draw(PlotModel model)
    {
        var values = Groups.SelectMany(group => group.Bars)
            .SelectMany(
                bar => new[] { bar.Value, 0.9 * (bar.Low is > 0 and var low ? low : bar.Value), bar.High ?? 0 });
        var y = ValueAxis(AxisPosition.Left, YLabel, LogY, values);
        y.Minimum = LogY ? y.Minimum : values.Where(double.IsFinite).Append(0).Min();
        model.Axes.Add(NamedAxis(AxisPosition.Bottom, XLabel, Categories));
        model.Axes.Add(y);

        double floor = LogY ? y.Minimum : 0;
        double width = 0.8 / Groups.Count;
        var whiskers = new LineSeries { Color = OxyColors.Black, StrokeThickness = 1.2 };
        foreach (var (index, group) in Groups.Index())
        {
            var series =
                new RectangleBarSeries { Title = Literal(group.Label), FillColor = Colour(index), StrokeThickness = 0 };
            foreach (var (category, bar) in group.Bars.Index().Where(entry => double.IsFinite(entry.Item.Value)))
            {
                double left = category - 0.4 + (index * width);
                series.Items.Add(
                    new RectangleBarItem(left, floor, left + (0.94 * width), Math.Max(y.Minimum, bar.Value)));
                if (bar is { Low: { } low, High: { } high })
                {
                    whiskers.Points.AddRange(Whisker(left + (0.47 * width), width / 8, Math.Max(y.Minimum, low), high));
                }
            }

            model.Series.Add(series);
        }

        model.Series.Add(whiskers);
    }

    private static DataPoint[] Whisker(double x, double cap, double low, double high) =>
    [
        new(x - cap, low), new(x + cap, low), new(x, low), new(x, high), new(x - cap, high), new(x + cap, high),
        DataPoint.Undefined,
    ];
}
