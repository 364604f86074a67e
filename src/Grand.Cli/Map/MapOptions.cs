using CommandLine;
using Grand.Cli.Commands;
using Grand.Cli.Options;
using Grand.Engine;
using Grand.Engine.Simulation;
using static System.FormattableString;

namespace Grand.Cli.Map;

/// <summary>
/// The parameters of a map. One with several values is an axis, and so is one that --x-axis or --y-axis names.
/// </summary>
internal sealed class MapOptions : IOptionGroup
{
    [Option("x-axis", MetaValue = "depth", HelpText =
        "The parameter across: one of the next eight options. Default: one given several values, else latency-weight.")]
    public string? X { get; set; }

    [Option("y-axis", MetaValue = "burst-length", HelpText =
        "The parameter up. Default: another given several values, else ebn0.")]
    public string? Y { get; set; }

    [Option("latency-weight", MetaValue = "0:0.001:0.01", HelpText =
        "The reward that a packet loses for each packet of delay. Default: 0.005, or 0:0.0005:0.0055 as an axis.")]
    public string? LatencyWeight { get; set; }

    [Option("ebn0", MetaValue = "4:1:8", HelpText = "Eb/N0 in dB. Default: 6, or 3:0.5:8.5 as an axis.")]
    public string? EbN0 { get; set; }

    [Option("esn0", MetaValue = "5", HelpText = "Es/N0 in dB, in place of --ebn0. Default: 2:0.5:7.5 as an axis.")]
    public string? EsN0 { get; set; }

    [Option("depth", MetaValue = "4,8,16", HelpText =
        "Packets in an interleaver block of arm B. Default: 16, or 2,4,8,16,32,64 as an axis.")]
    public string? Depth { get; set; }

    [Option("rate", MetaValue = "0.7,0.8,0.9", HelpText =
        "k/n of a random linear code, to the nearest k. Default: that of --code, or 0.75:0.025:0.9 as an axis.")]
    public string? Rate { get; set; }

    [Option("length", MetaValue = "64,128", HelpText =
        "n of a random linear code. Default: that of --code, or 64:32:256 as an axis.")]
    public string? Length { get; set; }

    [Option("amplitude-scale", MetaValue = "0.5,1,2", HelpText =
        "Multiplies every interferer's amplitude. Default: 1, or 0.25:0.25:2 as an axis.")]
    public string? AmplitudeScale { get; set; }

    [Option("burst-length", MetaValue = "2:2:16", HelpText =
        "Every ON length, at the same duty cycle. Default: those of --channel, or 1,2,4,8,16,32 as an axis.")]
    public string? BurstLength { get; set; }

    [Option("keep-gaps", HelpText = "--burst-length keeps each mean OFF length, so longer bursts cover more symbols.")]
    public bool KeepGaps { get; set; }

    public MapSettings Read(CurveSettings link)
    {
        string?[] texts = [LatencyWeight, EbN0, EsN0, Depth, Rate, Length, AmplitudeScale, BurstLength];
        var given = MapParameter.All.Zip(texts).Where(pair => pair.Second is not null)
            .ToDictionary(pair => pair.First, pair => Values(pair.First, pair.Second!));
        var (x, y) = Axes(given);
        MapParameter[] used = [x, y, .. given.Keys];
        if (used.Contains(MapParameter.EsN0) && used.Contains(MapParameter.EbN0))
        {
            throw new BadInputException("Give --ebn0 or --esn0, not both.");
        }

        if (KeepGaps && !used.Contains(MapParameter.BurstLength))
        {
            throw new BadInputException("--keep-gaps needs --burst-length.");
        }

        MapAxis Axis(MapParameter each) => new(each, given.GetValueOrDefault(each) ?? Values(each, each.DefaultSweep));
        return new MapSettings(link, Axis(x), Axis(y))
        {
            KeepGaps = KeepGaps,
            Given = given.Where(pair => pair.Key != x && pair.Key != y)
                .ToDictionary(pair => pair.Key, pair => pair.Value[0]),
        };
    }

    private static double[] Values(MapParameter parameter, string text)
    {
        double[] values = [.. Numbers.Range(parameter.Option, text, parameter.Least, parameter.Most).Order()];
        return parameter.IsWhole && Array.FindIndex(values, value => !double.IsInteger(value)) is >= 0 and var at
            ? throw new BadInputException(
                Invariant($"{parameter.Option} has {values[at]}, which is not a whole number."))
            : values;
    }

    private static MapParameter? Named(string option, string? name) => name is null
        ? null
        : MapParameter.All.FirstOrDefault(each => each.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
            ?? throw new BadInputException(
                $"{option} has '{name}', but must be one of "
                + $"{string.Join(", ", MapParameter.All.Select(each => each.Name))}.");

    private (MapParameter X, MapParameter Y) Axes(Dictionary<MapParameter, double[]> given)
    {
        var (x, y) = (Named("--x-axis", X), Named("--y-axis", Y));
        if (x is not null && x == y)
        {
            throw new BadInputException($"--x-axis and --y-axis are both {x.Name}.");
        }

        var swept = MapParameter.All.Where(each => each == x || each == y || given.GetValueOrDefault(each)?.Length > 1)
            .ToList();
        if (swept.Count > 2)
        {
            throw new BadInputException(
                $"{string.Join(", ", swept.Select(each => each.Option))} are all swept, but a map has two axes.");
        }

        // A spare axis goes to the latency weight or the SNR, and last to one that the user has pinned to a value.
        bool symbolSnr = given.ContainsKey(MapParameter.EsN0) || swept.Contains(MapParameter.EsN0);
        MapParameter[] spare = [MapParameter.LatencyWeight, symbolSnr ? MapParameter.EsN0 : MapParameter.EbN0];
        var axes = swept.Union(spare.OrderBy(given.ContainsKey)).Take(2).ToList();
        var free = MapParameter.All.Where(each => axes.Contains(each) && each != x && each != y).ToList();
        return (x ?? free[0], y ?? free[^1]);
    }
}
