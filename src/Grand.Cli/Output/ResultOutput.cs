using Grand.Cli.Commands;
using Grand.Engine.Decoding;
using Grand.Engine.Results;
using Grand.Engine.Simulation;
using static System.FormattableString;

namespace Grand.Cli.Output;

/// <summary>The points of a curve or matrix as a table, JSON or CSV.</summary>
internal static class ResultOutput
{
    private static readonly PointColumn[] Columns =
    [
        new(Column.Text("Arm"), point => point.Arm.ToString()),
        new(Column.Text("Decoder"), point => point.Decoder.Name),
        new("Eb/N0", point => Invariant($"{point.EbN0:0.00##}")),
        new("Es/N0", point => Invariant($"{point.EsN0:0.00}")) { Live = false },
        new("Packets", point => PlainText.Count(point.Packets)),
        new("Errors", point => PlainText.Count(point.BlockErrors)),
        new("Undetected", point => PlainText.Count(point.Undetected)) { Live = false },
        new("Unproven", point => PlainText.Count(point.Unproven)) { Live = false, Applies = SearchesCodewords },
        new("BLER", point => PlainText.Rate(point.Bler)),
        new("95% low", point => PlainText.Rate(point.BlerLow)),
        new("95% high", point => PlainText.Rate(point.BlerHigh)),
        new("BER", point => PlainText.Rate(point.Ber)) { Live = false },
        new("Queries", point => point.MeanQueries < 1000 ? Invariant(
            $"{point.MeanQueries:0.0}") : Invariant($"{point.MeanQueries:N0}")),
        Theory("Aband. bound", point => point.AbandonmentBound),
        Theory("Normal approx.", point => point.NormalApproximation),
        new("Time", point => PlainText.Duration(point.Seconds)),
        new(Column.Text("Stop"), point => PointFields.NameOf(point.Stop)),
    ];

    /// <summary>The experiment in one line, with the (n, k) that was understood.</summary>
    public static string Describe(RunConfig config)
    {
        ulong[] seeds = [.. config.Merged.Select(run => run.Seed).DefaultIfEmpty(config.Seed).Distinct()];
        return Invariant(
            $"Code {config.Code}, (n, k) = ({config.Shape.N}, {config.Shape.K}); channel {config.Channel.Name}; ")
            + $"budget {PlainText.Count(config.Shape.Budget)}; "
            + (config.Arms.Contains(Arm.B) ? Invariant($"depth {config.Shape.Depth}; ") : "")
            + (seeds is [var seed] ? Invariant($"seed {seed}") : Invariant($"{seeds.Length} seeds"))
            + (config.Shard is null ? "" : $"; shard {config.Shard}");
    }

    public static void Write(Invocation invocation, OutputFormat format, RunResult result)
    {
        if (format == OutputFormat.Json)
        {
            invocation.Out.BaseStream.Write(ResultWriter.ToBytes(result));
        }
        else if (format == OutputFormat.Csv)
        {
            var csv = new CsvWriter(invocation.Out);
            csv.Row(PointFields.All.Select(field => field.Name));
            foreach (var point in result.Points)
            {
                csv.Row(PointFields.All.Select(field => field.Value(point)));
            }
        }
        else
        {
            invocation.Out.WriteLine();
            Table(result.Points, Columns).Write(invocation.Out);
        }

        invocation.Out.Flush();
        if (result.Config.Keys.Count() - result.Points.Count is var absent and > 0)
        {
            invocation.Note(
                Invariant($"{absent} of the {absent + result.Points.Count} points have no packets, and are left out."));
        }
    }

    /// <summary>The columns that fit a terminal of ordinary width.</summary>
    public static TextTable LiveTable(IReadOnlyList<CurvePoint> points) =>
        Table(points, Columns.Where(column => column.Live));

    private static TextTable Table(IReadOnlyList<CurvePoint> points, IEnumerable<PointColumn> columns)
    {
        var shown = columns.Where(column => column.Applies is null || points.Any(column.Applies)).ToList();
        var table = new TextTable([.. shown.Select(column => column.Heading)]);
        foreach (var point in points)
        {
            table.Add(shown.Select(column => column.Applies?.Invoke(point) == false ? "-" : column.Cell(point)));
        }

        return table;
    }

    private static bool SearchesCodewords(CurvePoint point) =>
        point.Decoder.Order is QueryOrder.Codewords or QueryOrder.RescoredCodewords;

    private static PointColumn Theory(string heading, Func<CurvePoint, double?> rate) =>
        new(heading, point => PlainText.Rate(rate(point)!.Value))
        {
            Live = false,
            Applies = point => rate(point) is not null,
        };

    private sealed record PointColumn(Column Heading, Func<CurvePoint, string> Cell)
    {
        public bool Live { get; init; } = true;

        /// <summary>The points for which the column means something; all if null.</summary>
        public Func<CurvePoint, bool>? Applies { get; init; }
    }
}
