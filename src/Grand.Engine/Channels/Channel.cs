using System.Globalization;
using Grand.Kernels.Sampling;

namespace Grand.Engine.Channels;

/// <summary>BPSK over white Gaussian noise, plus interferers that add.</summary>
public sealed class Channel
{
    /// <summary>Makes a channel from up to eight interferers.</summary>
    /// <exception cref="BadInputException">There are too many.</exception>
    public Channel(string name, IEnumerable<Interferer> interferers)
    {
        Name = name;
        Interferers = [.. interferers];
        Limits.Require("The number of interferers", Interferers.Count, 0, Limits.Interferers);
    }

    /// <summary>Noise alone.</summary>
    public static Channel Awgn { get; } = new("awgn", []);

    /// <summary>The pairing of the paper's amplitudes and timings that gives the paper's results.</summary>
    public static Channel Reference { get; } =
        new("reference", [new(1.443, 4, 633), new(0.626, 6, 454), new(1.148, 12, 691)]);

    /// <summary>The paper's channel table as printed.</summary>
    public static Channel ReferencePrinted { get; } =
        new("reference-printed", [new(0.626, 4, 633), new(1.148, 6, 454), new(1.443, 12, 691)]);

    /// <summary>The specification that the channel came from.</summary>
    public string Name { get; }

    /// <summary>The interferers; none for AWGN.</summary>
    public IReadOnlyList<Interferer> Interferers { get; }

    /// <summary>Reads <c>awgn</c>, a preset, <c>random:K</c> or <c>bursts:a:T:L,…</c>.</summary>
    /// <param name="specification">As for <c>--channel</c>.</param>
    /// <param name="seed">Draws the interferers of <c>random:K</c>.</param>
    /// <exception cref="BadInputException">The specification is unknown or out of range.</exception>
    public static Channel Parse(string specification, ulong seed = 0)
    {
        string name = specification.Trim().ToLowerInvariant();
        return name.Split(':', 2) switch
        {
            ["awgn"] => Awgn,
            ["reference"] => Reference,
            ["reference-printed"] => ReferencePrinted,
            ["random", var count] => new Channel(name, Draw(Whole(count, "K in random:K"), seed)),
            ["bursts", var list] => new Channel(name, list.Split(',').Select(ParseInterferer)),
            _ => throw new BadInputException(
                $"Unknown channel '{specification}'. "
                + "Use awgn, reference, reference-printed, random:K or bursts:a:T:L,…"),
        };
    }

    private static List<Interferer> Draw(double count, ulong seed)
    {
        Limits.Require("The number of interferers", count, 1, Limits.Interferers);
        var random = new RandomStream(seed, Purpose.Channel);
        return [.. Enumerable.Range(0, (int)count).Select(_ =>
            new Interferer(0.5 + random.NextDouble(), 4 + random.NextInt(9), 400 + (400 * random.NextDouble())))];
    }

    private static Interferer ParseInterferer(string text)
    {
        if (text.Split(':') is not [var amplitude, var on, var off])
        {
            throw new BadInputException($"'{text}' is not an interferer. Write amplitude:T:L, as in 1.4:4:633.");
        }

        double length = Whole(on, "An interferer's ON length T");
        Limits.Require("An interferer's ON length T", length, 1, Limits.OnLength);
        return new Interferer(
            Number(amplitude, "An interferer's amplitude"),
            (int)length,
            Number(off, "An interferer's mean OFF length L"));
    }

    private static double Number(string text, string what) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : throw new BadInputException($"{what} is '{text}', which is not a number.");

    private static double Whole(string text, string what) =>
        Number(text, what) is var value && double.IsInteger(value)
            ? value
            : throw new BadInputException($"{what} is '{text}', which is not a whole number.");
}
