using Grand.Engine.Backends;

namespace Grand.Engine.Learning;

/// <summary>The receiver's half of a learner. Its message is all that crosses the feedback link.</summary>
internal interface IStatisticsCollector
{
    /// <summary>Takes the next block on the connection's clock.</summary>
    void Observe(ReceivedBlock block);

    /// <summary>Ends a feedback period.</summary>
    byte[] Flush();
}

/// <summary>The transmitter's half of a learner. It knows of the channel only what the messages say.</summary>
internal interface ILearner
{
    ChannelEstimate Update(byte[] message);
}

/// <summary>What a receiver knows of a block: its samples, and the codewords of the packets that it decoded.</summary>
internal readonly struct ReceivedBlock(PacketRecords records, int block, int depth)
{
    public int Depth => depth;

    /// <summary>In channel order: bit i of row r is at i · Depth + r.</summary>
    public ReadOnlySpan<float> Samples => records.Samples(block);

    public bool Decoded(int row) => records.Outcomes[(block * depth) + row].Correct;

    /// <summary>Empty unless the row was decoded.</summary>
    public ReadOnlySpan<int> Codeword(int row) => Decoded(row) ? records.Sent((block * depth) + row) : [];
}
