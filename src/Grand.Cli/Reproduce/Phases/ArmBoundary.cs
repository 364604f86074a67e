using Grand.Cli.Map;
using Grand.Cli.Options;
using Grand.Cli.Reproduce.Evidence;
using Grand.Cli.Reproduce.Page;
using Grand.Engine.Decoding;
using Grand.Engine.Simulation;
using static Grand.Cli.Reproduce.Page.Readable;

namespace Grand.Cli.Reproduce.Phases;

/// <summary>The map of when interleaving pays, over latency weight and Eb/N0.</summary>
internal static class ArmBoundary
{
    public static void Add(Lab lab, Section section)
    {
        static MapAxis Axis(MapParameter each, string values) =>
            new(each, Numbers.Range(each.Option, values, each.Least, each.Most));
        var survey = lab.Map(new MapSettings(
            lab.Link with { Packets = lab.Scaled(4e4, 400) },
            Axis(MapParameter.LatencyWeight, MapParameter.LatencyWeight.DefaultSweep),
            Axis(MapParameter.EbN0, "4:0.5:8"))
        {
            DecoderB = Decoder.Hmm,
        });
        var cells = survey.Cells;
        var atPapersWeight =
            cells.Where(cell => cell.Site.LatencyWeight == MapParameter.LatencyWeight.Default).ToList();

        // Both stages between them hold the paper's own pairing after learning.
        (string Name, Func<MapCell, Contest> Contest)[] receivers =
        [
            ("orbgrand on both", cell => cell.Before),
            ("hmm on A only", cell => cell.After with { B = cell.Before.B }),
            ("hmm on both", cell => cell.After),
        ];
        string Wins((string Name, Func<MapCell, Contest> Contest) receiver) =>
            $"{Value(cells.Count(cell => receiver.Contest(cell).Winner == Arm.B))} with {receiver.Name}";

        section.Parts.Add(new Part(
            "When interleaving pays",
            "Each cell sets the arms' rewards against each other, with the true channel standing for a learned one. Of "
            + $"the {Value(cells.Count)} cells, arm B clearly wins {string.Join(", ", receivers.Select(Wins))}. The "
            + "paper's receiver ends with `hmm` on arm A only, and its latency weight is 0.005.",
            new Figure(
                "map",
                "Arm A's advantage. A grey cell's 95 % interval holds 0.",
                MapChart.Of(survey),
                MapFields.Rows(cells)),
            new Table(
                "break-even",
                "The latency weight below which interleaving pays. Where it is negative, interleaving never does.",
                ["Eb/N0, dB", .. receivers.Select(receiver => Field.Interval(receiver.Name))],
                [.. atPapersWeight.Select(cell =>
                    (object?[])[(decimal)cell.Site.Y,
                        .. receivers.Select(receiver => receiver.Contest(cell).BreakEven)])])));
        section.Claims.Add(Claim.Below(
            (decimal)lab.Loop.LatencyWeight,
            "At the paper's latency weight, interleaving pays nowhere on the map.",
            "Highest break-even weight",
            atPapersWeight.SelectMany(cell => receivers.Select(each => each.Contest(cell).BreakEven))
                .MaxBy(weight => weight.High)));
    }
}
