namespace Grand.Engine.Backends;

/// <summary>Where to simulate.</summary>
public enum BackendKind
{
    /// <summary>A GPU if there is one that passes its self-check, else the CPU.</summary>
    Auto,

    /// <summary>Vector instructions on all cores.</summary>
    Cpu,

    /// <summary>An NVIDIA GPU.</summary>
    Cuda,

    /// <summary>An OpenCL device.</summary>
    OpenCL,

    /// <summary>ILGPU's CPU accelerator: slow, and meant for debugging kernels.</summary>
    Emulator,
}

/// <summary>The user's choice of backend.</summary>
internal sealed record BackendChoice(BackendKind Kind = BackendKind.Auto)
{
    /// <summary>CPU threads; all cores if null.</summary>
    public int? Threads { get; init; }

    /// <summary>Indices among the devices of <see cref="Kind"/>, which may repeat. Empty takes the best one.</summary>
    public IReadOnlyList<int> Devices { get; init; } = [];

    /// <summary>Takes every usable device of <see cref="Kind"/>.</summary>
    public bool AllDevices { get; init; }

    /// <summary>This process's number on its node. Of the devices on offer it takes that one, wrapping round.</summary>
    public int? LocalRank { get; init; }

    /// <summary>The most packets that a backend holds at once; from the hardware if null. It never changes a result.</summary>
    public int? BatchPackets { get; init; }

    /// <summary>Opens the backend. <paramref name="notify"/> gets lines for the user, such as a fall back to the CPU.</summary>
    /// <exception cref="BackendException">The backend is not available.</exception>
    /// <exception cref="BadInputException">A device does not exist.</exception>
    public IBackend Open(Action<string>? notify = null) => Kind is BackendKind.Auto or BackendKind.Cpu
        ? new Cpu.CpuBackend(Threads, BatchPackets)
        : throw new BackendException($"No {Kind} backend is built in.");
}
