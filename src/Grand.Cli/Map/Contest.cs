using Grand.Engine.Link;
using Grand.Engine.Simulation;

namespace Grand.Cli.Map;

/// <summary>The two arms set against each other, by the paper's reward u = R · success − cℓ · ℓ.</summary>
internal sealed record Contest(CurvePoint A, CurvePoint B, double LatencyWeight)
{
    public Statistic RewardA => Reward(A, 0);

    public Statistic RewardB => Reward(B, Penalty);

    /// <summary>Arm A's reward less arm B's.</summary>
    public Statistic Advantage => Map(ExtraErrorsOfA, extra => Penalty - (A.Shape.Rate * extra));

    /// <summary>The latency weight below which arm B earns more. If it is negative, arm B never does.</summary>
    public Statistic BreakEven => Map(ExtraErrorsOfA, extra => A.Shape.Rate * extra / B.Shape.Depth);

    /// <summary>The arm that earns more; null where the advantage's interval holds 0.</summary>
    public Arm? Winner => Advantage switch
    {
        { Low: > 0 } => Arm.A,
        { High: < 0 } => Arm.B,
        _ => null,
    };

    private double Penalty => LatencyWeight * B.Shape.Depth;

    /// <summary>Arm A's BLER less arm B's, with Newcombe's interval from the two Wilson intervals.</summary>
    private Statistic ExtraErrorsOfA => new(
        A.Bler - B.Bler,
        A.Bler - B.Bler - double.Hypot(A.Bler - A.BlerLow, B.BlerHigh - B.Bler),
        A.Bler - B.Bler + double.Hypot(A.BlerHigh - A.Bler, B.Bler - B.BlerLow));

    private static Statistic Reward(CurvePoint point, double penalty) => Map(
        new Statistic(point.Bler, point.BlerLow, point.BlerHigh), bler => (point.Shape.Rate * (1 - bler)) - penalty);

    private static Statistic Map(Statistic statistic, Func<double, double> monotone)
    {
        double one = monotone(statistic.Low!.Value), other = monotone(statistic.High!.Value);
        return new Statistic(monotone(statistic.Value), Math.Min(one, other), Math.Max(one, other));
    }
}
