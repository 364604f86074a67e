using System.Text.Json;
using Grand.Engine.Backends;
using Grand.Engine.Channels;
using Grand.Engine.Link;
using static System.FormattableString;

namespace Grand.Engine.Results.Loop;

/// <summary>What <c>grand loop</c> was asked for: the <c>config</c> of its document.</summary>
/// <param name="Settings">Of every run.</param>
/// <param name="Seed">Of the first run.</param>
/// <param name="Runs">How many.</param>
internal sealed record LoopConfig(LoopSettings Settings, ulong Seed, int Runs)
{
    /// <summary>Symbols a second, for airtime.</summary>
    public double SymbolRate { get; init; } = 1e8;

    /// <summary>What <c>--matrix</c> said, if anything.</summary>
    public string? Matrix { get; init; }

    public string? Backend { get; init; }

    /// <summary>Everything that decides a run, as text.</summary>
    public string Identity =>
        string.Join(' ', [Settings.Code.Hash, Seed, Settings.Channel, Settings.Change, .. Fields()]);

    /// <summary>The idealised airtime of some packets, in seconds.</summary>
    public double Airtime(double packets) => packets * Settings.Code.N / SymbolRate;

    public void Write(Utf8JsonWriter json)
    {
        json.WriteCode(Settings.Code);
        json.WriteString("matrix", Matrix);
        json.WriteChannel(Channel.Parse(Settings.Channel, Seed));
        json.WriteString("change_to", Settings.Change?.To);
        json.WriteNumber("seed", Seed);
        json.WriteNumber("runs", Runs);
        foreach (var (name, value) in Fields())
        {
            if (value is string text)
            {
                json.WriteString(name, text);
            }
            else
            {
                json.WriteNumberOrNull(name, (double?)value);
            }
        }

        json.WriteNumber("symbol_rate", SymbolRate);
        json.WriteString("search", Spelling(Settings.Search));
        json.WriteString("backend", Backend);
    }

    /// <summary>
    /// The first setting by which a stored config would give other runs, in words; null if there is none.
    /// </summary>
    /// <exception cref="BadInputException">The stored config is damaged.</exception>
    public string? Difference(JsonField stored)
    {
        string? Interferers(string? channel) =>
            channel is null ? null : string.Join(' ', Channel.Parse(channel, Seed).Interferers);
        static string? Differs(string option, object? there, object? here, bool? same = null) =>
            same ?? Equals(there, here)
                ? null
                : Invariant($"{option} is {there ?? "not given"} there, and {here ?? "not given"} here");
        string? ChannelDiffers(string option, string? there, string? here) =>
            Differs(option, there, here, Interferers(there) == Interferers(here));

        return Differs("stream", stored["stream"].Count(), (long)Experiment.Stream)
            ?? Differs("--seed", (ulong)stored["seed"].Whole(0, ulong.MaxValue), Seed)
            ?? Differs("--code", $"{stored["code"].Text()} (hash {stored["h_hash"].Text()})",
                $"{Settings.Code.Name} (hash {Settings.Code.Hash})", stored["h_hash"].Text() == Settings.Code.Hash)
            ?? ChannelDiffers("--channel", stored["channel"].Text(), Settings.Channel)
            ?? ChannelDiffers("--change-to", stored.Optional("change_to")?.Text(), Settings.Change?.To)
            ?? Fields().Select(field => Differs(
                $"--{field.Name.Replace("_db", "", StringComparison.Ordinal).Replace('_', '-')}",
                field.Value is string
                    ? stored[field.Name].Text()
                    : stored.Optional(field.Name)?.Real(double.MinValue, double.MaxValue),
                field.Value)).FirstOrDefault(difference => difference is not null);
    }

    private static string Spelling(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    /// <summary>Each is text, a double or null, and is named as its option is.</summary>
    private (string Name, object? Value)[] Fields()
    {
        var s = Settings;
        return
        [
            ("change_at", (double?)s.Change?.At),
            ("drift", (double?)s.Change?.Drift),
            ("ebn0_db", s.EbN0),
            ("packets", (double)s.Packets),
            ("policy", Spelling(s.Policy)),
            ("gating", Spelling(s.Gating)),
            ("learner", Spelling(s.Learner)),
            ("decoder", s.Decoder.Name),
            ("decoder_b", s.DecoderB.Name),
            ("depth", (double)s.Depth),
            ("budget", (double)s.Budget),
            ("period", (double)s.Period),
            ("delay", (double)s.Delay),
            ("run_threshold", s.RunThreshold),
            ("min_run", (double)s.MinimumRun),
            ("forgetting", s.Forgetting),
            ("discount", s.Discount),
            ("prior", Invariant($"{s.Prior.Mean},{s.Prior.Kappa},{s.Prior.Alpha},{s.Prior.Beta}")),
            ("pseudo_count", s.PseudoCount),
            ("prediction_packets", (double)s.PredictionPackets),
            ("prediction_budget", (double)s.PredictionBudget),
            ("inform_threshold", s.InformThreshold),
            ("latency_weight", s.LatencyWeight),
            ("ucb_exploration", s.UcbExploration),
            ("exp3_exploration", s.Exp3Exploration),
            ("dsee_exploration", s.DseeExploration),
        ];
    }
}
