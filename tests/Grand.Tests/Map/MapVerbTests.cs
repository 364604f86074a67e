using System.Text.Json;
using System.Xml.Linq;
using Grand.Tests.Support;

namespace Grand.Tests.Map;

public sealed class MapVerbTests
{
    [Theory]
    [InlineData("--latency-weight 0,0.005 --ebn0 5,6.5")]
    [InlineData("--depth 3,16 --burst-length 2,9 --esn0 5")]
    [InlineData("--rate 0.75,0.85 --length 48,96 --code rlc:64,50,3")]
    [InlineData("--amplitude-scale 0.7,1.3 --ebn0 6,7 --channel random:2")]
    public void CellsAreExactlyThoseOfSeparateMatrixRuns(string axes)
    {
        const string Shared = "--packets 1000 --budget 2000 --seed 5 --backend cpu";
        var cells = Cells($"{axes} {Shared} --decoder-b sgrand");

        Assert.Equal(4, cells.Count);
        foreach (var cell in cells)
        {
            var points = GrandCli.Run(
                    $"matrix {Shared} --decoder orbgrand,hmm,sgrand --code {cell.GetProperty("code")} --format json",
                    $"--channel={cell.GetProperty("channel")}",
                    $"--ebn0={cell.GetProperty("ebn0_db")}",
                    $"--depth={cell.GetProperty("depth")}")
                .Succeeded().Json.GetProperty("points").EnumerateArray()
                .ToDictionary(point => $"{point.GetProperty("arm")} {point.GetProperty("decoder")}");
            foreach (var (stage, a, b) in new[] { ("before", "orbgrand", "orbgrand"), ("after", "hmm", "sgrand") })
            {
                var contest = cell.GetProperty(stage);
                foreach (string field in new[] { "packets", "block_errors" })
                {
                    Assert.Equal(Number(points[$"A {a}"], field), Number(contest, $"{field}_a"));
                    Assert.Equal(Number(points[$"B {b}"], field), Number(contest, $"{field}_b"));
                }

                double rate = Number(cell, "k") / Number(cell, "n"), depth = Number(cell, "depth");
                double rewardA = rate * (1 - Number(points[$"A {a}"], "bler"));
                double goodputB = rate * (1 - Number(points[$"B {b}"], "bler"));
                double rewardB = goodputB - (Number(cell, "latency_weight") * depth);
                Assert.Equal(rewardA, Number(contest, "reward_a"), 1e-12);
                Assert.Equal(rewardB, Number(contest, "reward_b"), 1e-12);
                Assert.Equal(rewardA - rewardB, Number(contest, "advantage"), 1e-12);
                Assert.Equal((goodputB - rewardA) / depth, Number(contest, "break_even"), 1e-12);
            }
        }
    }

    [Theory]
    [InlineData("--latency-weight 0:0.001:0.01 --ebn0 6,7", 2 * 3)]
    [InlineData("--latency-weight 0,0.01 --depth 2,4,8", 2 + 3)]
    [InlineData("--latency-weight 0,0.01 --depth 2,4,8 --decoder-b hmm", 2 + (2 * 3))]
    public void EachDistinctExperimentIsSimulatedOnce(string axes, int experiments) =>
        Assert.Equal(experiments, Number(Run($"{axes} --packets 16"), "experiments"));

    [Theory]
    [InlineData("", "latency-weight", "ebn0")]
    [InlineData("--depth 2,4", "latency-weight", "depth")]
    [InlineData("--depth 2,4 --latency-weight 0.001", "ebn0", "depth")]
    [InlineData("--esn0 4,5", "latency-weight", "esn0")]
    [InlineData("--x-axis burst-length --depth 2,4", "burst-length", "depth")]
    [InlineData("--y-axis Latency-Weight --amplitude-scale 1,2", "amplitude-scale", "latency-weight")]
    [InlineData("--x-axis length --y-axis rate", "length", "rate")]
    public void AxesFollowTheOptions(string options, string x, string y)
    {
        var config = Run($"{options} --packets 1 --budget 10").GetProperty("config");
        Assert.Equal((x, y), (config.GetProperty("x").GetString(), config.GetProperty("y").GetString()));
    }

