namespace Grand.Engine.Simulation;

/// <summary>What it takes to turn a run's counts into rates, intervals and theory, without the code itself.</summary>
/// <param name="N">The code's length.</param>
/// <param name="K">The code's dimension.</param>
/// <param name="Depth">Packets in a block of arm B.</param>
/// <param name="Budget">Queries allowed for a packet.</param>
/// <param name="Memoryless">The channel has no interferers, so packets fail independently on both arms.</param>
internal sealed record PointShape(int N, int K, int Depth, long Budget, bool Memoryless)
{
    public double Rate => (double)K / N;

    public int DepthOf(Arm arm) => arm == Arm.A ? 1 : Depth;
}
