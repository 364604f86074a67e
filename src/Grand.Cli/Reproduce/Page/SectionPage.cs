using Grand.Cli.Reproduce.Evidence;
using static Grand.Cli.Reproduce.Page.Html;

namespace Grand.Cli.Reproduce.Page;

/// <summary>One phase's part of the page.</summary>
internal static class SectionPage
{
    public static string Of(PhaseResult result)
    {
        var (phase, section, commands) = result;
        bool papers = section.Comparisons.Count > 0;
        return $"""
            <section id="{phase.Id}">
            <h2><span class="tag">{Escape(phase.Name)}</span> {Escape(phase.Title)}</h2>
            {Each(section.Parts, part => Part(result, part))}
            {(papers ? $"<h3>The paper's values beside ours</h3>{Comparisons(section.Comparisons)}" : "")}
            <h3>{(papers ? "The paper's claims, tested" : "Our own claims, tested")}</h3>
            {Claims(section.Claims)}
            <details><summary>Commands that repeat these simulations</summary>
            <pre>{string.Join('\n', commands.Select(Escape))}</pre></details>
            </section>

            """;
    }

    public static string Claims(IEnumerable<Claim> claims, Func<Claim, string>? source = null) =>
        "<ul class=\"claims\">\n" + Each(claims, claim =>
            $"<li>{Badge(claim.Verdict)}<div>{Escape(claim.Text)}{source?.Invoke(claim)}" + Small(
                $"{claim.Measure}: {Readable.Of(claim.Value)}. It needs {(claim.NeedsMore ? "more" : "less")} than "
                + $"{Readable.Value(claim.Threshold)}.") + "</div></li>\n") + "</ul>\n";

    /// <summary>The verdict, over the range that it was judged by.</summary>
    public static string Judgement(Comparison comparison, Reading reading) =>
        $"<td>{Badge(reading.Judge(comparison.Paper))}"
        + $"{Small(reading.Expected is var (low, high) ? Readable.Range(low, high) : "")}</td>";

    private static string Part(PhaseResult result, Part part)
    {
        string Caption(Exhibit exhibit) => $"<figcaption>{Prose(exhibit.Caption)} <span class=\"files\">"
            + $"<a href=\"{result.FileOf(exhibit, "svg")}\">SVG</a> <a href=\"{result.FileOf(exhibit, "csv")}\">CSV</a>"
            + "</span></figcaption>";
        string Shown(Table table) => table.Folded
            ? $"<details><summary>{Prose(table.Caption)}</summary>"
                + $"{Shown(table with { Caption = "", Folded = false })}</details>\n"
            : $"<figure>{Caption(table)}{Grid(table)}</figure>\n";
        string Drawn(Figure figure) => $"<figure><div class=\"picture{(figure.Chart.Width > 700 ? " wide" : "")}\">"
            + $"{figure.Svg()}</div>{Caption(figure)}</figure>\n";

        return (part.Title.Length > 0 ? $"<h3>{Escape(part.Title)}</h3>\n" : "")
            + $"<p>{Prose(part.Text)}</p>\n"
            + $"<div class=\"figures\">\n{Each(part.Exhibits.OfType<Figure>(), Drawn)}</div>\n"
            + Each(part.Exhibits.OfType<Table>(), Shown);
    }

    private static string Grid(Table table) => Html.Table(
        Each(table.Fields.Index(), field => Heading(field.Item.Heading, number: !table.IsText(field.Index))),
        table.Rows.Select(row =>
            Each(row.Index(), cell => table.IsText(cell.Index) ? Text(Readable.Value(cell.Item)) : Number(cell.Item))));

    private static string Comparisons(List<Comparison> comparisons) => Html.Table(
        Heading("Quantity") + Heading("Paper", number: true) + Each(comparisons[0].Readings, reading =>
            Heading($"Ours on {reading.Channel}", number: true) + Heading("Verdict, expected range")),
        comparisons.Select(comparison => Text(comparison.Quantity) + Number(comparison.Paper)
            + Each(comparison.Readings, reading => Number(reading.Ours) + Judgement(comparison, reading))),
        "compare");
}
