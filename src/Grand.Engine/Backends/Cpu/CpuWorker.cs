using System.Runtime.CompilerServices;
using Grand.Engine.Backends.Tables;
using Grand.Kernels.Lanes;
using Grand.Kernels.Search;

namespace Grand.Engine.Backends.Cpu;

/// <summary>One thread of the CPU backend.</summary>
internal sealed unsafe class CpuWorker<TLanes>(TableCache cache, int batchPackets) : Worker(cache)
    where TLanes : struct, ILanes<TLanes>
{
    private readonly CpuPipeline<TLanes> _pipeline = new();

    public override int PreferredPackets => 256;

    protected override int MostBlocks(ReceiverTables tables) => Math.Max(batchPackets / tables.Receiver.Depth, 1);

    protected override bool Reserve(ReceiverTables tables, CancellationToken cancel) => true;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Count(ReceiverTables tables, int offset, int chunkBlocks, Span<Tally> chunks, CancellationToken cancel)
    {
        _pipeline.Run(tables, Input, null, 0, cancel);
        int depth = tables.Receiver.Depth;
        nint stride = (nint)(_pipeline.Queries(1) - _pipeline.Queries(0));
        int* queryCounts = _pipeline.Queries(0), statuses = _pipeline.Statuses(0);
        for (int chunk = 0, block = 0; block < Input.Blocks; chunk++)
        {
            int first = block, end = (int)Math.Min(((chunk + 1L) * chunkBlocks) - offset, Input.Blocks);
            long abandoned = 0, errors = 0, unproven = 0, bitErrors = 0, queries = 0, squares = 0;
            for (; block < end; block++)
            {
                int failed = 0;
                for (nint at = block; at < depth * stride; at += stride)
                {
                    int status = statuses[at];
                    queries += queryCounts[at];
                    abandoned += status & Verdict.Abandoned;
                    failed += (status & (Verdict.Abandoned | Verdict.Undetected)) != 0 ? 1 : 0;
                    unproven += (status & Verdict.Unproven) != 0 ? 1 : 0;
                    bitErrors += status >> Verdict.BitErrorShift;
                }

                errors += failed;
                squares += failed * failed;
            }

            chunks[chunk] += new Tally((long)(end - first) * depth, abandoned, errors - abandoned, unproven, bitErrors, (ulong)queries, squares);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Decode(ReceiverTables tables, int first, PacketRecords records, CancellationToken cancel)
    {
        _pipeline.Run(tables, Input, records, first, cancel);
        for (int row = 0, depth = tables.Receiver.Depth; row < depth; row++)
        {
            for (int block = 0; block < Input.Blocks; block++)
            {
                records.Outcomes[((first + block) * depth) + row] = Unpack(_pipeline.Queries(row)[block], _pipeline.Statuses(row)[block]);
            }
        }
    }
}
