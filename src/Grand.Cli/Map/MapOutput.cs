using System.Globalization;
using System.Text.Json;
using Grand.Cli.Commands;
using Grand.Cli.Output;
using Grand.Engine.Link;
using Grand.Engine.Results;
using static System.FormattableString;

namespace Grand.Cli.Map;

/// <summary>A map as a table, JSON or CSV.</summary>
internal static class MapOutput
{
    /// <summary>What is the same in every cell, in one line.</summary>
    public static string Describe(MapSettings settings) => string.Join("; ",
    [
        settings.Link.Code.Name,
        settings.Link.Channel.Name,
        .. settings.Fixed.Select(each => Invariant($"{each.Parameter.Name} {each.Value}")),
        $"budget {PlainText.Count(settings.Link.Budget)}",
        Invariant($"seed {settings.Link.Seed}"),
    ]);

    public static byte[] ToJson(Survey survey, string? matrix, string backend, IReadOnlyList<string> command) =>
        Envelope.ToBytes("map", json => WriteConfig(json, survey.Settings, matrix, backend), json =>
        {
            json.WriteValues("command", command);
            json.WriteNumber("experiments", survey.ExperimentCount);
            json.WriteStartArray("cells");
            foreach (var cell in survey.Cells)
            {
                json.WriteStartObject();
                json.WriteFields(MapFields.OfSite, cell.Site);
                foreach (var (name, contest) in MapFields.Stages)
                {
                    json.WriteStartObject(name);
                    json.WriteFields(MapFields.OfContest, contest(cell));
                    json.WriteEndObject();
                }

                json.WriteEndObject();
            }

            json.WriteEndArray();
        });

    public static void Write(Invocation invocation, OutputFormat format, Survey survey, Func<byte[]> json)
    {
        var cells = survey.Cells;
        if (format == OutputFormat.Json)
        {
            invocation.Out.BaseStream.Write(json());
        }
        else if (format == OutputFormat.Csv)
        {
            MapFields.Rows(cells).ToList().ForEach(new CsvWriter(invocation.Out).Row);
        }
        else
        {
            foreach (var (title, contest) in MapChart.Stages(survey.Settings))
            {
                invocation.Out.WriteLine();
                invocation.Out.WriteLine(title);
                Table(survey.Settings, cells, contest).Write(invocation.Out);
            }
        }

        invocation.Out.Flush();
        if (cells.Count < survey.CellCount)
        {
            invocation.Note(Invariant(
                $"{survey.CellCount - cells.Count} of the {survey.CellCount} cells are unfinished, and are left out."));
        }
    }

    private static TextTable Table(MapSettings settings, IReadOnlyList<MapCell> cells, Func<MapCell, Contest> stage)
    {
        static string Interval(Statistic value, int places) => string.Format(
            CultureInfo.InvariantCulture,
            $"{{0:F{places}}} [{{1:F{places}}}, {{2:F{places}}}]",
            value.Value,
            value.Low,
            value.High);

        var table = new TextTable(
            settings.Y.Parameter.Label,
            settings.X.Parameter.Label,
            "Reward A",
            "Reward B",
            "A - B [95 %]",
            "Break-even weight [95 %]",
            Column.Text("Earns more"));
        foreach (var (site, contest) in cells.Select(cell => (cell.Site, stage(cell))))
        {
            table.Add(
                MapChart.Name(site.Y),
                MapChart.Name(site.X),
                Invariant($"{contest.RewardA.Value:0.0000}"),
                Invariant($"{contest.RewardB.Value:0.0000}"),
                Interval(contest.Advantage, 4),
                Interval(contest.BreakEven, 5),
                MapFields.NameOfWinner(contest));
        }

        return table;
    }

    private static void WriteConfig(Utf8JsonWriter json, MapSettings settings, string? matrix, string backend)
    {
        var link = settings.Link;
        json.WriteCode(link.Code);
        json.WriteString("matrix", matrix);
        json.WriteChannel(link.Channel);
        json.WriteNumber("seed", link.Seed);
        foreach (var (name, axis) in new[] { ("x", settings.X), ("y", settings.Y) })
        {
            json.WriteString(name, axis.Parameter.Name);
            json.WriteValues($"{name}_values", axis.Values);
        }

        json.WriteStartObject("fixed");
        foreach (var (parameter, value) in settings.Fixed)
        {
            json.WriteNumber(parameter.Name, value);
        }

        json.WriteEndObject();
        json.WriteBoolean("keep_gaps", settings.KeepGaps);
        json.WriteString("decoder", settings.DecoderA.Name);
        json.WriteString("decoder_b", settings.DecoderB.Name);
        json.WriteNumber("budget", link.Budget);
        json.WriteNumber("errors", link.Errors);
        json.WriteNumber("packets", link.Packets);
        json.WriteString("search", Options.Names.Of(link.Search));
        json.WriteString("backend", backend);
    }
}
