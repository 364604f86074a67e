using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Grand.Engine.Backends.Tables;
using Grand.Kernels.Lanes;

namespace Grand.Engine.Backends.Cpu;

/// <summary>Vector instructions across packets, on any number of threads.</summary>
internal sealed class CpuBackend : IBackend
{
    private readonly TableCache _tables;

    /// <summary>The defaults take all cores and the widest vectors. No setting changes a result.</summary>
    public CpuBackend(int? threads = null, int? batchPackets = null, int? lanes = null, MemoryCaps? caps = null)
    {
        int count = threads ?? Environment.ProcessorCount;
        int batch = batchPackets ?? 1 << 13;
        int width = lanes ?? Widths[0];
        _tables = new TableCache(caps ?? Caps);
        Workers = [.. Enumerable.Range(0, count).Select(_ => CreateWorker(width, batch))];
        string vectors = width switch
        {
            16 => "AVX-512",
            8 => "AVX2",
            4 => "128-bit vectors",
            _ => "no vector instructions",
        };
        Description = $"{count} {(count == 1 ? "thread" : "threads")}, {vectors}";
    }

    /// <summary>The packets in a vector for each instruction set that this machine has, widest first.</summary>
    public static IReadOnlyList<int> Widths { get; } =
        Avx512F.IsSupported && Avx2.IsSupported ? [16, 8, 4, 1]
        : Avx2.IsSupported ? [8, 4, 1]
        : Vector128.IsHardwareAccelerated ? [4, 1]
        : [1];

    /// <summary>A thread searches one packet at a time, so its list can be long.</summary>
    public static MemoryCaps Caps => new(SubsetSums: 1 << 18);

    public string Name => "cpu";

    public string Description { get; }

    public IReadOnlyList<IWorker> Workers { get; }

    public void Prepare(Experiment experiment, CancellationToken cancel) =>
        _tables.For(experiment.Receiver, experiment.Model, cancel);

    public void Dispose()
    {
        // Its buffers are managed arrays.
    }

    private IWorker CreateWorker(int lanes, int batch) => lanes switch
    {
        16 => new CpuWorker<Lanes512>(_tables, batch),
        8 => new CpuWorker<Lanes256>(_tables, batch),
        4 => new CpuWorker<Lanes128>(_tables, batch),
        _ => new CpuWorker<Lane1>(_tables, batch),
    };
}
