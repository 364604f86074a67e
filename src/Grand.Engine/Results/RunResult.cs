using Grand.Engine.Simulation;

namespace Grand.Engine.Results;

/// <summary>What a curve, a matrix or a merge gives: the contents of a result file.</summary>
/// <param name="Verb">The verb that made it.</param>
/// <param name="Config">What was simulated.</param>
/// <param name="Points">The points that hold at least one packet.</param>
internal sealed record RunResult(string Verb, RunConfig Config, IReadOnlyList<CurvePoint> Points)
{
    /// <summary>The arguments of the latest command that wrote it.</summary>
    public IReadOnlyList<string> Command { get; init; } = [];

    /// <summary>
    /// This result with other points, put in the config's order. Of two with one key, the first stays.
    /// </summary>
    public RunResult With(IEnumerable<CurvePoint> points)
    {
        var byKey = points.DistinctBy(point => point.Key).ToDictionary(point => point.Key);
        return this with { Points = [.. Config.Keys.Select(byKey.GetValueOrDefault).OfType<CurvePoint>()] };
    }
}
