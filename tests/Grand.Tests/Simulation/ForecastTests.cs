using Grand.Engine.Backends;
using Grand.Engine.Codes;
using Grand.Engine.Decoding;
using Grand.Engine.Simulation;

namespace Grand.Tests.Simulation;

/// <summary>A link that does 1,000 packets a second, with a BLER of 10⁻² at 1 dB and 10⁻⁴ at 2 dB.</summary>
public sealed class ForecastTests
{
    private static readonly CurveSettings Settings =
        new(RandomLinearCode.Create(16, 8)) { EbN0 = [1, 2, 3, 4], Errors = 100, Packets = 1_000_000_000 };

    [Fact]
    public void PointsGrowAsTheirBlerFallsUntilThePacketRuleEndsThem() => Expect(500 + 1e5 + 1e6, Settings);

    [Fact]
    public void TheTimeRuleCapsEachPoint() =>
        Expect(100 + 600 + 600, Settings with { Time = TimeSpan.FromMinutes(10) });

    [Fact]
    public void PointsPastTheLeastBlerCostNothing() => Expect(500 + 1e5, Settings with { MinBler = 1e-5 });

    [Fact]
    public void WithoutAnErrorRulePointsAreAlike() =>
        Expect(1500 + 2000 + 2000, Settings with { Errors = 0, Packets = 2_000_000 });

    [Fact]
    public void ALaterDecoderStartsAgainAtTheLowSnr() =>
        Expect(500 + 10 + 1000, Settings with { EbN0 = [1, 2], Decoders = [Decoder.Orbgrand, Decoder.Sgrand] });

    [Fact]
    public void APointThatAnEarlierRunFinishedCostsNothing() =>
        Expect(500 + 1e5, Settings, Point(4, 1_000_000_000, 10, StopReason.Packets));

    private static void Expect(double seconds, CurveSettings settings, params CurvePoint[] more)
    {
        var running = Point(2, 500_000, 50, StopReason.Running);
        CurvePoint[] points = [Point(1, 10_000, 100, StopReason.Errors), running, .. more];
        Assert.Equal(seconds, Forecast.SecondsLeft(settings, points, running), 1e-3);
    }

    private static CurvePoint Point(double ebN0, long packets, long errors, StopReason stop) => new(
        Settings.Shape,
        new PointKey(Arm.A, Decoder.Orbgrand, ebN0),
        new Tally(packets, errors, 0, 0, errors, (ulong)packets, errors),
        [new PacketRange(0, 0, packets)],
        packets / 1000.0,
        stop);
}
