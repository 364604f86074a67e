using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Grand.Cli.Charts;

/// <summary>A cell's value, and the text on it. NaN is grey.</summary>
internal readonly record struct HeatCell(double Value, string Text = "");

/// <summary>A grid of signed values: blue above 0, orange below, and deeper with size.</summary>
internal sealed class HeatMap : Chart
{
    public List<string> Columns { get; init; } = [];

    /// <summary>From the bottom up.</summary>
    public List<string> Rows { get; init; } = [];

    /// <summary>The cell at a column and a row.</summary>
    public required Func<int, int, HeatCell> Cell { get; init; }

    /// <summary>What the legend calls a value above 0.</summary>
    public string PositiveLabel { get; init; } = "";

    /// <summary>What the legend calls a value below 0.</summary>
    public string NegativeLabel { get; init; } = "";

    protected override void Draw(PlotModel model)
    {
        model.Axes.Add(NamedAxis(AxisPosition.Bottom, XLabel, Columns));
        model.Axes.Add(NamedAxis(AxisPosition.Left, YLabel, Rows));
        model.Series.Add(
            new RectangleBarSeries { Title = Literal(PositiveLabel), FillColor = Colour(0), StrokeThickness = 0 });
        model.Series.Add(
            new RectangleBarSeries { Title = Literal(NegativeLabel), FillColor = Colour(1), StrokeThickness = 0 });

        var cells = Columns.SelectMany((_, x) => Rows.Select((_, y) => (X: x, Y: y, Cell: Cell(x, y)))).ToList();
        double scale = cells.Select(at => Math.Abs(at.Cell.Value)).Where(double.IsFinite).Append(double.Epsilon).Max();
        foreach (var (x, y, cell) in cells)
        {
            double depth = Math.Min(1, Math.Abs(cell.Value) / scale);
            model.Annotations.Add(new RectangleAnnotation
            {
                MinimumX = x - 0.5,
                MaximumX = x + 0.5,
                MinimumY = y - 0.5,
                MaximumY = y + 0.5,
                Fill = double.IsNaN(depth)
                    ? OxyColors.LightGray
                    : OxyColor.Interpolate(OxyColors.White, Colour(cell.Value > 0 ? 0 : 1), depth),
                Stroke = OxyColors.White,
                StrokeThickness = 1,
                Text = Literal(cell.Text ?? ""),
                TextColor = depth > 0.7 ? OxyColors.White : OxyColors.Black,
                FontSize = 11,
            });
        }
    }
}
