using System.Text.Json;
using Grand.Engine.Results;

namespace Grand.Cli.Output;

/// <summary>
/// Writes as JSON the plain values that <see cref="CsvWriter"/> takes: text, flags, longs, doubles and nulls.
/// </summary>
internal static class JsonFields
{
    public static void WriteFields<T>(
        this Utf8JsonWriter json, IEnumerable<(string Name, Func<T, object?> Value)> fields, T item)
    {
        foreach (var (name, of) in fields)
        {
            switch (of(item))
            {
                case string text:
                    json.WriteString(name, text);
                    break;
                case bool flag:
                    json.WriteBoolean(name, flag);
                    break;
                case long count:
                    json.WriteNumber(name, count);
                    break;
                case var number:
                    json.WriteNumberOrNull(name, (double?)number);
                    break;
            }
        }
    }

    public static void WriteObjects<T>(
        this Utf8JsonWriter json, string name, IReadOnlyList<(string, Func<T, object?>)> fields, IEnumerable<T> items)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            json.WriteFields(fields, item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static void WriteValues<T>(this Utf8JsonWriter json, string name, IEnumerable<T> values)
    {
        json.WritePropertyName(name);
        JsonSerializer.Serialize(json, values);
    }
}
