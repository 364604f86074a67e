using System.Globalization;
using System.Text.Json;
using Grand.Engine.Simulation;

namespace Grand.Engine.Results;

/// <summary>Writes the JSON of docs/results.md. Every count is written in full, however large.</summary>
internal static class ResultWriter
{
    public static byte[] ToBytes(RunResult result)
    {
        using var bytes = new MemoryStream();
        Envelope.Write(
            bytes, result.Verb, json =>
                WriteConfig(json, result.Config), json => WriteBody(json, result), result.Config.Stream);
        return bytes.ToArray();
    }

    private static void WriteConfig(Utf8JsonWriter json, RunConfig config)
    {
        json.WriteCode(config.Code, config.Shape.N, config.Shape.K, config.Hash);
        json.WriteString("matrix", config.Matrix);
        json.WriteChannel(config.Channel);
        json.WriteNumber("seed", config.Seed);
        WriteArray(json, "decoders", config.Decoders, decoder => json.WriteStringValue(decoder.Name));
        WriteArray(json, "arms", config.Arms, arm => json.WriteStringValue(arm.ToString()));
        WriteArray(json, "ebn0_db", config.EbN0, json.WriteNumberValue);
        json.WriteNumber("depth", config.Shape.Depth);
        json.WriteNumber("budget", config.Shape.Budget);
        json.WriteNumber("errors", config.Errors);
        json.WriteNumber("packets", config.Packets);
        json.WriteNumberOrNull("time", config.Seconds);
        json.WriteNumber("min_bler", config.MinBler);
        json.WriteString("shard", config.Shard?.ToString());
        json.WriteString("search", config.Search.ToString().ToLowerInvariant());
        json.WriteString("backend", config.Backend);
        if (config.Merged.Count > 0)
        {
            WriteObjects(json, "merged", config.Merged, run =>
            {
                json.WriteNumber("seed", run.Seed);
                json.WriteString("shard", run.Shard?.ToString());
                json.WriteNumber("packets", run.Packets);
            });
        }
    }

    private static void WriteBody(Utf8JsonWriter json, RunResult result)
    {
        WriteArray(json, "command", result.Command, json.WriteStringValue);
        WriteObjects(json, "points", result.Points, point =>
        {
            foreach (var (name, value) in PointFields.All)
            {
                WriteField(json, name, value(point));
            }

            if (point.Ranges is not [var only] || only.Seed != result.Config.Seed)
            {
                WriteObjects(json, "ranges", point.Ranges, range => WriteRange(json, range));
            }
        });
    }

    private static void WriteRange(Utf8JsonWriter json, PacketRange range)
    {
        json.WriteNumber("seed", range.Seed);
        json.WriteNumber("first_packet", range.First);
        json.WriteNumber("packets", range.Packets);
    }

    private static void WriteField(Utf8JsonWriter json, string name, object? value)
    {
        switch (value)
        {
            case string text:
                json.WriteString(name, text);
                break;
            case long or UInt128:
                json.WritePropertyName(name);
                json.WriteRawValue(
                    ((IFormattable)value).ToString(null, CultureInfo.InvariantCulture), skipInputValidation: true);
                break;
            default:
                json.WriteNumberOrNull(name, (double?)value);
                break;
        }
    }

    private static void WriteObjects<T>(
        Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeProperties) =>
        WriteArray(json, name, items, item =>
        {
            json.WriteStartObject();
            writeProperties(item);
            json.WriteEndObject();
        });

    private static void WriteArray<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            write(item);
        }

        json.WriteEndArray();
    }
}
