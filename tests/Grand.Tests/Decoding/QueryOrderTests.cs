using Grand.Engine.Codes;
using Grand.Engine.Decoding;
using Grand.Tests.Support;

namespace Grand.Tests.Decoding;

public class QueryOrderTests
{
    [Theory]
    [InlineData("iid")]
    [InlineData("markov")]
    [InlineData("orbgrand")]
    [InlineData("orbgrand1")]
    [InlineData("sgrand")]
    public void EachOrderIsThatOfSortingAllPatterns(string name) => Cases.ForAll(40, seed =>
    {
        var drawn = new Cases(seed, mostLength: 11, mostBudget: 4000, frames: 8);
        ModelInterferer[] sources = seed % 3 == 0 ? [] : [new(drawn.Random.Next(1, 4), drawn.Random.Next(2, 9), 60)];
        var model = new NoiseModel(0.4, sources);
        var decoder = Decoder.Parse(name);
        var errors = MarkovErrors.Of(model, 1);
        AssertAnswers(drawn, decoder, oracles => oracles.BySorting(decoder, drawn.Budget, errors), model);
    });

    [Fact]
    public void SgrandEqualsAHeap() => Cases.ForAll(60, seed =>
    {
        var drawn = new Cases(seed, mostLength: 200, mostBudget: 5000, frames: 8);
        AssertAnswers(drawn, Decoder.Sgrand, oracles => oracles.SgrandByHeap(drawn.Budget));
    });

    [Fact]
    public void GcdEqualsAHeap() => Cases.ForAll(150, seed =>
    {
        var drawn = new Cases(seed, mostLength: 200, mostBudget: 1000, frames: 8);
        AssertAnswers(drawn, Decoder.Gcd, oracles => oracles.GcdByHeap(drawn.Budget));
    });

    [Theory]
    [InlineData(SearchMode.Fast)]
    [InlineData(SearchMode.Literal)]
    public void OrbgrandsHundredThousandthQueryIsTheOneThatTheFieldMakes(SearchMode search)
    {
        int[] ranks = [1, 5, 7, 8, 9, 12, 18];
        float[] frame = [.. Enumerable.Range(1, 128).Select(rank => ranks.Contains(rank) ? -rank : (float)rank)];
        var code = RandomLinearCode.Create(128, 64);
        var found = Simulate.Given(new Receiver(code, Decoder.Orbgrand, 1, 100_000, search), frame).Outcomes[0];
        var missed = Simulate.Given(new Receiver(code, Decoder.Orbgrand, 1, 99_999, search), frame).Outcomes[0];
        Assert.Equal((true, 100_000), (found.Correct, found.Queries));
        Assert.Equal((true, 99_999), (missed.Abandoned, missed.Queries));
    }

    [Theory]
    [InlineData("sgrand")]
    [InlineData("gcd")]
    public void SoftDecodersAreMaximumLikelihood(string name)
    {
        var code = RandomLinearCode.Create(16, 7, seed: 3);
        byte[][] codewords = Oracles.Codewords(code);
        var random = new Random(1);
        float[] RandomFrame() => [.. Enumerable.Range(0, 16).Select(_ => (random.NextSingle() * 4) - 2)];
        float[][] frames = [.. Enumerable.Range(0, 500).Select(_ => RandomFrame())];
        var receiver = new Receiver(code, Decoder.Parse(name), 1, 1 << 20);
        var records = Simulate.Given(receiver, [.. frames.SelectMany(frame => frame)]);
        foreach (var (index, frame) in frames.Index())
        {
            byte[] likeliest = codewords.MinBy(word =>
                word.Zip(frame, (bit, y) => Math.Pow(y - 1 + (2 * bit), 2)).Sum())!;
            var decoded = Enumerable.Range(0, 16).Select(i => records.Difference(index).Bit(i));
            Assert.Equal(likeliest.Select(bit => bit == 1), decoded);
        }
    }

    private static void AssertAnswers(
        Cases drawn, Decoder decoder, Func<Oracles, Answer> oracle, NoiseModel? model = null)
    {
        Answer[] expected = [.. drawn.Frames.Select(frame => oracle(new Oracles(drawn.Code, frame)))];
        foreach (var search in Enum.GetValues<SearchMode>())
        {
            var receiver = new Receiver(drawn.Code, decoder, 1, drawn.Budget, search);
            var records = Simulate.Given(receiver, drawn.Samples, model);
            foreach (var (index, frame) in drawn.Frames.Index())
            {
                bool Flipped(int i) => records.Difference(index).Bit(i) != float.IsNegative(frame[i]);
                var flips = Oracles.Mask(Enumerable.Range(0, frame.Length).Where(Flipped));
                var outcome = records.Outcomes[index];
                var actual = new Answer(flips, outcome.Queries, outcome.Abandoned || outcome.Unproven);
                Assert.True(
                    expected[index] == actual, $"{receiver}, frame {index}: {actual} instead of {expected[index]}");
            }
        }
    }
}
