using System.Text.Json;
using Grand.Engine.Link;
using static System.FormattableString;

namespace Grand.Engine.Results.Loop;

/// <summary>
/// The result of <c>grand loop</c> as it grows, and its JSON. Any thread may add a run or take a copy.
/// </summary>
internal sealed class LoopDocument(LoopConfig config, IReadOnlyList<string> command)
{
    private const string Verb = "loop";

    /// <summary>Room for the most periods, each with eight interferers and their errors.</summary>
    private const int MostBytes = 500 << 20;

    private readonly Lock _lock = new();

    // A run's JSON is made once, since checkpoints write it again and again.
    private readonly SortedDictionary<ulong, (LoopRun Run, byte[] Json)> _finished = [];
    private readonly SortedDictionary<ulong, (LoopRun Run, byte[] Json)> _unfinished = [];

    public LoopConfig Config { get; set; } = config;

    /// <summary>By seed.</summary>
    public IReadOnlyList<LoopRun> Runs => [.. Copy(_finished).Select(each => each.Run)];

    /// <summary>Runs that were cut short. They count in no summary, and resuming starts them again.</summary>
    public IReadOnlyList<LoopRun> UnfinishedRuns => [.. Copy(_unfinished).Select(each => each.Run)];

    /// <summary>The numbers, from 0, of the runs still to do.</summary>
    public IReadOnlyList<int> Missing =>
        [.. Enumerable.Range(0, Config.Runs).Except(Runs.Select(run => (int)(run.Seed - Config.Seed)))];

    /// <summary>
    /// Takes over the runs of a result file. One that has more runs than are asked for keeps them all.
    /// </summary>
    /// <exception cref="BadInputException">The file is damaged, or of another experiment.</exception>
    public void Resume(string path)
    {
        string text = ResultText.Read(path, MostBytes);
        string? difference;
        try
        {
            difference = Load(JsonField.Parse(text));
        }
        catch (BadInputException e)
        {
            throw new BadInputException($"'{path}' is not a usable result file: {e.Message}", e);
        }

        if (difference is not null)
        {
            throw new BadInputException($"'{path}' is another experiment: {difference}.");
        }
    }

    /// <summary>Keeps a run, finished or not. Of two attempts at one run, the longer stays.</summary>
    public void Add(LoopRun run)
    {
        var entry = (run, LoopRunJson.ToBytes(run));
        long packets = run.Periods[^1].EndPacket;
        lock (_lock)
        {
            if (packets >= Config.Settings.Packets)
            {
                _finished[run.Seed] = entry;
                _unfinished.Remove(run.Seed);
            }
            else if (!_unfinished.TryGetValue(run.Seed, out var old) || old.Run.Periods[^1].EndPacket < packets)
            {
                _unfinished[run.Seed] = entry;
            }
        }
    }

    public byte[] ToBytes() => Envelope.ToBytes(Verb, Config.Write, WriteBody);

    public void Write(Stream stream) => Envelope.Write(stream, Verb, Config.Write, WriteBody);

    private string? Load(JsonField root)
    {
        if (root["format"].Count(1) is var format and > Envelope.Format)
        {
            throw new BadInputException(Invariant($"it has format {format}, which needs a later release of grand."));
        }

        if (root["verb"].Text() is var verb and not Verb)
        {
            return $"it comes from '{verb}', not from '{Verb}'";
        }

        if (Config.Difference(root["config"]) is { } difference)
        {
            return difference;
        }

        int runs = (int)root["config"]["runs"].Count(1, LoopSettings.MostPeriods);
        var seen = new HashSet<ulong>();
        foreach (var field in root["runs"].Items().Concat(root.Optional("unfinished_runs")?.Items() ?? []))
        {
            var run = LoopRunJson.Read(field);
            Add(run.Seed - Config.Seed < (ulong)runs && seen.Add(run.Seed)
                ? run
                : throw field.Wrong("is there twice, or is not among the config's runs"));
            Config = Config with { Runs = Math.Max(Config.Runs, (int)(run.Seed - Config.Seed) + 1) };
        }

        return null;
    }

