using System.Globalization;
using System.Text.Json;
using static System.FormattableString;

namespace Grand.Engine.Results;

/// <summary>A value in a JSON file that knows its own place, so that a refusal can name it.</summary>
internal sealed class JsonField(JsonElement element, string path)
{
    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        AllowDuplicateProperties = false,
    };

    /// <summary>A property that must be there.</summary>
    public JsonField this[string name] => Optional(name) ?? throw new BadInputException($"{PathTo(name)} is missing.");

    /// <exception cref="BadInputException">The text is not JSON.</exception>
    public static JsonField Parse(string text)
    {
        try
        {
            return new JsonField(JsonElement.Parse(text, Lenient), "");
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            string place = e is JsonException { LineNumber: { } line } ? Invariant($" at line {line + 1}") : "";
            throw new BadInputException($"it is not JSON, or is cut short or damaged{place}.", e);
        }
    }

    /// <summary>A property; null if it is absent or null.</summary>
    public JsonField? Optional(string name) =>
        Expect(JsonValueKind.Object, "an object").TryGetProperty(
            name, out var value) && value.ValueKind != JsonValueKind.Null
            ? new JsonField(value, PathTo(name))
            : null;

    public IEnumerable<JsonField> Items() =>
        Expect(JsonValueKind.Array, "a list").EnumerateArray().Select(
            (item, i) => new JsonField(item, Invariant($"{path}[{i}]")));

    public string Text()
    {
        try
        {
            return Expect(JsonValueKind.String, "text").GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw Wrong("is not valid Unicode");
        }
    }

    public double Real(double least, double most) =>
        Expect(JsonValueKind.Number, "a number").TryGetDouble(out double value) && value >= least && value <= most
            ? value
            : throw Wrong(Invariant($"must be from {least} to {most}"));

    /// <summary>A whole number, read from its digits and never through a double.</summary>
    public UInt128 Whole(UInt128 least, UInt128 most)
    {
        string digits = Expect(JsonValueKind.Number, "a number").GetRawText();
        return UInt128.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && value >= least && value <= most
            ? value
            : throw Wrong(Invariant($"must be a whole number from {least} to {most}"));
    }

    public long Count(long least = 0, long most = long.MaxValue) => (long)Whole((ulong)least, (ulong)most);

    public bool Flag() =>
        element.ValueKind != JsonValueKind.False && Expect(JsonValueKind.True, "true or false").GetBoolean();

    public T Name<T>()
        where T : struct, Enum =>
        Text() is [>= 'A', ..] text && Enum.TryParse(text, ignoreCase: true, out T value) && !text.Contains(',')
            ? value
            : throw Wrong($"must be one of {string.Join(", ", Enum.GetNames<T>())}");

    public BadInputException Wrong(string how) => new($"{(path.Length == 0 ? "it" : path)} {how}.");

    private string PathTo(string name) => path.Length == 0 ? name : $"{path}.{name}";

    private JsonElement Expect(JsonValueKind kind, string what) =>
        element.ValueKind == kind ? element : throw Wrong($"must be {what}");
}
