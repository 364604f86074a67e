namespace Grand.Kernels.Memory;

/// <summary>The first rows of a block's column. <see cref="Plan"/> places those that follow the samples.</summary>
internal static class BlockRows
{
    public const int SeedLow = 0;
    public const int SeedHigh = 1;

    /// <summary>The index of the block's first packet, which with the seed decides everything random in it.</summary>
    public const int PacketLow = 2;
    public const int PacketHigh = 3;
    public const int Sigma = 4;
    public const int ModelAt = 5;
    public const int BurstsFrom = 6;
    public const int BurstsTo = 7;

    /// <summary>The received samples in channel order. The rows before them are the block's header.</summary>
    public const int Samples = 8;
}

/// <summary>One packet's rows within its block's column.</summary>
internal static class PacketRows
{
    public const int SyndromeLow = 0;
    public const int SyndromeHigh = 1;

    /// <summary>The power of two that turned its reliabilities into integers.</summary>
    public const int Scale = 2;

    /// <summary>The key of the least reliable position. That of the second least follows.</summary>
    public const int LeastKey = 3;

    /// <summary>Not zero if any hard decision is wrong.</summary>
    public const int Dirty = 5;

    /// <summary>The codeword sent, then the hard decisions XOR that codeword.</summary>
    public const int Sent = 6;

    [MethodImpl(AggressiveInlining)]
    public static int Of<TShared>(TShared shared, int row)
        where TShared : struct, IShared =>
        shared.Table(Plan.PacketsAt) + (row * (Sent + (2 * shared.Table(Plan.Words))));
}

/// <summary>The column of a packet that needs a search.</summary>
internal static class SlotRows
{
    /// <summary>The packet's index in its batch.</summary>
    public const int Packet = 0;
    public const int SyndromeLow = 1;
    public const int SyndromeHigh = 2;
    public const int Scale = 3;
    public const int ModelAt = 4;
    public const int Intercept = 5;

    /// <summary>How many independent columns elimination found.</summary>
    public const int Pivots = 6;
    public const int Queries = 7;

    /// <summary>Bits of <see cref="Search.Verdict"/>.</summary>
    public const int Status = 8;

    /// <summary>How many codewords wait to be rescored.</summary>
    public const int Listed = 9;

    /// <summary>The word in hand XOR the word sent. A search applies its flips here.</summary>
    public const int Difference = 10;

    /// <summary>The hard decisions.</summary>
    public const int Decisions = Difference + 32;

    /// <summary>The best pattern so far, as a mask of ranks.</summary>
    public const int Best = Decisions + 32;

    /// <summary>For each bit of a reduced syndrome, the rank of its pivot.</summary>
    public const int BasisRank = Best + 32;
    public const int BasisCost = BasisRank + 64;

    /// <summary>The summed cost of the pivots before it.</summary>
    public const int BasisSum = BasisCost + 64;

    // Five fields follow for each rank. Elimination moves the Guess fields of the ranks outside the basis together.
    public const int Cost = BasisSum + 64;
    public const int GuessCost = Cost + 1;
    public const int GuessRank = Cost + 2;
    public const int GuessLow = Cost + 3;
    public const int GuessHigh = Cost + 4;
    public const int Fields = 5;

    /// <summary>The keys are padded to a power of two for sorting.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int KeyRows(int n) => Math.Max(2 << Bits.Highest(n - 1), 8);

    [MethodImpl(AggressiveInlining)]
    public static int Of(int field, int rank) => field + (rank * Fields);
}

/// <summary>A search thread's working space.</summary>
internal static class ScratchRows
{
    /// <summary>What a thread of a literal search reports, and keeps between launches.</summary>
    public const int Report = 0;

    /// <summary>The pattern being built. Reaching d flips takes 2^d steps, so 48 rows cannot overflow.</summary>
    public const int Stack = Report + 10;

    /// <summary>A pattern that may beat the best, as a mask of ranks.</summary>
    public const int Candidate = Stack + 48;

    /// <summary>Subset sums, or the codewords to be rescored.</summary>
    public const int List = Candidate + 32;
}
