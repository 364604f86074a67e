using System.Diagnostics;
using System.Runtime.InteropServices;
using Grand.Tests.Support;

namespace Grand.Tests.Devices;

/// <summary>
/// The host's side of CUDA, against a stand-in for the driver that keeps memory and runs no kernel. As in a container,
/// the library has only its versioned name.
/// </summary>
public class CudaDriverTests
{
    private const string Compiler = "/usr/bin/cc";

    private const string Driver = """
        #include <stdlib.h>
        #include <string.h>
        #define SUCCEEDS(name) int name() { return 0; }
        #define IN_CONTEXT(work) { if (!current) return 201; work; return 0; }
        static __thread void *current;
        SUCCEEDS(cuInit) SUCCEEDS(cuCtxDestroy_v2) SUCCEEDS(cuCtxGetCacheConfig) SUCCEEDS(cuCtxGetSharedMemConfig)
        SUCCEEDS(cuStreamDestroy_v2) SUCCEEDS(cuStreamSynchronize) SUCCEEDS(cuModuleUnload) SUCCEEDS(cuLaunchKernel)
        int cuGetErrorString(int error, char **text) { *text = "invalid device context"; return 0; }
        int cuDriverGetVersion(int *version) { *version = 13000; return 0; }
        int cuDeviceGetCount(int *count) { *count = 1; return 0; }
        int cuDeviceGet(int *device) { *device = 0; return 0; }
        int cuDeviceGetName(char *name) { strcpy(name, "Idle GPU"); return 0; }
        int cuDeviceTotalMem_v2(size_t *bytes) { *bytes = 1L << 32; return 0; }
        /* Compute capability 12.0, which is newer than ILGPU; warps of 32; and room enough for all else. */
        int cuDeviceGetAttribute(int *value, int which)
        {
            *value = which == 75 ? 12 : which == 76 ? 0 : which == 10 ? 32 : 1024;
            return 0;
        }
        int cuCtxCreate_v2(void **context) { *context = current = malloc(1); return 0; }
        int cuCtxSetCurrent(void *context) { current = context; return 0; }
        int cuStreamCreate(void **stream) IN_CONTEXT(*stream = malloc(1))
        int cuModuleLoadDataEx(void **module) IN_CONTEXT(*module = malloc(1))
        int cuModuleGetFunction(void **function) IN_CONTEXT(*function = malloc(1))
        int cuMemAlloc_v2(void **memory, size_t bytes) IN_CONTEXT(*memory = malloc(bytes))
        int cuMemFree_v2(void *memory) IN_CONTEXT(free(memory))
        int cuMemcpyAsync(void *to, void *from, size_t bytes) IN_CONTEXT(memcpy(to, from, bytes))
        int cuMemsetD8Async(void *to, char value, size_t bytes) IN_CONTEXT(memset(to, value, bytes))
        """;

    [SkippableFact]
    public void AGpuIsFoundAndLaunchedAndFailsItsSelfCheckIfItComputesNothing()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "The stand-in needs Linux.");
        Requirement.Installed(File.Exists(Compiler), "A C compiler (apt: gcc, libc6-dev)");
        Skip.If(NativeLibrary.TryLoad("libcuda.so", out _), "The real CUDA driver would be loaded in its place.");
        using var folder = new TempFolder();
        File.WriteAllText(folder["driver.c"], Driver);
        string[] arguments = ["-shared", "-fPIC", "-o", folder["libcuda.so.1"], folder["driver.c"]];
        using var compiler = Process.Start(Compiler, arguments);
        compiler.WaitForExit();
        Assert.Equal(0, compiler.ExitCode);

        var run = GrandProcess.Run("curve --ebn0 3 --decoder iid", ("LD_LIBRARY_PATH", folder.Root)).Succeeded();
        Assert.Matches(@"cuda device 0 \(Idle GPU\) failed its self-check.*stage differs.*Using the CPU", run.Error);
    }
}
