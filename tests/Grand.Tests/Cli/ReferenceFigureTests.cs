using Grand.Tests.Support;

namespace Grand.Tests.Cli;

/// <summary>The figures of an independent, literal C++ simulator, which drew its own RLC(128,105).</summary>
public sealed class ReferenceFigureTests
{
    [Theory]
    [InlineData("reference", "A", "iid", 4e4, 0.2494, 26_470)]
    [InlineData("reference", "A", "orbgrand", 4e4, 0.1390, 15_904)]
    [InlineData("reference", "A", "markov", 4e4, 0.2129, 23_269)]
    [InlineData("reference", "A", "hmm", 6e4, 6.54e-3, 968)]
    [InlineData("reference", "B", "iid", 4e4, 0.2362, 27_009)]
    [InlineData("reference", "B", "orbgrand", 4e4, 0.1014, 13_041)]
    [InlineData("reference", "B", "hmm", 2e5, 2.1e-4, 106)]
    [InlineData("reference-printed", "A", "iid", 4e4, 0.2900, 30_319)]
    [InlineData("reference-printed", "A", "orbgrand", 4e4, 0.1855, 20_065)]
    [InlineData("reference-printed", "A", "markov", 4e4, 0.2555, 27_470)]
    [InlineData("reference-printed", "A", "hmm", 6e4, 3.26e-3, 561)]
    [InlineData("reference-printed", "B", "iid", 4e4, 0.3244, 36_223)]
    [InlineData("reference-printed", "B", "orbgrand", 4e4, 0.1974, 23_794)]
    [InlineData("reference-printed", "B", "hmm", 2e5, 1.1e-4, 70)]
    public void TheMatrixAgrees(
        string channel, string arm, string decoder, double packets, double bler, double queries) =>
        AssertAgreement(
            $"--channel {channel} --arm {arm} --decoder {decoder} --ebn0 6", packets, (1e6, bler, queries), 0.02);

    [Theory]
    [InlineData("iid --budget 1e6 --ebn0 6.5", 5e5, 4e6, 1.17e-3, 2776, 0.10)]
    [InlineData("orbgrand --ebn0 4", 5e4, 3e5, 4.04e-2, 7110, 0.02)]
    [InlineData("orbgrand --ebn0 5", 3e5, 2e6, 1.80e-3, 529, 0.02)]
    [InlineData("orbgrand --ebn0 6", 1e6, 1e7, 5.4e-5, 27.5, 0.02)]
    public void AwgnAgrees(
        string options, double packets, double theirPackets, double bler, double queries, double otherCode) =>
        AssertAgreement($"--decoder {options}", packets, (theirPackets, bler, queries), otherCode);

    /// <summary>Within four combined standard errors, plus a share for another draw of the code.</summary>
    private static void AssertAgreement(
        string options, double packets, (double Packets, double Bler, double Queries) theirs, double otherCode)
    {
        var document =
            GrandCli.Run($"curve {options} --errors 0 --packets {(long)packets} --format json").Succeeded().Json;
        var point = Assert.Single(Counts.Points(document));

        // The errors of one block on arm B spread about 1.5 times as widely as binomial ones.
        double errors = 4 * (options.Contains("--arm B") ? 1.5 : 1) * Math.Sqrt((1 / packets) + (1 / theirs.Packets));
        double spread = Math.Sqrt(theirs.Bler * (1 - theirs.Bler));
        Assert.Equal(theirs.Bler, point.Number("bler"), (errors * spread) + (otherCode * theirs.Bler));

        // The reference gives no variance of its query counts. Between 0 and Q it is at most mean · (Q − mean).
        double deviation =
            Math.Sqrt(theirs.Queries * (document.GetProperty("config").Number("budget") - theirs.Queries));
        Assert.Equal(theirs.Queries, point.Number("mean_queries"), (errors * deviation) + (otherCode * theirs.Queries));
    }
}
