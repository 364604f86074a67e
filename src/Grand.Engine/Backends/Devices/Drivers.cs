using System.Runtime.InteropServices;

namespace Grand.Engine.Backends.Devices;

/// <summary>Which drivers are installed. Asking this first keeps ILGPU from loading on a machine that has none.</summary>
internal static class Drivers
{
    public static string OpenClLoader { get; } = OperatingSystem.IsWindows()
        ? "OpenCL.dll"
        : OperatingSystem.IsMacOS() ? "/System/Library/Frameworks/OpenCL.framework/OpenCL" : "libOpenCL.so.1";

    public static bool HasCuda => OperatingSystem.IsWindows()
        ? NativeLibrary.TryLoad("nvcuda.dll", out _)
        : NativeLibrary.TryLoad("libcuda.so.1", out _) || NativeLibrary.TryLoad("/usr/lib/wsl/lib/libcuda.so.1", out _);

    public static bool HasOpenCl => NativeLibrary.TryLoad(OpenClLoader, out _);

    /// <summary>False where Linux shows no GPU at all, which spares <c>auto</c> the start-up of every OpenCL driver.</summary>
    public static bool MayHaveGpu => !OperatingSystem.IsLinux()
        || Directory.EnumerateFileSystemEntries("/dev").Select(Path.GetFileName).Any(name =>
            name is "dri" or "kfd" or "dxg" or "kgsl-3d0" or "mali0" || name!.StartsWith("nv", StringComparison.Ordinal) && !name.StartsWith("nvme", StringComparison.Ordinal) && name != "nvram");
}
