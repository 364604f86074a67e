using Grand.Engine.Backends;
using Grand.Engine.Decoding;
using Grand.Engine.Simulation;

namespace Grand.Cli.Map;

/// <summary>A finished cell: the arms' contest before the receiver knows the channel, and after.</summary>
internal sealed record MapCell(MapSite Site, Contest Before, Contest After);

/// <summary>Simulates a map. Cells that need the same experiment share one simulation of it.</summary>
internal sealed class Survey
{
    private readonly List<CurveSettings> _experiments = [];
    private readonly List<(MapSite Site, int[] Experiments)> _sites = [];
    private readonly List<CurvePoint> _points = [];

    /// <exception cref="Engine.BadInputException">Some cell cannot be simulated.</exception>
    public Survey(MapSettings settings)
    {
        Settings = settings;
        (Arm Arm, Decoder Decoder)[] receivers =
        [
            (Arm.A, Decoder.Orbgrand), (Arm.B, Decoder.Orbgrand),
            (Arm.A, settings.DecoderA), (Arm.B, settings.DecoderB),
        ];
        var known = new Dictionary<object, int>();
        foreach (var site in settings.Sites())
        {
            _sites.Add((site, [.. receivers.Select(receiver => Find(site.Link, receiver.Arm, receiver.Decoder))]));
        }

        int Find(CurveSettings link, Arm arm, Decoder decoder)
        {
            var identity = (link.Code, link.Channel.Name, link.EbN0[0], link.Shape.DepthOf(arm), arm, decoder);
            if (known.TryAdd(identity, _experiments.Count))
            {
                _experiments.Add(link with { Arms = [arm], Decoders = [decoder] });
            }

            return known[identity];
        }
    }

    public MapSettings Settings { get; }

    public IEnumerable<Experiment> Experiments => _experiments.SelectMany(link => link.Experiments);

    public int CellCount => _sites.Count;

    public int ExperimentCount => _experiments.Count;

    /// <summary>The cells whose experiments have all ended, row by row from the bottom.</summary>
    public IReadOnlyList<MapCell> Cells =>
    [
        .. from each in _sites
           where each.Experiments.Max() < _points.Count
           let points = Array.ConvertAll(each.Experiments, index => _points[index])
           let weight = each.Site.LatencyWeight
           select new MapCell(each.Site, new(points[0], points[1], weight), new(points[2], points[3], weight)),
    ];

    /// <summary>
    /// Runs what is left. <paramref name="progress"/> gets the experiments done, with a part of the next.
    /// </summary>
    /// <exception cref="OperationCanceledException">
    /// It was interrupted; <see cref="Cells"/> has what was finished.
    /// </exception>
    public void Run(IBackend backend, Action<double> progress, CancellationToken cancel)
    {
        while (_points.Count < _experiments.Count)
        {
            var sweep = new Sweep(_experiments[_points.Count])
            {
                Progress = state => progress(_points.Count + state.Fraction),
            };
            sweep.Run(backend, cancel);
            _points.Add(sweep.Points.Single());
        }
    }
}
