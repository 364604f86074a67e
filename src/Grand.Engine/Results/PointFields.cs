using Grand.Engine.Simulation;

namespace Grand.Engine.Results;

/// <summary>The fields of a point, which JSON and CSV share. New ones go at the end.</summary>
internal static class PointFields
{
    public static IReadOnlyList<(string Name, Func<CurvePoint, object?> Value)> All { get; } =
    [
        ("arm", point => point.Arm.ToString()),
        ("decoder", point => point.Decoder.Name),
        ("ebn0_db", point => point.EbN0),
        ("esn0_db", point => point.EsN0),
        ("packets", point => point.Packets),
        ("block_errors", point => point.BlockErrors),
        ("abandoned", point => point.Abandoned),
        ("undetected", point => point.Undetected),
        ("bit_errors", point => point.BitErrors),
        ("total_queries", point => point.TotalQueries),
        ("bler", point => point.Bler),
        ("bler_low", point => point.BlerLow),
        ("bler_high", point => point.BlerHigh),
        ("ber", point => point.Ber),
        ("mean_queries", point => point.MeanQueries),
        ("seconds", point => point.Seconds),
        ("stop", point => NameOf(point.Stop)),
        ("unproven", point => point.Unproven),
        ("error_squares", point => point.Tally.ErrorSquares),
        ("first_packet", point => point.Ranges[0].First),
        ("abandonment_bound", point => point.AbandonmentBound),
        ("normal_approximation", point => point.NormalApproximation),
    ];

    public static string NameOf(StopReason stop) => stop.ToString().ToLowerInvariant();
}
