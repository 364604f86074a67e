using System.Text.RegularExpressions;
using Grand.Cli.Charts;
using Grand.Engine.Link;

namespace Grand.Cli.Reproduce.Page;

/// <summary>A figure or a table. Each is saved as NAME.svg and NAME.csv.</summary>
/// <param name="Name">Within its phase.</param>
/// <param name="Caption">Text between backticks is code.</param>
internal abstract record Exhibit(string Name, string Caption)
{
    /// <summary>The heading, then the rows.</summary>
    public abstract IEnumerable<object?[]> Csv();

    public abstract string Svg();
}

/// <summary>A chart, and the numbers behind it.</summary>
internal sealed record Figure(string Name, string Caption, Chart Chart, IEnumerable<object?[]> Data)
    : Exhibit(Name, Caption)
{
    /// <summary>Small enough for its text to be read on a phone.</summary>
    public const int Width = 540, Height = 380;

    private readonly Lazy<string> _svg = new(Chart.ToSvg);

    public Figure(string name, string caption, LineChart chart)
        : this(name, caption, chart, chart.Lines
            .SelectMany(line => line.Points.Where(point => double.IsFinite(point.Y))
                .Select(point => new object?[] { line.Label, point.X, point.Y, point.Low, point.High }))
            .Prepend(["series", "x", "y", "y_low", "y_high"]))
    {
    }

    public Figure(string name, string caption, BarChart chart)
        : this(name, caption, chart, chart.Groups
            .SelectMany(group => group.Bars.Zip(chart.Categories, (bar, category) =>
                new object?[] { group.Label, category, bar.Value, bar.Low, bar.High }))
            .Prepend(["series", "category", "y", "y_low", "y_high"]))
    {
    }

    public override IEnumerable<object?[]> Csv() => Data;

    public override string Svg() => _svg.Value;
}

/// <summary>A table's column. In CSV, one with intervals becomes three.</summary>
internal readonly record struct Field(string Heading, bool HasInterval = false)
{
    /// <summary>The heading in snake case.</summary>
    public string Key => Regex.Replace(Regex.Replace(Heading.ToLowerInvariant(), "'s|[,/]", ""), "[ -]", "_");

    public static implicit operator Field(string heading) => new(heading);

    public static Field Interval(string heading) => new(heading, HasInterval: true);
}

/// <summary>Rows of anything that <see cref="Readable"/> prints.</summary>
internal sealed record Table(string Name, string Caption, IReadOnlyList<Field> Fields, IReadOnlyList<object?[]> Rows)
    : Exhibit(Name, Caption)
{
    /// <summary>The page shows it only on request.</summary>
    public bool Folded { get; init; }

    public bool IsText(int column) => Rows.All(row => row[column] is string or null);

    public override IEnumerable<object?[]> Csv() => Rows
        .Select(row => row.Zip(Fields, Cells).SelectMany(cells => cells).ToArray())
        .Prepend([.. Fields.SelectMany(field => field.HasInterval
            ? new[] { field.Key, $"{field.Key}_low", $"{field.Key}_high" }
            : [field.Key])]);

    public override string Svg() => TablePicture.Of(this);

    private static object?[] Cells(object? value, Field field) =>
        !field.HasInterval ? [value]
        : value is Statistic statistic ? [statistic.Value, statistic.Low, statistic.High]
        : [value, null, null];
}
