using Grand.Engine.Backends;
using Grand.Engine.Channels;
using Grand.Engine.Codes;
using Grand.Engine.Decoding;

namespace Grand.Bench;

/// <summary>The paper's setting: RLC(128,105) on arm A of the reference channel, at 6 dB with Q = 10⁵.</summary>
internal static class Paper
{
    /// <summary>Takes a decoder's name, followed by <c>:literal</c> for that search.</summary>
    public static Experiment Experiment(string decoder)
    {
        var search = decoder.EndsWith(":literal", StringComparison.Ordinal) ? SearchMode.Literal : SearchMode.Fast;
        var code = RandomLinearCode.Create(128, 105);
        var receiver = new Receiver(code, Decoder.Parse(decoder.Split(':')[0]), 1, 100_000, search);
        return new(receiver, Channel.Reference, Snr.Sigma(6, code.Rate), 0);
    }
}
