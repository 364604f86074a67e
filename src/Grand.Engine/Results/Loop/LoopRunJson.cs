using System.Text;
using System.Text.Json;
using Grand.Engine.Learning;
using Grand.Engine.Link;

namespace Grand.Engine.Results.Loop;

/// <summary>One element of <c>runs[]</c>. Reading and writing it again gives the same bytes.</summary>
internal static class LoopRunJson
{
    private static readonly (string Values, string Errors, Func<Atom, double> Of)[] AtomFields =
    [
        ("amplitudes", "amplitude_errors", atom => atom.Amplitude),
        ("duty_cycles", "duty_cycle_errors", atom => atom.DutyCycle),
        ("on_lengths", "on_length_errors", atom => atom.OnLength),
    ];

    /// <summary>The names of a <see cref="Counts"/>' fields, in JSON and in CSV.</summary>
    public static IReadOnlyList<string> CountNames { get; } =
        ["packets", "block_errors", "arm_a_packets", "arm_a_errors", "decisions", "arm_a_decisions"];

    public static long[] CountValues(Counts counts) =>
        [counts.Packets, counts.BlockErrors, counts.ArmAPackets, counts.ArmAErrors, counts.Decisions,
            counts.ArmADecisions];

    /// <summary>
    /// One line for the run and one for each period, which halves the size of a file beside full indenting.
    /// </summary>
    public static byte[] ToBytes(LoopRun run) => Line("\n    ", json =>
    {
        json.WriteNumber("seed", run.Seed);
        json.WriteNumberOrNull("confidence_packet", run.ConfidencePacket);
        json.WriteNumberOrNull("transition_delay", run.TransitionDelay);
        json.WriteNumber("mean_reward", run.MeanReward);
        json.WriteNumber("regret", run.Regret);
        json.WriteNumberOrNull("recovery_packets", run.RecoveryPackets);
        json.WriteNumberOrNull("estimate_recovery_packets", run.EstimateRecoveryPackets);
        foreach (var (name, counts) in new[] { ("before", run.Before), ("after", run.After) })
        {
            json.WriteStartObject(name);
            WriteCounts(json, counts);
            json.WriteEndObject();
        }

        json.WriteInterferers("interferers", run.Interferers);
        if (run.ChangedInterferers is { } changed)
        {
            json.WriteInterferers("changed_interferers", changed);
        }

        json.WriteStartArray("periods");
        foreach (var period in run.Periods)
        {
            json.WriteRawValue(Line("\n      ", line => WritePeriod(line, period)), skipInputValidation: true);
        }

        json.WriteEndArray();
    });

    public static LoopRun Read(byte[] bytes) => Read(JsonField.Parse(Encoding.UTF8.GetString(bytes)));

    /// <exception cref="BadInputException">The run is damaged.</exception>
    public static LoopRun Read(JsonField run)
    {
        long? confidence = run.Optional("confidence_packet")?.Count();
        var periods = new List<PeriodRecord>();
        foreach (var period in run["periods"].Items())
        {
            periods.Add(ReadPeriod(period, periods.Count > 0 ? periods[^1].EndPacket : 0, confidence));
        }

        return new LoopRun(
            (ulong)run["seed"].Whole(0, ulong.MaxValue),
            periods.Count > 0 ? periods : throw run.Wrong("has no periods"),
            confidence,
            run.Optional("transition_delay")?.Count(),
            run["mean_reward"].Real(-1e9, 1))
        {
            Interferers = ResultReader.ReadInterferers(run["interferers"]),
            ChangedInterferers =
                run.Optional("changed_interferers") is { } changed ? ResultReader.ReadInterferers(changed) : null,
            RecoveryPackets = run.Optional("recovery_packets")?.Count(),
            EstimateRecoveryPackets = run.Optional("estimate_recovery_packets")?.Count(),
        };
    }

    public static void WriteCounts(Utf8JsonWriter json, Counts counts)
    {
        foreach (var (name, value) in CountNames.Zip(CountValues(counts)))
        {
            json.WriteNumber(name, value);
        }
    }

    private static void WritePeriod(Utf8JsonWriter json, PeriodRecord period)
    {
        json.WriteNumber("end_packet", period.EndPacket);
        WriteCounts(json, period.Counts);
        json.WriteNumber("regret", period.Regret);
        json.WriteBoolean("adopted", period.Adopted);
        json.WriteNumber("feedback_bytes", period.FeedbackBytes);
        json.WriteNumber("confidence", period.Estimate.Confidence);
        json.WriteNumberOrNull("hausdorff", period.Hausdorff);
        json.WriteNumber("sigma", period.Estimate.Sigma);
        foreach (var (values, errors, of) in AtomFields)
        {
            WriteNumbers(json, values, period.Estimate.Atoms.Select(of));
            if (period.Estimate.StandardErrors is { } known)
            {
                WriteNumbers(json, errors, known.Select(of));
            }
        }
    }

    private static PeriodRecord ReadPeriod(JsonField period, long start, long? confidencePacket)
    {
        long packets = period["packets"].Count(1, 2 * LoopSettings.LongestPeriod), end = start + packets;
        long armA = period["arm_a_packets"].Count(0, packets), errorsA = period["arm_a_errors"].Count(0, armA);
        var counts = new Counts(
            packets,
            period["block_errors"].Count(errorsA, errorsA + packets - armA),
            armA,
            errorsA,
            period["decisions"].Count(armA, packets),
            period["arm_a_decisions"].Count(armA, armA));
        var estimate = new ChannelEstimate(
            Size(period["sigma"]),
            ReadAtoms(period, AtomFields.Select(field => field.Values)),
            period["confidence"].Real(0, 1),
            end >= confidencePacket)
        {
            StandardErrors = period.Optional(AtomFields[0].Errors) is null
                ? null
                : ReadAtoms(period, AtomFields.Select(field => field.Errors)),
        };
        return new PeriodRecord(
            period["end_packet"].Count(end, end),
            counts,
            period["adopted"].Flag(),
            estimate,
            period.Optional("hausdorff") is { } distance ? Size(distance) : null,
            (int)period["feedback_bytes"].Count(0, int.MaxValue),
            Size(period["regret"]));
    }

    private static Atom[] ReadAtoms(JsonField period, IEnumerable<string> names)
    {
        double[][] lists = [.. names.Select(name => period[name].Items().Select(Size).ToArray())];
        return Array.TrueForAll(lists, list => list.Length == lists[0].Length)
            ? [.. lists[0].Select((amplitude, i) => new Atom(amplitude, lists[1][i], lists[2][i]))]
            : throw period.Wrong("has lists of different lengths");
    }

    private static double Size(JsonField field) => field.Real(0, 1e30);

    private static void WriteNumbers(Utf8JsonWriter json, string name, IEnumerable<double> values)
    {
        json.WriteStartArray(name);
        foreach (double value in values)
        {
            json.WriteNumberValue(value);
        }

        json.WriteEndArray();
    }

    private static byte[] Line(string indent, Action<Utf8JsonWriter> properties)
    {
        using var bytes = new MemoryStream();
        bytes.Write(Encoding.UTF8.GetBytes(indent));
        using (var json = new Utf8JsonWriter(bytes))
        {
            json.WriteStartObject();
            properties(json);
            json.WriteEndObject();
        }

        return bytes.ToArray();
    }
}
