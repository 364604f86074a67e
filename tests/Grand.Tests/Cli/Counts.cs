using System.Text.Json;
using Grand.Tests.Support;

namespace Grand.Tests.Cli;

/// <summary>What must be equal between two ways of running one experiment.</summary>
internal static class Counts
{
    /// <summary>Every field of every point but its time.</summary>
    public static string[] Of(JsonElement document) =>
    [
        .. Points(document).Select(
            point => string.Join(' ', point.EnumerateObject().Where(field => field.Name != "seconds"))),
    ];

    /// <summary>The counts of a plain run in this process.</summary>
    public static string[] Of(string command) => Of(GrandCli.Run($"{command} --format json").Succeeded().Json);

    public static string[] In(string path) => Of(JsonElement.Parse(File.ReadAllText(path)));

    public static JsonElement[] Points(JsonElement document) => [.. document.GetProperty("points").EnumerateArray()];

    /// <summary>The packets in a checkpoint, which must be valid whenever it exists.</summary>
    public static long PacketsIn(string path) =>
        File.Exists(path) ? Engine.Results.ResultReader.Read(path).Points.Sum(point => point.Packets) : 0;

    public static double Number(this JsonElement point, string field) => point.GetProperty(field).GetDouble();
}
