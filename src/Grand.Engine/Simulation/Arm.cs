namespace Grand.Engine.Simulation;

/// <summary>The paper's two ways to send.</summary>
public enum Arm
{
    /// <summary>Packet by packet, with no interleaving.</summary>
    A,

    /// <summary>In interleaved blocks of packets.</summary>
    B,
}