    [Theory]
    [InlineData("--amplitude-scale 2", "bursts:2.2:4:100")]
    [InlineData("--burst-length 8", "bursts:1.1:8:200")]
    [InlineData("--burst-length 8 --keep-gaps", "bursts:1.1:8:100")]
    public void BurstsAreReshaped(string options, string channel)
    {
        var cell = Assert.Single(
            Cells($"--channel bursts:1.1:4:100 {options} --ebn0 6 --latency-weight 0 --packets 1"));
        Assert.Equal(channel, cell.GetProperty("channel").GetString());
    }

    [Fact]
    public void TheWinnerChangesAtTheBreakEvenWeightAndThePictureShowsIt()
    {
        using var folder = new TempFolder();
        const string Link = "--ebn0 6 --packets 2e4 --decoder orbgrand";
        var before = Cells($"{Link} --latency-weight 0")[0].GetProperty("before");

        var cells = Cells(
            $"{Link} --latency-weight 0,{before.GetProperty("break_even")},0.005 --plot", folder["map.svg"]);

        Assert.Equal(
            ["B", "undecided", "A"], cells.Select(cell => $"{cell.GetProperty("before").GetProperty("winner")}"));
        var drawn = XDocument.Load(folder["map.svg"]).Descendants().ToList();
        Assert.Equal(2, drawn.Count(element => element.Name.LocalName == "text" && element.Value.EndsWith('?')));

        // One stroke in each panel, and the legend's.
        Assert.Equal(3, drawn.Count(element => $"{element.Attribute("style")}".Contains("stroke-width:2.5")));
    }

    [Fact]
    public void CsvHasTheFieldsOfJson()
    {
        const string Options = "--ebn0 6 --latency-weight 0.001 --packets 500";
        var cell = Cells(Options)[0];
        string[] lines =
            GrandCli.Run($"map {Options} --code hamming:7,4 --format csv").Succeeded().Out.TrimEnd().Split('\n');

        var names = cell.EnumerateObject().SelectMany(field => field.Value.ValueKind == JsonValueKind.Object
            ? field.Value.EnumerateObject().Select(inner => $"{field.Name}_{inner.Name}")
            : [field.Name]);
        Assert.Equal(names, lines[0].Split(','));
        Assert.StartsWith("0.001,6,0.001,6,", Assert.Single(lines[1..]), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--depth 2,4 --ebn0 5,6 --rate 0.7,0.8", "two axes")]
    [InlineData("--x-axis depth --y-axis depth", "both depth")]
    [InlineData("--x-axis colour", "burst-length")]
    [InlineData("--depth 2.5", "--depth", "whole")]
    [InlineData("--ebn0 5 --x-axis esn0", "not both")]
    [InlineData("--rate 0.2,0.8", "--rate 0.2", "redundancy")]
    [InlineData("--rate 1", "--rate 1", "dimension")]
    [InlineData("--code bch:63,45 --x-axis length", "--length", "rlc")]
    [InlineData("--channel awgn --x-axis burst-length", "--burst-length", "no bursts")]
    [InlineData("--amplitude-scale 1,900", "--amplitude-scale 900", "amplitude")]
    [InlineData("--keep-gaps", "--burst-length")]
    [InlineData("--ebn0 0:0.01:9 --latency-weight 0:0.01:1", "cells")]
    [InlineData("--latency-weight -1", "--latency-weight")]
    public void BadInputIsRefused(string options, params string[] words) =>
        GrandCli.Run($"map {options}").Refused(words);

    [Fact]
    public void AFileIsKeptWithoutForceOrWithoutResults()
    {
        using var folder = new TempFolder();
        string path = folder.Write("map.json", "mine");

        GrandCli.Run("map --out", path).Refused("--force");
        var interrupted = GrandCli.Run(["map", "--force", "--out", path], new CancellationToken(canceled: true));

        Assert.Equal((130, "mine"), (interrupted.ExitCode, File.ReadAllText(path)));
    }

    private static JsonElement Run(string options, params string[] more) =>
        GrandCli.Run($"map --format json {options}", more).Succeeded().Json;

    private static List<JsonElement> Cells(string options, params string[] more) =>
        [.. Run(options, more).GetProperty("cells").EnumerateArray()];

    private static double Number(JsonElement element, string name) => element.GetProperty(name).GetDouble();
}
