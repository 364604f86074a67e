using System.Runtime.InteropServices;
using System.Runtime.Loader;
using ILGPU;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.Runtime;
using ILGPU.Runtime.CPU;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace Grand.Engine.Backends.Devices;

/// <summary>A device that a driver reports.</summary>
/// <param name="Kind">Its backend.</param>
/// <param name="Index">Its number for <c>--device</c>.</param>
/// <param name="Device">ILGPU's description.</param>
/// <param name="Lowered">Whether it gets OpenCL C 1.2.</param>
/// <param name="Problem">Why it cannot be used, if it cannot.</param>
internal sealed record DeviceInfo(BackendKind Kind, int Index, Device Device, bool Lowered = false, string? Problem = null)
{
    public string Backend => Kind.ToString().ToLowerInvariant();

    /// <summary>Whether it is a GPU and nothing else. Simulators claim to be every type at once.</summary>
    public bool IsGpu => Device is CudaDevice
        || (Device is CLDevice { DeviceType: var type } && type.HasFlag(CLDeviceType.CL_DEVICE_TYPE_GPU)
            && !type.HasFlag(CLDeviceType.CL_DEVICE_TYPE_CPU) && !Device.Name.Contains("llvmpipe", StringComparison.Ordinal));

    public string Driver => Device switch
    {
        CLDevice openCl => $"{openCl.PlatformName}, OpenCL C {(Lowered ? "1.2" : "2.0")}",
        CudaDevice cuda => $"CUDA {cuda.DriverVersion}, {cuda.Architecture}",
        _ => "ILGPU's CPU accelerator",
    };

    public string Description => $"{Device.Name.Trim()}; {Driver}; {(IsGpu ? "a GPU" : "a CPU, not a GPU")}";
}

/// <summary>The devices of this machine, in ILGPU's one context for the process.</summary>
internal static class DeviceCatalog
{
    private static readonly Lazy<Context> s_context = new(() =>
    {
        Mending.UseDeviceBits();
        return Context.Create(builder => builder.Inlining(InliningMode.Aggressive).Optimize(OptimizationLevel.O1));
    });

    private static readonly Lazy<DeviceInfo[]> s_cuda = new(FindCuda);
    private static readonly Lazy<DeviceInfo[]> s_openCl = new(FindOpenCl);

    public static Context Context => s_context.Value;

    public static IReadOnlyList<DeviceInfo> Of(BackendKind kind) => kind switch
    {
        BackendKind.Cuda => Drivers.HasCuda ? s_cuda.Value : [],
        BackendKind.OpenCL => Drivers.HasOpenCl ? s_openCl.Value : [],
        _ => [new(BackendKind.Emulator, 0, new CPUDevice(4, 4, 1))],
    };

    /// <summary>The backends with devices that a choice covers. <c>auto</c> covers all but the emulator.</summary>
    public static BackendKind[] Kinds(BackendChoice choice) => choice.Kind switch
    {
        BackendKind.Auto => [BackendKind.Cuda, BackendKind.OpenCL],
        BackendKind.Cpu => [],
        var kind => [kind],
    };

    /// <summary>Their devices; only those that the choice names, if it names any.</summary>
    /// <exception cref="BadInputException">A named device does not exist.</exception>
    public static List<DeviceInfo> Matching(BackendChoice choice)
    {
        List<DeviceInfo> devices = [.. Kinds(choice).SelectMany(Of).Where(info => choice.Devices.Count == 0 || choice.Devices.Contains(info.Index))];
        return choice.Devices.Except(devices.Select(info => info.Index)).ToList() is [var absent, ..]
            ? throw new BadInputException($"--device {absent} does not exist. See 'grand devices'.")
            : devices;
    }

    /// <summary>Why a backend has no device at all.</summary>
    public static string Missing(BackendKind kind) => kind switch
    {
        BackendKind.Cuda when Drivers.HasCuda => "The CUDA driver reports no GPU. Check nvidia-smi and CUDA_VISIBLE_DEVICES",
        BackendKind.Cuda => "No CUDA driver was found. Install NVIDIA's driver",
        _ when Drivers.HasOpenCl => "The OpenCL loader reports no device. Install your GPU's OpenCL driver",
        _ => "No OpenCL loader was found. Install your GPU's OpenCL driver",
    };

    private static DeviceInfo[] FindCuda()
    {
        List<DeviceInfo> found = [];
        Context.Create().Cuda((CudaDevice device) =>
        {
            bool known = device is { Architecture: not null, InstructionSet: { } set } && PTXCodeGenerator.SupportedInstructionSets.Contains(set);
            found.Add(new(BackendKind.Cuda, found.Count, device, Problem: known ? null : "ILGPU 1.5.3 has no PTX for this GPU and driver"));
            return false;
        });
        return [.. found];
    }

    private static DeviceInfo[] FindOpenCl()
    {
        // Without a development package the loader has only its versioned name, which ILGPU does not try.
        AssemblyLoadContext.GetLoadContext(typeof(Context).Assembly)!.ResolvingUnmanagedDll += (_, name) =>
            name.Contains("OpenCL", StringComparison.OrdinalIgnoreCase) && NativeLibrary.TryLoad(Drivers.OpenClLoader, out nint loader) ? loader : 0;

        List<DeviceInfo> found = [];
        Context.Create().OpenCL(device =>
        {
            bool lowered = Mending.Admit(device);
            string? problem = device.CLStdVersion < new CLCVersion(1, 2) ? $"It has OpenCL C {device.CVersion.Major}.{device.CVersion.Minor}, and 1.2 is needed" : null;
            found.Add(new(BackendKind.OpenCL, found.Count, device, lowered, problem));
            return false;
        });
        return [.. found];
    }
}
