using Grand.Engine.Simulation;

namespace Grand.Engine.Learning;

/// <summary>The transmitter's code selector. One choice of arm B is followed by the rewards of a whole block.</summary>
internal interface IPolicy
{
    Arm Choose();

    /// <summary>Credits the rewards of the packets that the last choice sent.</summary>
    void Credit(Arm arm, ReadOnlySpan<double> rewards);
}

/// <summary>Always the same arm.</summary>
internal sealed class FixedArm(Arm only) : IPolicy
{
    public Arm Choose() => only;

    public void Credit(Arm arm, ReadOnlySpan<double> rewards)
    {
    }
}
