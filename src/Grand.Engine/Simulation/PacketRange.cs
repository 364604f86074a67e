namespace Grand.Engine.Simulation;

/// <summary>The packets [First, First + Packets) of one seed's endless sequence.</summary>
internal sealed record PacketRange(ulong Seed, long First, long Packets)
{
    public long End => checked(First + Packets);
}
