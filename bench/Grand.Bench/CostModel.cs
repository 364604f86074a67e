using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Grand.Engine.Backends;
using Grand.Engine.Backends.Devices;
using Grand.Engine.Backends.Tables;

namespace Grand.Bench;

/// <summary>Counts each kernel's instructions and bytes under Oclgrind, and projects them onto a GPU.</summary>
internal static partial class CostModel
{
    public const string ChildVerb = "cost-batch";

    private const string Oclgrind = "/usr/lib/oclgrind/liboclgrind-rt-icd.so";
    private const int Packets = 1024;

    // NVIDIA A100 40 GB: 108 multiprocessors of 64 lanes at 1.41 GHz, and 1,555 GB/s.
    private const double InstructionsPerNanosecond = 108 * 64 * 1.41;
    private const double BytesPerNanosecond = 1555;

    /// <summary>
    /// Threads of a search share no branch and no cache line, so at worst a warp does the work of one.
    /// </summary>
    private const int Divergence = 32;

    /// <summary>Between them these run every kernel.</summary>
    private static readonly string[] s_decoders =
        ["iid", "orbgrand", "hmm", "hmm-gcd", "joint", "iid:literal", "orbgrand:literal", "hmm:literal"];

    public static int Print(string[] decoders)
    {
        if (!File.Exists(Oclgrind))
        {
            Console.Error.WriteLine("The cost model needs Oclgrind (apt: oclgrind).");
            return 1;
        }

        foreach (string decoder in decoders.Length > 0 ? decoders : s_decoders)
        {
            Console.WriteLine($"\n| `{decoder}` | Launches | Instructions | Bytes | Projected ns |");
            Console.WriteLine("|---|--:|--:|--:|--:|");
            double total = 0;
            foreach (var kernel in Count(decoder).GroupBy(launch => launch.Kernel))
            {
                double instructions = kernel.Sum(launch => launch.Instructions) / Packets;
                double bytes = kernel.Sum(launch => launch.Bytes) / Packets;
                double issue = instructions / InstructionsPerNanosecond * (kernel.Key == "Search" ? Divergence : 1);
                double time = Math.Max(issue, bytes / BytesPerNanosecond);
                total += time;
                Console.WriteLine($"| {kernel.Key} | {kernel.Count()} | {instructions:N0} | {bytes:N0} | {time:0.0} |");
            }

            Console.WriteLine(
                $"\nProjected, not measured: {total:0.0} ns a packet, or {1e3 / total:0.0} million packets/s.");
        }

        return 0;
    }

    /// <summary>One batch with no self-check, so that Oclgrind counts nothing else.</summary>
    public static void RunBatch(string decoder)
    {
        using var device = new OpenDevice(DeviceCatalog.Of(BackendKind.OpenCL).Single(), new DeviceTuning());
        var worker = new DeviceWorker(device, new TableCache(DeviceWorker.Caps), null);
        worker.Count(new DrawnBlocks(Paper.Experiment(decoder), 0, Packets), 256, new Tally[Packets / 256], default);
    }

    private static List<(string Kernel, double Instructions, double Bytes)> Count(string decoder)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(CostModel).Assembly.Location, ChildVerb, decoder])
        {
            RedirectStandardOutput = true,
            Environment = { ["OCL_ICD_VENDORS"] = Oclgrind, ["OCLGRIND_INST_COUNTS"] = "1" },
        };
        using var child = Process.Start(start)!;
        string output = child.StandardOutput.ReadToEnd();
        child.WaitForExit();
        return child.ExitCode != 0
            ? throw new InvalidOperationException($"The batch of {decoder} failed under Oclgrind.")
            : [.. output.Split("Instructions executed for kernel 'Kernel_").Skip(1).Select(report =>
                (string.Concat(report.TakeWhile(char.IsLetter)),
                    Sum(Instruction(), report), Sum(GlobalBytes(), report)))];

        static double Sum(Regex number, string report) =>
            number.Matches(report).Sum(match => double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture));
    }

    [GeneratedRegex(@"^\s*([\d,]+) - ", RegexOptions.Multiline)]
    private static partial Regex Instruction();

    [GeneratedRegex(@"global \(([\d,]+) bytes\)")]
    private static partial Regex GlobalBytes();
}
