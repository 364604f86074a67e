using Grand.Engine.Backends;
using Grand.Engine.Decoding;
using Grand.Engine.Learning;
using Grand.Engine.Simulation;

namespace Grand.Engine.Link;

/// <summary>
/// A place in a <see cref="DecodeQueue"/>. It can be read from the queue's next decoding to the one after.
/// </summary>
internal readonly record struct Ticket(PacketRecords Records, int FirstBlock, int Blocks, int Depth)
{
    public int Packets => Blocks * Depth;

    public ReceivedBlock this[int block] => new(Records, FirstBlock + block, Depth);

    public int CountErrors()
    {
        int errors = 0;
        foreach (var outcome in Records.Outcomes.Slice(FirstBlock * Depth, Packets))
        {
            errors += outcome.Correct ? 0 : 1;
        }

        return errors;
    }
}

/// <summary>
/// Gathers one arm's blocks from many connections, so that together they fill vectors and device launches.
/// </summary>
internal sealed class DecodeQueue(LoopSettings settings, Arm arm, long budget, Detail detail)
{
    private readonly Line _generic = new(settings.ReceiverOf(arm, adopted: false, budget), [], new(detail));
    private readonly Line _adopted = new(settings.ReceiverOf(arm, adopted: true, budget), [], new(detail));

    /// <summary>
    /// Queues the blocks that cover <paramref name="packets"/> packets, for a receiver with or without a model.
    /// </summary>
    public Ticket Add(BurstClock clock, long firstPacket, int packets, NoiseModel? model)
    {
        var line = model is null || _adopted.Receiver == _generic.Receiver ? _generic : _adopted;
        int first = line.Blocks.Count, depth = line.Receiver.Depth;
        for (int sent = 0; sent < packets; sent += depth)
        {
            line.Blocks.Add(clock.Block(firstPacket + sent, depth, line.Receiver.Decoder.NeedsModel ? model : null));
        }

        return new Ticket(line.Records, first, line.Blocks.Count - first, depth);
    }

    /// <summary>Decodes what is queued; false if that is nothing.</summary>
    public bool Decode(IWorker worker, CancellationToken cancel) =>
        _generic.Decode(worker, cancel) | _adopted.Decode(worker, cancel);

    private sealed record Line(Receiver Receiver, List<Transmission> Blocks, PacketRecords Records)
    {
        public bool Decode(IWorker worker, CancellationToken cancel)
        {
            if (Blocks.Count == 0)
            {
                return false;
            }

            worker.Decode(Receiver, new ListedBlocks(Blocks), Records, cancel);
            Blocks.Clear();
            return true;
        }
    }
}
