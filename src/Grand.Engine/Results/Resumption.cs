using Grand.Engine.Simulation;
using static System.FormattableString;

namespace Grand.Engine.Results;

/// <summary>Decides whether a run may go on from a result file.</summary>
internal static class Resumption
{
    /// <summary>The stored result under the wanted settings, with every point that it had.</summary>
    /// <exception cref="BadInputException">
    /// The file is of another experiment. The message names the setting.
    /// </exception>
    public static RunResult Continue(string path, RunResult stored, RunResult wanted)
    {
        var (was, now) = (stored.Config, wanted.Config);
        if (was.Stream != now.Stream)
        {
            throw new BadInputException(Invariant(
                $"'{path}' has stream {was.Stream}, and this release {now.Stream}. It plots, but cannot be extended."));
        }

        if (Difference(was, now) is var (setting, inFile, given))
        {
            throw new BadInputException(
                $"'{path}' is another experiment: {setting} is {inFile} there, and {given} here.");
        }

        if (stored.Points.FirstOrDefault(point => !IsPrefix(point, now)) is { } broken)
        {
            throw new BadInputException(
                $"'{path}' has several seeds or gaps in {broken.Key}. Resume the files it was merged from.");
        }

        var idle = stored.Points.Select(point => point.IsFinished ? point : point.With(StopReason.Interrupted));
        return (wanted with { Config = now.Covering(was) }).With(idle);
    }

    /// <summary>Decoders and arms may be added. To drop one is more likely a wrong file name than a wish.</summary>
    private static (string, string, string)? Difference(RunConfig was, RunConfig now) =>
        was.Seed != now.Seed ? ("--seed", Invariant($"{was.Seed}"), Invariant($"{now.Seed}"))
        : was.Difference(now) is { } difference ? difference
        : was.Decoders.Except(now.Decoders).Any()
            ? ("--decoder", string.Join(',', was.Decoders), string.Join(',', now.Decoders))
        : was.Arms.Except(now.Arms).Any() ? ("--arm", string.Join(',', was.Arms), string.Join(',', now.Arms))
        : was.Shard != now.Shard
            ? ("--shard", was.Shard?.ToString() ?? "not given", now.Shard?.ToString() ?? "not given")
        : was.Shard is not null && was.Packets != now.Packets
            ? ("--packets, which places the shard,", Invariant($"{was.Packets}"), Invariant($"{now.Packets}"))
        : null;

    private static bool IsPrefix(CurvePoint point, RunConfig config)
    {
        int depth = config.Shape.DepthOf(point.Arm);
        long first = config.Shard?.Of(StopRule.BlocksFor(config.Packets, depth)).First ?? 0;
        return point.Ranges is [var only] && only.Seed == config.Seed && only.First == first * depth;
    }
}
