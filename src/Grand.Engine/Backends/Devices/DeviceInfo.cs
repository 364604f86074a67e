using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace Grand.Engine.Backends.Devices;

/// <summary>A device that a driver reports.</summary>
/// <param name="Kind">Its backend.</param>
/// <param name="Index">Its number for <c>--device</c>.</param>
/// <param name="Device">ILGPU's description.</param>
/// <param name="Lowered">Whether it gets OpenCL C 1.2.</param>
/// <param name="Problem">Why it cannot be used, if it cannot.</param>
internal sealed record DeviceInfo(
    BackendKind Kind, int Index, Device Device, bool Lowered = false, string? Problem = null)
{
    public string Backend => Kind.ToString().ToLowerInvariant();

    /// <summary>Whether it is a GPU and nothing else. Simulators claim to be every type at once.</summary>
    public bool IsGpu => Device is CudaDevice
        || (Device is CLDevice { DeviceType: var type } && type.HasFlag(CLDeviceType.CL_DEVICE_TYPE_GPU)
            && !type.HasFlag(CLDeviceType.CL_DEVICE_TYPE_CPU)
            && !Device.Name.Contains("llvmpipe", StringComparison.Ordinal));

    /// <summary>Whether it reports CL_DEVICE_HOST_UNIFIED_MEMORY.</summary>
    public bool IsIntegrated => Device is CLDevice openCl
        && openCl.GetDeviceInfo((CLDeviceInfoType)0x1035, out int unified) == CLError.CL_SUCCESS
        && unified != 0;

    public string Driver => Device switch
    {
        CLDevice openCl => $"{openCl.PlatformName}, OpenCL C {(Lowered ? "1.2" : "2.0")}",
        CudaDevice cuda => $"CUDA {cuda.DriverVersion}, {cuda.Architecture}",
        _ => "ILGPU's CPU accelerator",
    };

    public string Description => $"{Device.Name.Trim()}; {Driver}; {(IsGpu ? "a GPU" : "a CPU, not a GPU")}";
}
