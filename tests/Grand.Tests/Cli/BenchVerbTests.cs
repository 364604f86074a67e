using System.Text.Json;
using Grand.Engine.Backends;
using Grand.Engine.Backends.Cpu;
using Grand.Engine.Benchmarking;
using Grand.Engine.Decoding;
using Grand.Tests.Support;

namespace Grand.Tests.Cli;

public class BenchVerbTests
{
    [Fact]
    public void ReportsEachSearchAndNeverCountsSkippedQueriesAsMade()
    {
        using var folder = new TempFolder();
        const string Command = "bench --backend cpu --workload awgn --decoder orbgrand,gcd --time 0.02 --format json";
        var run = GrandCli.Run(Command, "--plot", folder["b.svg"], "--out", folder["b.json"]);
        JsonElement[] rows = [.. run.Succeeded().Json.GetProperty("results").EnumerateArray()];
        Assert.Equal(
            ["orbgrand fast", "orbgrand literal", "gcd fast"],
            rows.Select(row => $"{row.GetProperty("decoder")} {row.GetProperty("search")}"));
        Assert.Equal(
            [JsonValueKind.Null, JsonValueKind.Number, JsonValueKind.Number],
            rows.Select(row => row.GetProperty("queries_made_per_second").ValueKind));
        Assert.All(rows, row => Assert.True(row.GetProperty("counts_agree").GetBoolean()));
        Assert.Distinct(run.Json.GetProperty("config").EnumerateObject().Select(field => field.Name));
        Assert.Contains("cpu, literal", File.ReadAllText(folder["b.svg"]), StringComparison.Ordinal);
        Assert.Equal(run.Out.Trim(), File.ReadAllText(folder["b.json"]).Trim());
    }

    [SkippableFact]
    public void AnOpenClDeviceThatIsACpuIsLabelledAsOne()
    {
        string command = $"bench --backend opencl --device {OpenCl.Pocl.Index} --decoder iid --search fast --time 0.02";
        string table = GrandCli.Run(command).Succeeded().Out;
        Assert.Matches(@"opencl \d+ \(a CPU\) +paper +iid +fast .* agree", table);
    }

    [Fact]
    public void CountsThatDifferAreNoticed()
    {
        using var cpu = new CpuBackend(threads: 1);
        using var wrong = new OneQueryTooMany();
        var time = TimeSpan.FromMilliseconds(10);
        Assert.False(Throughput.Measure(wrong, Workload.All[1].Settings, time, cpu, null, default).Agrees);
    }

    [Fact]
    public void TheShortestTimeIsAccepted()
    {
        var run = GrandCli.Run("bench --backend cpu --decoder orbgrand --search fast --time 0.001 --format json");
        Assert.True(run.Succeeded().Json.GetProperty("results")[0].GetProperty("counts_agree").GetBoolean());
    }

    [Theory]
    [InlineData("--workload huge", "--workload")]
    [InlineData("--decoder best", "--decoder")]
    [InlineData("--search slow", "--search")]
    [InlineData("--time 0", "--time")]
    public void BadInputIsRefused(string option, string named) => GrandCli.Run($"bench {option}").Refused(named);

    private sealed class OneQueryTooMany : IBackend, IWorker
    {
        private readonly CpuBackend _cpu = new(threads: 1);

        public string Name => _cpu.Name;

        public string Description => _cpu.Description;

        public IReadOnlyList<IWorker> Workers => [this];

        public int PreferredPackets => 256;

        public void Count(DrawnBlocks blocks, int chunkBlocks, Span<Tally> chunks, CancellationToken cancel)
        {
            _cpu.Workers[0].Count(blocks, chunkBlocks, chunks, cancel);
            chunks[0] += new Tally { Queries = 1 };
        }

        public void Decode(Receiver receiver, Batch batch, PacketRecords records, CancellationToken cancel) =>
            throw new NotSupportedException();

        public void Prepare(Experiment experiment, CancellationToken cancel) => _cpu.Prepare(experiment, cancel);

        public void Dispose() => _cpu.Dispose();
    }
}
