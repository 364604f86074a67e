using Grand.Cli.Output;
using Grand.Cli.Reproduce.Evidence;
using Grand.Cli.Reproduce.Page;
using Grand.Engine.Results;
using Grand.Engine.Simulation;

namespace Grand.Cli.Reproduce;

/// <summary>What <c>grand reproduce</c> was asked for, and the phases that it has finished.</summary>
internal sealed record Report(
    IReadOnlyList<string> Command, IReadOnlyList<Phase> Asked, CurveSettings Link, double Size, string Backend)
{
    private static readonly (string Name, Func<Row, object?> Value)[] RowFields =
    [
        ("phase", row => row.Phase.Id),
        ("quantity", row => row.Comparison.Quantity),
        ("channel", row => row.Reading.Channel),
        ("paper", row => (double)row.Comparison.Paper),
        ("ours", row => row.Reading.Ours?.Value),
        ("ours_low", row => row.Reading.Ours?.Low),
        ("ours_high", row => row.Reading.Ours?.High),
        ("expected_low", row => row.Reading.Expected?.Low),
        ("expected_high", row => row.Reading.Expected?.High),
        ("verdict", row => Options.Names.Of(row.Agreement)),
    ];

    private static readonly (string Name, Func<(Phase Phase, Claim Claim), object?> Value)[] ClaimFields =
    [
        ("phase", each => each.Phase.Id),
        ("claim", each => each.Claim.Text),
        ("measure", each => each.Claim.Measure),
        ("value", each => each.Claim.Value?.Value),
        ("value_low", each => each.Claim.Value?.Low),
        ("value_high", each => each.Claim.Value?.High),
        ("needs", each => each.Claim.NeedsMore ? "above" : "below"),
        ("threshold", each => (double)each.Claim.Threshold),
        ("verdict", each => Options.Names.Of(each.Claim.Verdict)),
    ];

    private static readonly (string Name, Func<(Phase Phase, Finding Finding), object?> Value)[] FindingFields =
    [
        ("phase", each => each.Phase.Id),
        ("number", each => (long)each.Finding.Number),
        ("title", each => each.Finding.Title),
        ("text", each => each.Finding.Text),
        ("verdict", each => Options.Names.Of(each.Finding.Verdict)),
    ];

    public List<PhaseResult> Finished { get; } = [];

    public IEnumerable<Phase> Unfinished => Asked.Except(Finished.Select(result => result.Phase));

    public IEnumerable<Row> Rows =>
        from result in Finished
        from comparison in result.Section.Comparisons
        from reading in comparison.Readings
        select new Row(result.Phase, comparison, reading);

    public IEnumerable<(Phase Phase, Claim Claim)> Claims =>
        Finished.SelectMany(result => result.Section.Claims.Select(claim => (result.Phase, claim)));

    public IEnumerable<(Phase Phase, Finding Finding)> Findings => Finished
        .SelectMany(result => result.Section.Findings.Select(finding => (result.Phase, finding)))
        .OrderBy(each => each.finding.Number);

    /// <summary>The heading, then every comparison on every channel.</summary>
    public IEnumerable<object?[]> Csv() => Rows
        .Select(row => RowFields.Select(field => field.Value(row)).ToArray())
        .Prepend([.. RowFields.Select(field => field.Name)]);

    public byte[] Json() => Envelope.ToBytes(
        "reproduce",
        json =>
        {
            json.WriteCode(Link.Code);
            json.WriteChannel(Link.Channel);
            json.WriteValues("phases", Asked.Select(phase => phase.Id));
            json.WriteNumber("seed", Link.Seed);
            json.WriteNumber("size", Size);
            json.WriteString("search", Options.Names.Of(Link.Search));
            json.WriteString("backend", Backend);
        },
        json =>
        {
            json.WriteValues("command", Command);
            json.WriteValues("finished", Finished.Select(result => result.Phase.Id));
            json.WriteObjects("comparisons", RowFields, Rows);
            json.WriteObjects("claims", ClaimFields, Claims);
            json.WriteObjects("findings", FindingFields, Findings);
        });

    /// <summary>For a terminal: the comparisons on their main channel, the claims and the findings.</summary>
    public IEnumerable<TextTable> Tables()
    {
        Column phase = Column.Text("Phase"), verdict = Column.Text("Verdict");
        var values = new TextTable(phase, Column.Text("Quantity"), "Paper", "Ours", Column.Text("95 %"), verdict);
        foreach (var row in Rows.Where(row => row.IsMain))
        {
            values.Add(
                row.Phase.Name,
                row.Comparison.Quantity,
                Readable.Value(row.Comparison.Paper),
                Readable.Value(row.Reading.Ours),
                Readable.Interval(row.Reading.Ours),
                Readable.Words(row.Agreement));
        }

        var claims = new TextTable(phase, verdict, Column.Text("Claim"));
        foreach (var (source, claim) in Claims)
        {
            claims.Add(source.Name, Readable.Words(claim.Verdict), claim.Text);
        }

        var findings = new TextTable(phase, verdict, Column.Text("Objection to the paper"));
        foreach (var (source, finding) in Findings)
        {
            findings.Add(source.Name, Readable.Words(finding.Verdict), finding.Title);
        }

        return new[] { values, claims, findings }.Where(table => table.Rows.Count > 0);
    }

    /// <summary>One comparison on one channel.</summary>
    internal sealed record Row(Phase Phase, Comparison Comparison, Reading Reading)
    {
        public Agreement Agreement => Reading.Judge(Comparison.Paper);

        public bool IsMain => ReferenceEquals(Reading, Comparison.Readings[0]);

        public bool Differs => Agreement is Agreement.PaperHigher or Agreement.PaperLower;
    }
}
