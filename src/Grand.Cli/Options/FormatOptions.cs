using CommandLine;
using Grand.Cli.Commands;
using Grand.Cli.Output;

namespace Grand.Cli.Options;

/// <summary><c>--format</c>.</summary>
internal sealed class FormatOptions : IOptionGroup
{
    [Option("format", MetaValue = "json", HelpText = "What standard output gets: table, json or csv.")]
    public string Format { get; set; } = "table";

    public OutputFormat Read() => Names.Choice<OutputFormat>("--format", Format);
}
