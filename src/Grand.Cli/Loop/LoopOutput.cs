using System.Globalization;
using Grand.Cli.Commands;
using Grand.Cli.Options;
using Grand.Cli.Output;
using Grand.Engine.Learning;
using Grand.Engine.Link;
using Grand.Engine.Results.Loop;
using static System.FormattableString;

namespace Grand.Cli.Loop;

/// <summary>A closed loop's result on standard output.</summary>
internal static class LoopOutput
{
    public static string DescribeChannel(LoopConfig config)
    {
        var settings = config.Settings;
        string change = settings.Change switch
        {
            null => "",
            { Drift: 0 } to => Invariant($", switching to {to.To} at packet {to.At}"),
            var to => Invariant($", drifting to {to.To} from packet {to.At} to {to.End}"),
        };
        return Invariant($"channel {settings.Channel}{change}; Eb/N0 {settings.EbN0:0.###} dB");
    }

    public static string DescribeLoop(LoopConfig config)
    {
        var settings = config.Settings;
        string runs = config.Runs == 1 ? "1 run" : $"{PlainText.Count(config.Runs)} runs";
        string packets = settings.Packets == 1 ? "1 packet" : $"{PlainText.Count(settings.Packets)} packets";
        return $"Policy {Names.Of(settings.Policy)}, learner {Names.Of(settings.Learner)}, "
            + $"gating {Names.Of(settings.Gating)}, decoder {settings.Decoder}; "
            + Invariant($"{runs} of {packets} from seed {config.Seed}");
    }

    /// <summary>The finished runs or, failing any, what there is of the others.</summary>
    public static IReadOnlyList<LoopRun> Shown(LoopDocument document) =>
        document.Runs is [_, ..] runs ? runs : document.UnfinishedRuns;

    public static void Write(Invocation invocation, OutputFormat format, LoopDocument document, bool periods)
    {
        if (format == OutputFormat.Json)
        {
            invocation.Out.Flush();
            document.Write(invocation.Out.BaseStream);
            return;
        }

        var runs = Shown(document);
        if (document.Runs.Count < document.Config.Runs)
        {
            invocation.Heading(format, document.Runs.Count > 0 || runs.Count == 0
                ? Invariant($"{document.Runs.Count} of {document.Config.Runs} runs finished.")
                : Invariant($"No run finished. These are the periods so far of {runs.Count} of them."));
        }

        if (format == OutputFormat.Csv)
        {
            var csv = new CsvWriter(invocation.Out);
            foreach (var row in periods ? PeriodRows(runs) : RunRows(runs))
            {
                csv.Row(row);
            }
        }
        else if (runs.Count > 0)
        {
            foreach (var table in LoopTables.Of(document.Config, runs, periods, invocation.Width))
            {
                invocation.Out.WriteLine();
                table.Write(invocation.Out);
            }
        }

        invocation.Out.Flush();
    }

    private static IEnumerable<object?[]> RunRows(IEnumerable<LoopRun> runs) => runs
        .Select(run => (object?[])
        [
            run.Seed, run.ConfidencePacket, run.TransitionDelay, run.MeanReward, run.Regret,
            run.RecoveryPackets, run.EstimateRecoveryPackets,
            .. LoopRunJson.CountValues(run.Before), .. LoopRunJson.CountValues(run.After), .. Estimate(run.Periods[^1]),
        ])
        .Prepend(
        [
            "seed", "confidence_packet", "transition_delay", "mean_reward", "regret",
            "recovery_packets", "estimate_recovery_packets",
            .. LoopRunJson.CountNames.Select(name => $"before_{name}"),
            .. LoopRunJson.CountNames.Select(name => $"after_{name}"),
            .. EstimateNames(),
        ]);

    private static IEnumerable<object?[]> PeriodRows(IEnumerable<LoopRun> runs) => runs
        .SelectMany(run => run.Periods.Select(period => (object?[])
        [
            run.Seed, period.EndPacket, .. LoopRunJson.CountValues(period.Counts),
            period.Regret, period.Adopted, period.FeedbackBytes, .. Estimate(period),
        ]))
        .Prepend(
        [
            "seed", "end_packet", .. LoopRunJson.CountNames,
            "regret", "adopted", "feedback_bytes", .. EstimateNames()
        ]);

    private static string[] EstimateNames() =>
        ["confidence", "hausdorff", "sigma", "amplitudes", "duty_cycles", "on_lengths"];

    private static object?[] Estimate(PeriodRecord period)
    {
        string List(Func<Atom, double> of) =>
            string.Join(' ', period.Estimate.Atoms.Select(atom => of(atom).ToString(CultureInfo.InvariantCulture)));
        return
        [
            period.Estimate.Confidence, period.Hausdorff, period.Estimate.Sigma,
            List(atom => atom.Amplitude), List(atom => atom.DutyCycle), List(atom => atom.OnLength),
        ];
    }
}
