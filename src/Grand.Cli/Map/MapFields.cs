using Grand.Engine.Channels;
using Grand.Engine.Link;
using Grand.Engine.Simulation;

namespace Grand.Cli.Map;

/// <summary>
/// A map's fields, which JSON and CSV share. CSV puts <c>before_</c> or <c>after_</c> before a contest's.
/// </summary>
internal static class MapFields
{
    public static IReadOnlyList<(string Name, Func<MapSite, object?> Value)> OfSite { get; } =
    [
        ("x", site => site.X),
        ("y", site => site.Y),
        ("latency_weight", site => site.LatencyWeight),
        ("ebn0_db", site => site.Link.EbN0[0]),
        ("esn0_db", site => Math.Round(Snr.EsN0(site.Link.EbN0[0], site.Link.Code.Rate), 12) + 0.0),
        ("depth", site => (long)site.Link.Depth),
        ("code", site => site.Link.Code.Name),
        ("n", site => (long)site.Link.Code.N),
        ("k", site => (long)site.Link.Code.K),
        ("h_hash", site => site.Link.Code.Hash),
        ("channel", site => site.Link.Channel.Name),
    ];

    public static IReadOnlyList<(string Name, Func<Contest, object?> Value)> OfContest { get; } =
    [
        ("winner", NameOfWinner),
        .. Interval("advantage", contest => contest.Advantage),
        .. Interval("break_even", contest => contest.BreakEven),
        .. Interval("reward_a", contest => contest.RewardA),
        .. Interval("reward_b", contest => contest.RewardB),
        .. Counts("a", contest => contest.A),
        .. Counts("b", contest => contest.B),
    ];

    public static IReadOnlyList<(string Name, Func<MapCell, Contest> Contest)> Stages { get; } =
        [("before", cell => cell.Before), ("after", cell => cell.After)];

    public static string NameOfWinner(Contest contest) => contest.Winner?.ToString() ?? "undecided";

    /// <summary>The heading, then a row for each cell.</summary>
    public static IEnumerable<object?[]> Rows(IEnumerable<MapCell> cells) => cells
        .Select(cell => (object?[])
        [
            .. OfSite.Select(field => field.Value(cell.Site)),
            .. Stages.SelectMany(stage => OfContest.Select(field => field.Value(stage.Contest(cell)))),
        ])
        .Prepend(
        [
            .. OfSite.Select(field => field.Name),
            .. Stages.SelectMany(stage => OfContest.Select(field => $"{stage.Name}_{field.Name}")),
        ]);

    private static (string, Func<Contest, object?>)[] Interval(string name, Func<Contest, Statistic> of) =>
    [
        (name, contest => of(contest).Value),
        ($"{name}_low", contest => of(contest).Low),
        ($"{name}_high", contest => of(contest).High),
    ];

    private static (string, Func<Contest, object?>)[] Counts(string arm, Func<Contest, CurvePoint> of) =>
    [
        ($"packets_{arm}", contest => of(contest).Packets),
        ($"block_errors_{arm}", contest => of(contest).BlockErrors),
        ($"bler_{arm}", contest => of(contest).Bler),
    ];
}
