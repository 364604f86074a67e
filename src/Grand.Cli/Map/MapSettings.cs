using Grand.Engine;
using Grand.Engine.Channels;
using Grand.Engine.Codes;
using Grand.Engine.Decoding;
using Grand.Engine.Simulation;
using static System.FormattableString;

namespace Grand.Cli.Map;

/// <summary>A place on a map, and what to simulate there.</summary>
/// <param name="X">The value across.</param>
/// <param name="Y">The value up.</param>
/// <param name="LatencyWeight">cℓ, which enters the reward and no simulation.</param>
/// <param name="Link">The code, channel, depth and single Eb/N0, as <c>grand matrix</c> would take them.</param>
internal sealed record MapSite(double X, double Y, double LatencyWeight, CurveSettings Link);

/// <summary>Everything that decides a map. The defaults are the paper's.</summary>
/// <param name="Link">The code, channel, budget, stop rules and seed, before any parameter changes them.</param>
/// <param name="X">The axis across.</param>
/// <param name="Y">The axis up.</param>
internal sealed record MapSettings(CurveSettings Link, MapAxis X, MapAxis Y)
{
    public const int MostCells = 10_000;

    /// <summary>Parameters that are set, but not swept.</summary>
    public IReadOnlyDictionary<MapParameter, double> Given { get; init; } = new Dictionary<MapParameter, double>();

    /// <summary>The parameters that have one value in every cell, be it given or the paper's.</summary>
    public IEnumerable<(MapParameter Parameter, double Value)> Fixed =>
        from each in MapParameter.All
        where each != X.Parameter && each != Y.Parameter && (each != MapParameter.EbN0 || !UsesEsN0)
        where Given.ContainsKey(each) || each.Default is not null
        select (each, Given.GetValueOrDefault(each, each.Default ?? 0));

    /// <summary>Arm A's decoder once the channel is known. Until then both arms use ORBGRAND.</summary>
    public Decoder DecoderA { get; init; } = Decoder.Hmm;

    public Decoder DecoderB { get; init; } = Decoder.Orbgrand;

    /// <summary>A new burst length keeps each interferer's mean OFF length, rather than its duty cycle.</summary>
    public bool KeepGaps { get; init; }

    private bool UsesEsN0 => Given.Keys.Append(X.Parameter).Append(Y.Parameter).Contains(MapParameter.EsN0);

    /// <summary>Every cell's site, row by row from the bottom.</summary>
    /// <exception cref="BadInputException">Some cell cannot be simulated.</exception>
    public IReadOnlyList<MapSite> Sites()
    {
        Limits.Require("The number of cells", X.Values.Count * Y.Values.Count, 1, MostCells);

        // Backends know a code by reference, so cells of one size share theirs.
        var codes = new Dictionary<(int N, int K), LinearCode> { [(Link.Code.N, Link.Code.K)] = Link.Code };
        return [.. Y.Values.SelectMany(y => X.Values.Select(x => SiteAt(x, y, codes)))];
    }

    private MapSite SiteAt(double x, double y, Dictionary<(int N, int K), LinearCode> codes)
    {
        var values = Fixed.Append((X.Parameter, x)).Append((Y.Parameter, y)).ToDictionary();
        double? Value(MapParameter parameter) => values.TryGetValue(parameter, out double value) ? value : null;

        try
        {
            int n = (int?)Value(MapParameter.Length) ?? Link.Code.N;
            int k = (int)Math.Round(n * (Value(MapParameter.Rate) ?? Link.Code.Rate), MidpointRounding.AwayFromZero);
            var code = codes.GetValueOrDefault((n, k)) ?? (codes[(n, k)] = Resized(n, k));
            var link = Link with
            {
                Code = code,
                Channel = Reshaped(Value(MapParameter.AmplitudeScale), (int?)Value(MapParameter.BurstLength)),
                Depth = (int)values[MapParameter.Depth],
                EbN0 = [Value(MapParameter.EbN0) ?? Snr.EbN0(values[MapParameter.EsN0], code.Rate)],
            };
            link.Check();
            return new MapSite(x, y, values[MapParameter.LatencyWeight], link);
        }
        catch (BadInputException e)
        {
            var causes = values.Where(pair => pair.Key.Default is null)
                .Select(pair => Invariant($"{pair.Key.Option} {pair.Value}"));
            throw new BadInputException($"{string.Join(' ', causes)}: {e.Message}", e);
        }
    }

    /// <summary>Only a random linear code comes in every size. It keeps its seed.</summary>
    private LinearCode Resized(int n, int k) => Link.Code.Name.Split(':', ',') is ["rlc", _, _, .. var seed]
        ? CodeSpecification.Parse(string.Join(',', [Invariant($"rlc:{n},{k}"), .. seed]))
        : throw new BadInputException(
            $"Only an rlc code can change its rate or length, and --code is {Link.Code.Name}.");

    /// <summary>The channel's name is a specification that gives the same interferers again.</summary>
    private Channel Reshaped(double? scale, int? onLength)
    {
        if (scale is null && onLength is null)
        {
            return Link.Channel;
        }

        if (Link.Channel.Interferers.Count == 0)
        {
            throw new BadInputException($"The channel {Link.Channel.Name} has no bursts to change.");
        }

        return Channel.Parse("bursts:" + string.Join(',', Link.Channel.Interferers.Select(source =>
        {
            int on = onLength ?? source.OnLength;
            double off = KeepGaps ? source.MeanOff : source.MeanOff * on / source.OnLength;
            return Invariant($"{source.Amplitude * (scale ?? 1):G15}:{on}:{off:G15}");
        })));
    }
}
