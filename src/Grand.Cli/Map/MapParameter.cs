using Grand.Engine;

namespace Grand.Cli.Map;

/// <summary>Something that a map can sweep.</summary>
/// <param name="Name">Its option, without the dashes.</param>
/// <param name="Label">What an axis or a column calls it.</param>
/// <param name="DefaultSweep">Its values when it is made an axis and given none.</param>
/// <param name="Least">Its smallest value.</param>
/// <param name="Most">Its largest value.</param>
internal sealed record MapParameter(string Name, string Label, string DefaultSweep, double Least, double Most)
{
    public static MapParameter LatencyWeight { get; } =
        new("latency-weight", "Latency weight", "0:0.0005:0.0055", 0, 1000) { Default = 0.005 };

    public static MapParameter EbN0 { get; } =
        new("ebn0", "Eb/N0 (dB)", "3:0.5:8.5", -Limits.Decibels, Limits.Decibels) { Default = 6 };

    public static MapParameter EsN0 { get; } =
        new("esn0", "Es/N0 (dB)", "2:0.5:7.5", -Limits.Decibels, Limits.Decibels);

    public static MapParameter Depth { get; } =
        new("depth", "Interleaver depth", "2,4,8,16,32,64", 1, Limits.Depth) { IsWhole = true, Default = 16 };

    public static MapParameter Rate { get; } = new("rate", "Code rate", "0.75:0.025:0.9", 0, 1);

    public static MapParameter Length { get; } =
        new("length", "Block length", "64:32:256", 2, Limits.Length) { IsWhole = true };

    public static MapParameter AmplitudeScale { get; } =
        new("amplitude-scale", "Amplitude scale", "0.25:0.25:2", 0, Limits.Amplitude);

    public static MapParameter BurstLength { get; } =
        new("burst-length", "Burst length", "1,2,4,8,16,32", 1, Limits.OnLength) { IsWhole = true };

    /// <summary>Of two axes that the user does not place, the earlier here goes across.</summary>
    public static IReadOnlyList<MapParameter> All { get; } =
        [LatencyWeight, EbN0, EsN0, Depth, Rate, Length, AmplitudeScale, BurstLength];

    public bool IsWhole { get; private init; }

    /// <summary>The paper's value; null where the code or the channel decides.</summary>
    public double? Default { get; private init; }

    public string Option => $"--{Name}";
}

/// <summary>A swept parameter, with its values in rising order.</summary>
internal sealed record MapAxis(MapParameter Parameter, IReadOnlyList<double> Values);
