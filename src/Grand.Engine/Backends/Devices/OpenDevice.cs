using Grand.Engine.Backends.Tables;
using Grand.Kernels.Device;
using ILGPU;
using ILGPU.Backends;
using ILGPU.Runtime;
using ILGPU.Runtime.OpenCL;

namespace Grand.Engine.Backends.Devices;

/// <summary>A device in use, with the kernels and tables that its workers share.</summary>
internal sealed class OpenDevice(DeviceInfo info, DeviceTuning tuning) : IDisposable
{
    private const int GroupSize = 64;
    private const long IndexableBytes = 1L << 32;

    private readonly Lock _lock = new();
    private readonly Dictionary<KernelEntry, Action<AcceleratorStream, int, DeviceBatch, Launch>> _launchers = [];
    private readonly List<Kernel> _kernels = [];
    private readonly List<Upload> _uploads = [];

    public DeviceInfo Info => info;

    public DeviceTuning Tuning => tuning;

    public Accelerator Accelerator { get; } = info.Device.CreateAccelerator(DeviceCatalog.Context);

    /// <summary>The largest single buffer, which also keeps every index within an int.</summary>
    public long MostBufferBytes => info.Device is CLDevice openCl
        ? Math.Min(IndexableBytes, openCl.GetDeviceInfo<long>(CLDeviceInfoType.CL_DEVICE_MAX_MEM_ALLOC_SIZE))
        : IndexableBytes;

    /// <summary>
    /// Whether an exception is the failure of a driver or its compiler, rather than a fault of the host's code.
    /// </summary>
    public static bool IsFailure(Exception e) =>
        e is AcceleratorException or InternalCompilerException or NotSupportedException or OutOfMemoryException;

    public static string Reason(Exception e) => e.GetBaseException() switch
    {
        CLException openCl => $"{openCl.Error}.",
        var other => other.Message,
    };

    /// <summary>Queues a kernel, compiling it on first use.</summary>
    public void Launch(AcceleratorStream stream, KernelEntry kernel, int threads, DeviceBatch batch, Launch launch)
    {
        // An OpenCL kernel holds its arguments, so two threads must not queue it at once.
        lock (_lock)
        {
            if (!_launchers.TryGetValue(kernel, out var launcher))
            {
                _launchers[kernel] = launcher = Load(kernel);
            }

            tuning.Launching?.Invoke(kernel.Name, threads);
            launcher(stream, threads, batch, launch);
        }
    }

    /// <summary>
    /// Allocates a buffer and fills it, with zeros unless it has contents. OpenCL reports a lack of memory only on
    /// first use, so a buffer counts as allocated only after that.
    /// </summary>
    public MemoryBuffer1D<int, Stride1D.Dense> Allocate(AcceleratorStream stream, long words, int[]? contents = null)
    {
        tuning.Allocating?.Invoke(words * sizeof(int));
        var buffer = Accelerator.Allocate1D<int>(Math.Max(words, 1));
        try
        {
            if (contents is null)
            {
                buffer.MemSetToZero(stream);
            }
            else
            {
                buffer.View.CopyFromCPU(stream, contents);
            }

            stream.Synchronize();
            return buffer;
        }
        catch
        {
            buffer.Dispose();
            throw;
        }
    }

    /// <summary>A receiver's tables on the device. They stay until they are old and no worker holds them.</summary>
    public ArrayView<int> Hold(AcceleratorStream stream, ReceiverTables tables)
    {
        lock (_lock)
        {
            _uploads.ForEach(upload => upload.Holders.Remove(stream));
            var held = _uploads.Find(upload => upload.Tables == tables);
            if (held is null)
            {
                while ((_uploads.Count >= 8 || _uploads.Sum(upload => upload.Buffer.Length) > 8 << 20)
                    && _uploads.Find(upload => upload.Holders.Count == 0) is { } idle)
                {
                    _uploads.Remove(idle);
                    idle.Buffer.Dispose();
                }

                _uploads.Add(held = new(tables, Allocate(stream, tables.Words.Length, tables.Words), []));
            }

            held.Holders.Add(stream);
            return held.Buffer.View;
        }
    }

    public void Dispose()
    {
        try
        {
            // This frees its buffers, streams and kernels too.
            Accelerator.Dispose();
        }
        catch (AcceleratorException)
        {
            // A lost device cannot be released, and the loss has been reported.
        }
    }

    private Action<AcceleratorStream, int, DeviceBatch, Launch> Load(KernelEntry entry)
    {
        if (tuning.Substitute?.Invoke(entry) is { } substitute)
        {
            return (_, threads, batch, launch) => substitute(threads, batch, launch);
        }

        var compiled = entry.Compile(Accelerator.GetBackend(), tuning.MendPhis);
        if (info.Kind != BackendKind.Emulator)
        {
            string source = KernelCatalog.Mended(compiled, info.Lowered);
            source = tuning.EditSource?.Invoke(entry.Name, source) ?? source;
            compiled = Mending.WithSource(compiled, source, info.Lowered);
        }

        if (entry.IsGrouped)
        {
            _kernels.Add(Accelerator.LoadKernel(compiled));
            var grouped = Launcher<KernelConfig>(Accelerator.LoadKernel(compiled));
            return (stream, threads, batch, launch) =>
                grouped(stream, new(threads / TallyKernel.Threads, TallyKernel.Threads), batch, launch);
        }

        int groupSize = Math.Min(GroupSize, Accelerator.MaxNumThreadsPerGroup);
        var indexed = Launcher<Index1D>(Accelerator.LoadImplicitlyGroupedKernel(compiled, groupSize));
        return (stream, threads, batch, launch) => indexed(stream, threads, batch, launch);
    }

    private Action<AcceleratorStream, TExtent, DeviceBatch, Launch> Launcher<TExtent>(Kernel kernel)
    {
        // The accelerator refers to its kernels only weakly.
        _kernels.Add(kernel);
        return kernel.CreateLauncherDelegate<Action<AcceleratorStream, TExtent, DeviceBatch, Launch>>();
    }

    private sealed record Upload(
        ReceiverTables Tables, MemoryBuffer1D<int, Stride1D.Dense> Buffer, HashSet<AcceleratorStream> Holders);
}
