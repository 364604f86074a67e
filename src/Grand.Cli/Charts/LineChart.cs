using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Grand.Cli.Charts;

/// <summary>A value, with an error bar if it has both ends.</summary>
internal readonly record struct ChartPoint(double X, double Y, double? Low = null, double? High = null);

/// <summary>One line. With an empty label it stays out of the legend.</summary>
internal sealed record ChartLine(string Label, IReadOnlyList<ChartPoint> Points)
{
    public bool Markers { get; init; } = true;

    public bool Dashed { get; init; }

    /// <summary>Without it, the markers stand alone.</summary>
    public bool Joined { get; init; } = true;

    /// <summary>Shows the intervals as one shaded band, for points too many to have a bar each.</summary>
    public bool Band { get; init; }

    /// <summary>Its place in the palette; by default its place among the lines.</summary>
    public int? Colour { get; init; }

    /// <summary>A guide, such as a bound, is cut off at the edges instead of stretching the vertical axis.</summary>
    public bool IsGuide { get; init; }
}

/// <summary>
/// Lines with error bars. A logarithmic axis has no place for 0, so such a point is drawn as the top of its error bar
/// with an arrow down.
/// </summary>
internal sealed class LineChart : Chart
{
    private static readonly MarkerType[] Shapes =
        [MarkerType.Circle, MarkerType.Square, MarkerType.Diamond, MarkerType.Triangle, MarkerType.Star];

    public bool LogX { get; init; }

    public bool LogY { get; init; }

    /// <summary>The ends of the vertical axis; from the data if null.</summary>
    public (double Least, double Most)? YRange { get; init; }

    public List<ChartLine> Lines { get; init; } = [];

    /// <summary>Labelled vertical rules.</summary>
    public List<(double X, string Label)> Events { get; init; } = [];

    protected override void Draw(PlotModel model)
    {
        var points = Lines.Where(line => !line.IsGuide).SelectMany(line => line.Points).ToList();
        var x = ValueAxis(AxisPosition.Bottom, XLabel, LogX, points.Select(point => point.X));
        var y = ValueAxis(AxisPosition.Left, YLabel, LogY, points.SelectMany(Extent));
        if (YRange is { } range)
        {
            (y.Minimum, y.Maximum) = range;
        }

        if (!LogX && points.Count > 0 && points.TrueForAll(point => point.X == points[0].X))
        {
            (x.Minimum, x.Maximum) = (points[0].X - 1, points[0].X + 1);
        }

        model.Axes.Add(x);
        model.Axes.Add(y);
        foreach (var (index, line) in Lines.Index())
        {
            if (line.Band)
            {
                model.Series.Add(Band(line, line.Colour ?? index, LogY ? y.Minimum : double.MinValue));
            }

            model.Series.Add(Series(line, line.Colour ?? index));
        }

        foreach (var (at, label) in Events)
        {
            model.Annotations.Add(new LineAnnotation
            {
                Type = LineAnnotationType.Vertical,
                X = at,
                Text = Literal(label),
                Color = OxyColors.DimGray,
                LineStyle = LineStyle.Dash,
            });
        }
    }

    private static AreaSeries Band(ChartLine line, int index, double floor)
    {
        var band = new AreaSeries { Color = OxyColors.Transparent, Fill = OxyColor.FromAColor(50, Colour(index)) };
        foreach (var point in line.Points)
        {
            if (point is { Low: { } low, High: { } high })
            {
                band.Points.Add(new DataPoint(point.X, Math.Max(low, floor)));
                band.Points2.Add(new DataPoint(point.X, Math.Max(high, floor)));
            }
        }

        return band;
    }

    /// <summary>An upper limit needs room below it for its arrow.</summary>
    private double[] Extent(ChartPoint point) =>
        [point.Y, point.High ?? point.Y, LogY && point.Y <= 0 ? (point.High ?? 0) / 2 : point.Low ?? point.Y];

    private ErrorBarSeries Series(ChartLine line, int index)
    {
        var placed = line.Points.Where(point => double.IsFinite(point.X) && (!LogX || point.X > 0)).ToList();
        var series = new ErrorBarSeries(line.Band ? [] : placed, LogY)
        {
            Title = Literal(line.Label),
            Color = Colour(index),
            StrokeThickness = line.IsGuide ? 1.3 : 1.8,
            LineStyle = !line.Joined ? LineStyle.None : line.Dashed ? LineStyle.Dash : LineStyle.Solid,
            MarkerType = line.Markers ? Shapes[index % Shapes.Length] : MarkerType.None,
            MarkerSize = 3.5,
            MarkerFill = line.Dashed ? OxyColors.White : Colour(index),
            MarkerStroke = Colour(index),
        };
        series.Points.AddRange(placed.Select(point =>
            double.IsFinite(point.Y) && (!LogY || point.Y > 0)
                ? new DataPoint(point.X, point.Y)
                : DataPoint.Undefined));
        return series;
    }

    /// <summary>OxyPlot's own error bars are symmetric, which an interval on a small probability is not.</summary>
    private sealed class ErrorBarSeries(List<ChartPoint> points, bool log) : LineSeries
    {
        public override void Render(IRenderContext rc)
        {
            var segments = new List<ScreenPoint>();
            foreach (var point in points)
            {
                if (point is not { Low: { } low, High: { } high } || (log && high <= 0))
                {
                    continue;
                }

                bool limit = log && point.Y <= 0;
                var top = this.Transform(point.X, high);
                var foot = limit
                    ? top + new ScreenVector(0, 14)
                    : this.Transform(point.X, Math.Max(low, YAxis.ActualMinimum));
                ScreenVector left = new(-4, limit ? -5 : 0), right = new(4, limit ? -5 : 0), cap = new(4, 0);
                segments.AddRange([top - cap, top + cap, top, foot, foot, foot + left, foot, foot + right]);
            }

            rc.DrawLineSegments(segments, ActualColor, 1.2, EdgeRenderingMode.PreferGeometricAccuracy);
            base.Render(rc);
        }

        /// <summary>An upper limit is not among the line's points, yet must be in view.</summary>
        protected override void UpdateAxisMaxMin()
        {
            base.UpdateAxisMaxMin();
            foreach (var point in points)
            {
                XAxis.Include(point.X);
                YAxis.Include(point.High ?? double.NaN);
                YAxis.Include(point.Low ?? double.NaN);
            }
        }
    }
}
