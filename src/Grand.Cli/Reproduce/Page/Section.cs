using Grand.Cli.Reproduce.Evidence;

namespace Grand.Cli.Reproduce.Page;

/// <summary>Some exhibits, and the paragraph that leads to them. The title may be empty.</summary>
internal sealed record Part(string Title, string Text, params Exhibit[] Exhibits);

/// <summary>
/// What a phase found. Its prose describes the experiment; only numbers and verdicts speak of the outcome.
/// </summary>
internal sealed class Section
{
    public List<Part> Parts { get; init; } = [];

    public List<Comparison> Comparisons { get; init; } = [];

    public List<Claim> Claims { get; init; } = [];

    public List<Finding> Findings { get; init; } = [];

    public IEnumerable<Exhibit> Exhibits => Parts.SelectMany(part => part.Exhibits);
}
