using System.Xml.Linq;
using Grand.Tests.Results;
using Grand.Tests.Support;

namespace Grand.Tests.Cli;

public sealed class PlotTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Svg => _folder["plot.svg"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void HardDecodingOnAwgnCarriesItsTwoReferences()
    {
        string table =
            GrandCli.Run("curve --decoder iid,orbgrand --ebn0 4,5,60 --packets 1000 --plot", Svg).Succeeded().Out;

        Assert.Contains("Aband. bound  Normal approx.", table);
        Assert.Superset(
            new HashSet<string> { "iid", "orbgrand", "abandonment bound", "normal approximation", "1e-3" }, Texts());
    }

    [Fact]
    public void AMatrixIsDrawnAsBars()
    {
        GrandCli.Run("matrix --decoder iid,orbgrand --packets 160 --plot", Svg).Succeeded();
        Assert.Superset(new HashSet<string> { "iid", "orbgrand", "arm A", "arm B", "Decoder" }, Texts());
    }

    [Fact]
    public void FilesAreNamedByWhatDiffersAndPublishedCurvesChosenBySize()
    {
        GrandCli.Run("curve --ebn0 2,3 --budget 10 --out", _folder["a.json"]).Succeeded();
        GrandCli.Run("curve --ebn0 2,3 --budget 20 --out", _folder["b.json"]).Succeeded();
        string csv =
            _folder.Write("ml.csv", "code,n,k,ebn0_db,fer\nRLC,128,105,2,0.5\nRLC,128,105,3,0.1\nBCH,15,7,2,0.05\n");

        GrandCli.Run("plot", _folder["a.json"], csv, _folder["b.json"], "--out", Svg).Succeeded();
        Assert.Equal(["budget 10: orbgrand", "budget 20: orbgrand", "ml: RLC n=128 k=105"], Texts()
            .Where(text => text.Contains(": ")).Order());

        GrandCli.Run("plot --where code=bch,N=15", _folder["a.json"], csv, "--out", Svg).Succeeded();
        Assert.Equal(["ml: BCH n=15 k=7"], Texts().Where(text => text.Contains(": ")));
        GrandCli.Run("plot --where n=9", csv, "--out", Svg).Refused("matches no curve");
    }

    [Fact]
    public void OurOwnCsvPlots()
    {
        string csv = _folder.Write("ours.csv", GrandCli.Run("merge --format csv", Samples.Version1).Succeeded().Out);
        Assert.StartsWith("Drew 4 curves", GrandCli.Run("plot", csv, "--out", Svg).Succeeded().Out);
    }

    [Fact]
    public void LabelsStayText()
    {
        const string label = "</text><script>x_{1}&\"</script>";
        string csv = _folder.Write("c.csv", "1,0.1\n2,0.01");
        GrandCli.Run("plot", csv, "--out", Svg, "--labels", label, "--title", $"{label}\u0001").Succeeded();

        Assert.DoesNotContain(XDocument.Load(Svg).Descendants(), element => element.Name.LocalName == "script");
        Assert.Contains(label, Texts());
    }

    [Fact]
    public void OnlyAnEarlierChartIsDrawnOverWithoutForce()
    {
        File.WriteAllText(Svg, "<svg/>");
        GrandCli.Run("plot", Samples.Version1, "--out", Svg).Refused("--force");
        GrandCli.Run("plot --force", Samples.Version1, "--out", Svg).Succeeded();
        GrandCli.Run("plot --title Again", Samples.Version1, "--out", Svg).Succeeded();
        Assert.Contains("Again", Texts());
    }

    private HashSet<string> Texts() =>
        [.. XDocument.Load(Svg).Descendants().Where(element => element.Name.LocalName == "text")
            .Select(text => text.Value.Replace("\u200B", ""))];
}
