using CommandLine;
using Grand.Cli.Commands;
using Grand.Engine;
using Grand.Engine.Channels;

namespace Grand.Cli.Options;

/// <summary><c>--ebn0</c> or <c>--esn0</c>.</summary>
internal sealed class SnrOptions(string defaultEbN0) : IOptionGroup
{
    private string? _ebN0;

    [Option("ebn0", MetaValue = "-2:0.5:4", HelpText =
        "Eb/N0 in dB: 6, or 3,4.5, or start:step:stop with the end included.")]
    public string EbN0 { get => _ebN0 ?? defaultEbN0; set => _ebN0 = value; }

    [Option("esn0", MetaValue = "5", HelpText = "Es/N0 in dB, in place of --ebn0.")]
    public string? EsN0 { get; set; }

    /// <summary>The points as Eb/N0, for a code of the given rate.</summary>
    public IReadOnlyList<double> Read(double rate)
    {
        if (EsN0 is null)
        {
            return Numbers.Range("--ebn0", EbN0, -Limits.Decibels, Limits.Decibels);
        }

        double least = Math.Max(-Limits.Decibels, Math.Ceiling(Snr.EsN0(-Limits.Decibels, rate)));
        double most = Math.Floor(Snr.EsN0(Limits.Decibels, rate));
        return _ebN0 is null
            ? [.. Numbers.Range("--esn0", EsN0, least, most).Select(esN0 => Snr.EbN0(esN0, rate))]
            : throw new BadInputException("Give --ebn0 or --esn0, not both.");
    }
}
