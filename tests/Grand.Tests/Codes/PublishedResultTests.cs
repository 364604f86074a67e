using System.Globalization;
using Grand.Engine.Backends;
using Grand.Engine.Channels;
using Grand.Engine.Codes;
using Grand.Engine.Decoding;
using Grand.Engine.Simulation;
using Grand.Tests.Support;
using MathNet.Numerics.Distributions;

namespace Grand.Tests.Codes;

public class PublishedResultTests
{
    [SkippableTheory]
    [InlineData("hamming.alist", 7, 4, 3)]
    [InlineData("Alist_N23_M11.txt", 23, 12, 7)]
    [InlineData("BCH_63_45_3_strip.alist.txt", 63, 45, 7)]
    [InlineData("BCH_N63_K45.txt", 63, 45, 7)]
    [InlineData("LDPC_N49_K24.alist", 49, 24, 8)]
    [InlineData("POLAR_N128_K96.txt", 128, 96, 4)]
    [InlineData("extend_BCH_128_106_H.matrix", 128, 106, 8)]
    [InlineData("rm.32.16.mat", 32, 16, 8)]
    [InlineData("DEBUG_6_3.alist", 6, 3, 2)]
    [InlineData("simple_g_matrix.alist", 8, 4, 4)]
    public void APublicMatrixGivesItsCodeAndDecodesANoiselessFrame(string name, int n, int k, int distance)
    {
        string path = PublicData.Find($"matrices/{name}");
        var (code, reading) = CodeSpecification.Resolve(path, null);
        Assert.Equal((n, k, distance), (code.N, code.K, MinimumDistance.Of(code).AtLeast));

        byte[] word = code.Encode([.. Enumerable.Range(0, k).Select(i => (byte)(i % 3 == 1 ? 0 : 1))]);
        BinaryMatrix checks = reading!.Matrix;
        Assert.All(
            Enumerable.Range(0, checks.Rows),
            row => Assert.Equal(0, word.Where((_, i) => checks[row, i]).Sum(bit => bit) % 2));

        using var folder = new TempFolder();
        string frames = folder.Write("frame.txt", string.Join(' ', word.Select(bit => bit == 0 ? "4" : "-4")));
        string output = GrandCli.Run("decode --backend cpu --format csv --code", path, "--llr", frames).Succeeded().Out;
        Assert.EndsWith($"1,decoded,1,{string.Concat(word)}\n", output);
    }

    /// <summary>Both estimates stop at a number of errors, so the log of each has variance (1 − p) / errors.</summary>
    [SkippableTheory]
    [InlineData("bch:15,7", 0, 5)]
    [InlineData("golay:24,12", -2, 3.5)]
    [InlineData("bch:31,16", 1, 3.5)]
    [InlineData("bch:63,45", 2.5, 3.5)]
    [InlineData("bch:127,113", 3, 5)]
    public void SoftDecodersMeetThePublishedMaximumLikelihoodCurves(string specification, double least, double most)
    {
        var published = File.ReadLines(PublicData.Find("ml_curves.csv")).Skip(1).Select(line => line.Split(','))
            .Where(cells =>
                specification.Equals($"{cells[0]}:{cells[1]},{cells[2]}", StringComparison.OrdinalIgnoreCase))
            .Select(cells => cells[3..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray())
            .Where(row => row[0] >= least && row[0] <= most)
            .ToDictionary(row => row[0], row => (Errors: row[2], Rate: row[3]));
        var settings = new CurveSettings(CodeSpecification.Parse(specification))
        {
            Decoders = [Decoder.Sgrand, Decoder.Gcd],
            EbN0 = [.. published.Keys],
            Budget = 100_000_000,
            Errors = 200,
        };
        var points = Curve.Run(settings, BackendKind.Cpu);
        Assert.Equal(2 * published.Count, points.Count);
        Assert.All(points, point =>
        {
            var (errors, rate) = published[point.EbN0];
            double error = Math.Sqrt(((1 - rate) / errors) + ((1 - point.Bler) / point.BlockErrors));
            Assert.Equal((0, 0), (point.Abandoned, point.Unproven));
            Assert.InRange(Math.Log(point.Bler / rate), -4 * error, 4 * error);
        });
    }

    /// <summary>
    /// A perfect code fails exactly when more than t bits are wrong. At −100 dB that is 15/16 for (7, 4).
    /// </summary>
    [Theory]
    [InlineData("hamming:7,4", 1, 4)]
    [InlineData("hamming:7,4", 1, -100)]
    [InlineData("golay:23,12", 3, 2)]
    [InlineData("golay:23,12", 3, 5)]
    public void HardDecodingOfAPerfectCodeMeetsTheClosedForm(string specification, int t, double ebN0)
    {
        LinearCode code = CodeSpecification.Parse(specification);
        double flip = Normal.CDF(0, 1, -Math.Sqrt(2.0 * code.K / code.N * Math.Pow(10, ebN0 / 10)));
        double expected = ebN0 == -100 ? 15.0 / 16 : 1 - Binomial.CDF(flip, code.N, t);
        var settings =
            new CurveSettings(code) { Decoders = [Decoder.Iid], EbN0 = [ebN0], Errors = 0, Packets = 400_000 };
        CurvePoint point = Assert.Single(Curve.Run(settings, BackendKind.Cpu));
        Assert.Equal(0, point.Abandoned);
        Assert.Equal(expected, point.Bler, 4 * Math.Sqrt(expected * (1 - expected) / point.Packets));
    }

    [Fact]
    public void TheNoiseLevelFollowsTheRate()
    {
        double rate = CodeSpecification.Parse("hamming:7,4").Rate;
        Assert.Equal(0.348, Math.Pow(Snr.Sigma(4, rate), 2), 3);
        Assert.Equal(1.57, Snr.EsN0(4, rate), 2);
    }
}