    private void WriteBody(Utf8JsonWriter json)
    {
        (LoopRun Run, byte[] Json)[] finished, unfinished;
        lock (_lock)
        {
            (finished, unfinished) = (Copy(_finished), Copy(_unfinished));
        }

        json.WriteStartArray("command");
        command.ToList().ForEach(json.WriteStringValue);
        json.WriteEndArray();
        WriteSummary(json, new LoopSummary([.. finished.Select(each => each.Run)]));
        WriteRuns(json, "runs", finished);
        if (unfinished.Length > 0)
        {
            WriteRuns(json, "unfinished_runs", unfinished);
        }
    }

    private void WriteSummary(Utf8JsonWriter json, LoopSummary summary)
    {
        json.WriteStartObject("summary");
        json.WriteNumber("runs", summary.Runs);
        json.WriteNumber("switched_runs", summary.SwitchedRuns);
        WriteStatistic(json, "confidence_packet", summary.ConfidencePacket);
        WriteStatistic(json, "transition_delay", summary.TransitionDelay);
        WriteStatistic(json, "mean_reward", summary.MeanReward);
        WriteStatistic(json, "regret", summary.Regret);
        WriteStatistic(json, "final_interferers", summary.FinalCount);
        WriteStatistic(json, "final_hausdorff", summary.FinalHausdorff);
        WriteStatistic(json, "feedback_bytes", summary.FeedbackBytes);
        WriteStatistic(json, "recovery_packets", summary.RecoveryPackets);
        WriteStatistic(json, "estimate_recovery_packets", summary.EstimateRecoveryPackets);
        var stretches = new[] { ("before", summary.Before), ("after", summary.After), ("whole", summary.Whole) };
        foreach (var (name, stretch) in stretches)
        {
            json.WriteStartObject(name);
            LoopRunJson.WriteCounts(json, stretch.Total);
            WriteStatistic(json, "bler", stretch.Bler);
            WriteStatistic(json, "arm_a_bler", stretch.ArmABler);
            WriteStatistic(json, "arm_b_bler", stretch.ArmBBler);
            WriteStatistic(json, "arm_a_packet_share", stretch.ArmAPacketShare);
            WriteStatistic(json, "arm_a_decision_share", stretch.ArmADecisionShare);
            json.WriteEndObject();
        }

        json.WriteStartObject("airtime_seconds");
        json.WriteNumber("packet", Config.Airtime(1));
        json.WriteNumber("interleaver_block", Config.Airtime(Config.Settings.Depth));
        json.WriteNumber("feedback_period", Config.Airtime(Config.Settings.Period));
        json.WriteNumberOrNull("confidence_switch", summary.ConfidencePacket?.Value * Config.Airtime(1));
        json.WriteNumberOrNull("transition_delay", summary.TransitionDelay?.Value * Config.Airtime(1));
        json.WriteEndObject();
        json.WriteEndObject();
    }

    private static void WriteStatistic(Utf8JsonWriter json, string name, Statistic? statistic)
    {
        json.WriteNumberOrNull(name, statistic?.Value);
        json.WriteNumberOrNull($"{name}_low", statistic?.Low);
        json.WriteNumberOrNull($"{name}_high", statistic?.High);
    }

    private static void WriteRuns(Utf8JsonWriter json, string name, (LoopRun Run, byte[] Json)[] runs)
    {
        json.WriteStartArray(name);
        foreach (var (_, bytes) in runs)
        {
            json.WriteRawValue(bytes, skipInputValidation: true);
            json.Flush();
        }

        json.WriteEndArray();
    }

    private (LoopRun Run, byte[] Json)[] Copy(SortedDictionary<ulong, (LoopRun, byte[])> runs)
    {
        lock (_lock)
        {
            return [.. runs.Values];
        }
    }
}
