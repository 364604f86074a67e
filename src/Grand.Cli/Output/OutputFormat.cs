namespace Grand.Cli.Output;

/// <summary>What standard output gets.</summary>
internal enum OutputFormat
{
    Table,
    Json,
    Csv,
}
