using Grand.Engine.Simulation;

namespace Grand.Engine.Link;

/// <summary>
/// Counts packets from the confidence switch until arm A holds a majority of the last 100 packets and keeps it for
/// the next 100.
/// </summary>
internal sealed class TransitionTimer(long? switchPacket)
{
    private const int Window = 100;

    private readonly bool[] _wasA = new bool[Window];
    private int _armA;
    private long _packets;
    private long _majoritySince;

    public long? Switch { get; private set; } = switchPacket;

    public long? Delay { get; private set; }

    /// <summary>Marks the switch, unless it has come before.</summary>
    public void Start() => Switch ??= _packets;

    public void Record(Arm arm)
    {
        ref bool slot = ref _wasA[_packets++ % Window];
        _armA += (arm == Arm.A ? 1 : 0) - (slot ? 1 : 0);
        slot = arm == Arm.A;
        if (2 * _armA <= Window)
        {
            _majoritySince = _packets + 1;
        }
        else if (Switch is { } start && _packets - Math.Max(_majoritySince, start) >= Window)
        {
            Delay ??= Math.Max(_majoritySince - start, 0);
        }
    }
}
