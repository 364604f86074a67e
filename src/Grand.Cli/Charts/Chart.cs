using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Xml.Linq;
using Grand.Cli.Output;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;

namespace Grand.Cli.Charts;

/// <summary>A picture in SVG. Every label may be a user's text.</summary>
internal abstract class Chart
{
    /// <summary>Marks a file as ours, and so as safe to draw again.</summary>
    public const string Signature = "data-generator=\"grand\"";

    /// <summary>Okabe and Ito's colours, which readers with any common colour blindness can tell apart.</summary>
    private static readonly string[] Palette =
        ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999"];

    public string Title { get; init; } = "";

    public string Subtitle { get; init; } = "";

    public string XLabel { get; init; } = "";

    public string YLabel { get; init; } = "";

    public int Width { get; init; } = 820;

    public int Height { get; init; } = 520;

    /// <summary>One <c>svg</c> element, which serves as a file and inside an HTML page alike.</summary>
    public string ToSvg()
    {
        var model = new PlotModel
        {
            Title = Literal(Title, Width / 10),
            Subtitle = Literal(Subtitle, Width / 7),
            TitleFontSize = 15,
            SubtitleFontSize = 12,
            DefaultFont = "Arial",
            DefaultFontSize = 13,
            Background = OxyColors.White,
            PlotAreaBorderColor = OxyColors.Gray,
            Culture = CultureInfo.InvariantCulture,
            Padding = new OxyThickness(12, 10, 20, 10),
        };
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomLeft,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendSymbolLength = 28,
            LegendLineSpacing = 4,
            LegendFontSize = 12,
        });
        Draw(model);

        // The legend takes its room from the plot, so a long one makes the picture taller.
        int legendWidth =
            model.Series.Sum(series => string.IsNullOrEmpty(series.Title) ? 0 : 60 + (8 * series.Title.Length));
        int height = Height + (24 * (legendWidth / Width));
        return Finish(SvgExporter.ExportToString(model, Width, height, isDocument: true, new RoomyText()), height);
    }

    protected static OxyColor Colour(int index) => OxyColor.Parse(Palette[index % Palette.Length]);

    /// <summary>OxyPlot reads <c>^{</c> and <c>_{</c> as markup; a zero-width space keeps them literal.</summary>
    protected static string? Literal(string text, int longest = 100)
    {
        string line = PlainText.OneLine(text.Length > longest ? $"{text[..(longest - 1)]}…" : text);
        return line.Length == 0
            ? null
            : line.Replace("^{", "^\u200B{", StringComparison.Ordinal).Replace(
                "_{", "_\u200B{", StringComparison.Ordinal);
    }

    /// <summary>An axis with a grid. A logarithmic one spans whole decades around the positive values.</summary>
    protected static Axis ValueAxis(AxisPosition position, string label, bool log, IEnumerable<double> values)
    {
        Axis axis = new LinearAxis { MinimumPadding = 0.03, MaximumPadding = 0.03 };
        if (log)
        {
            double[] shown = [.. values.Where(value => value > 0 && double.IsFinite(value)).DefaultIfEmpty(1)];
            double top = Math.Ceiling(Math.Log10(shown.Max()));
            double bottom = Math.Min(top - 1, Math.Floor(Math.Log10(shown.Min())));
            axis = new DecadeAxis(bottom, top);
        }

        (axis.Position, axis.Title, axis.AxisTitleDistance) = (position, Literal(label), 10);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, OxyColor.FromRgb(215, 215, 215));
        axis.TicklineColor = OxyColors.Gray;
        return axis;
    }

    /// <summary>An axis with a name at each of 0, 1, 2, …</summary>
    protected static LinearAxis NamedAxis(AxisPosition position, string label, IReadOnlyList<string> names) => new()
    {
        Position = position,
        Title = Literal(label),
        AxisTitleDistance = 10,
        Minimum = -0.5,
        Maximum = Math.Max(1, names.Count) - 0.5,
        MajorStep = 1 + (names.Count / 21),
        TickStyle = TickStyle.None,
        LabelFormatter = at => Literal(names.ElementAtOrDefault((int)Math.Round(at)) ?? "", 40) ?? "",
    };

    protected abstract void Draw(PlotModel model);

    /// <summary>Makes the picture scale, and gives its clip paths names that no other picture on a page has.</summary>
    private string Finish(string document, int height)
    {
        var svg = XDocument.Parse(document.TrimStart('\uFEFF')).Root!;
        string prefix = $"c{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(document)), 0, 4)}-";
        foreach (var attribute in svg.Descendants().Attributes())
        {
            attribute.Value = attribute.Name.LocalName switch
            {
                "id" => prefix + attribute.Value,
                "clip-path" => attribute.Value.Replace("#", $"#{prefix}", StringComparison.Ordinal),
                "font-family" => "Arial, Helvetica, sans-serif",
                _ => attribute.Value,
            };
        }

        svg.SetAttributeValue("viewBox", FormattableString.Invariant($"0 0 {Width} {height}"));
        svg.SetAttributeValue("role", "img");
        svg.SetAttributeValue("data-generator", "grand");
        svg.AddFirst(new XElement(svg.Name.Namespace + "title", PlainText.OneLine(Title)));
        return $"{svg}\n";
    }

    /// <summary>Measures text generously, since a reader without Arial gets a wider font.</summary>
#pragma warning disable CS0618 // It is the measurer that OxyPlot's SVG export itself falls back on.
    private sealed class RoomyText() : PdfRenderContext(1, 1, OxyColors.White)
#pragma warning restore CS0618
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(fontSize * (text ?? "").Sum(letter => letter > '\u2E80' ? 1 : 0.6), 1.25 * fontSize);
    }
}
