using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Grand.Cli.Charts;

/// <summary>
/// A cell's value, and the text on it. NaN leaves it blank, and an undecided cell is grey and marked.
/// </summary>
internal readonly record struct HeatCell(double Value, string Text = "", bool Undecided = false);

/// <summary>One grid. <paramref name="Cell"/> takes a column and a row.</summary>
internal sealed record HeatPanel(string Title, Func<int, int, HeatCell> Cell);

/// <summary>
/// Grids of signed values on one scale, one above another: blue above 0, orange below, and deeper with size. A line
/// runs between cells of opposite sign.
/// </summary>
internal sealed class HeatMap : Chart
{
    /// <summary>The share of a panel's height that its title takes.</summary>
    private const double TitleShare = 0.1;

    private static readonly OxyColor UndecidedFill = OxyColor.FromRgb(205, 205, 205);

    public List<string> Columns { get; init; } = [];

    /// <summary>From the bottom up.</summary>
    public List<string> Rows { get; init; } = [];

    /// <summary>From the top down.</summary>
    public List<HeatPanel> Panels { get; init; } = [];

    /// <summary>What the legend calls a value above 0.</summary>
    public string PositiveLabel { get; init; } = "";

    /// <summary>What the legend calls a value below 0.</summary>
    public string NegativeLabel { get; init; } = "";

    private double CellWidth => (Width - 90.0) / Columns.Count;

    private double CellHeight => (Height - 150.0) * (1 - TitleShare) / Panels.Count / Rows.Count;

    private IEnumerable<(int X, int Y)> Places => Columns.SelectMany((_, x) => Rows.Select((_, y) => (x, y)));

    protected override void Draw(PlotModel model)
    {
        var across = NamedAxis(AxisPosition.Bottom, XLabel, Columns);
        across.MajorStep = Math.Ceiling(((7.5 * Columns.Max(name => name.Length)) + 4) / CellWidth);
        model.Axes.Add(across);
        model.PlotAreaBorderThickness = new OxyThickness(0);
        (string, OxyColor)[] keys =
            [(PositiveLabel, Colour(0)), (NegativeLabel, Colour(1)), ("? undecided", UndecidedFill)];
        foreach (var (label, fill) in keys)
        {
            model.Series.Add(new RectangleBarSeries { Title = Literal(label), FillColor = fill, StrokeThickness = 0 });
        }

        model.Series.Add(new LineSeries { Title = "boundary", Color = OxyColors.Black, StrokeThickness = 2.5 });
        double scale = Panels.SelectMany(panel => Places.Select(at => Math.Abs(panel.Cell(at.X, at.Y).Value)))
            .Where(double.IsFinite).Append(double.Epsilon).Max();
        foreach (var (index, panel) in Panels.Index())
        {
            var up = NamedAxis(AxisPosition.Left, YLabel, Rows);
            up.Key = $"panel {index}";
            up.MajorStep = Math.Ceiling(16 / CellHeight);
            up.StartPosition = 1 - ((index + 1.0) / Panels.Count);
            up.EndPosition = 1 - ((index + TitleShare) / Panels.Count);
            model.Axes.Add(up);

            Annotation[] marks =
            [
                .. Places.Select(at => Tile(at.X, at.Y, panel.Cell(at.X, at.Y), scale)),
                .. Places.SelectMany(at => Boundary(panel, at.X, at.Y)),
                Heading(panel),
            ];
            foreach (var mark in marks)
            {
                (mark.YAxisKey, mark.ClipByYAxis) = (up.Key, false);
                model.Annotations.Add(mark);
            }
        }
    }

    private TextAnnotation Heading(HeatPanel panel) => new()
    {
        Text = Literal(panel.Title),
        TextPosition = new DataPoint(-0.5, Rows.Count - 0.5),
        TextHorizontalAlignment = HorizontalAlignment.Left,
        TextVerticalAlignment = VerticalAlignment.Bottom,
        FontWeight = FontWeights.Bold,
        Offset = new ScreenVector(0, -4),
        StrokeThickness = 0,
    };

    private RectangleAnnotation Tile(int x, int y, HeatCell cell, double scale)
    {
        // The root keeps the small values near the boundary from all looking white.
        double depth = cell.Undecided ? 0 : Math.Sqrt(Math.Abs(cell.Value) / scale);
        string text = (cell.Text ?? "") + (cell.Undecided ? "?" : "");
        bool fits = CellWidth >= 6 * text.Length && CellHeight >= 12;
        return new RectangleAnnotation
        {
            MinimumX = x - 0.5,
            MaximumX = x + 0.5,
            MinimumY = y - 0.5,
            MaximumY = y + 0.5,
            Fill = double.IsNaN(cell.Value) ? OxyColors.White
                : cell.Undecided ? UndecidedFill
                : OxyColor.Interpolate(OxyColors.White, Colour(cell.Value > 0 ? 0 : 1), depth),
            Stroke = OxyColors.White,
            StrokeThickness = Math.Min(1, Math.Min(CellWidth, CellHeight) / 16),
            Text = Literal(fits ? text : cell.Undecided && Math.Min(CellWidth, CellHeight) >= 9 ? "?" : ""),
            TextColor = depth > 0.75 ? OxyColors.White : OxyColors.Black,
            FontSize = 11,
        };
    }

    /// <summary>The cell's right and upper edges, where the neighbour has the other sign.</summary>
    private IEnumerable<PolylineAnnotation> Boundary(HeatPanel panel, int x, int y)
    {
        foreach (var (right, up) in new[] { (1, 0), (0, 1) })
        {
            if (x + right < Columns.Count && y + up < Rows.Count
                && (panel.Cell(x, y).Value, panel.Cell(x + right, y + up).Value) is ( < 0, >= 0) or ( >= 0, < 0))
            {
                yield return new PolylineAnnotation
                {
                    Points = { new DataPoint(x + 0.5, y + 0.5), new DataPoint(x + 0.5 - up, y + 0.5 - right) },
                    Color = OxyColors.Black,
                    LineStyle = LineStyle.Solid,
                    StrokeThickness = 2.5,
                };
            }
        }
    }
}
