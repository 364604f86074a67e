using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Grand.Bench;
using Perfolizer.Horology;

switch (args)
{
    case ["cost", ..]:
        return CostModel.Print(args[1..]);
    case [CostModel.ChildVerb, var decoder]:
        CostModel.RunBatch(decoder);
        return 0;
    default:
        var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance)
            .WithWarmupCount(2).WithIterationCount(8).WithIterationTime(TimeInterval.FromMilliseconds(150));
        var config = DefaultConfig.Instance.AddJob(job)
            .AddDiagnoser(MemoryDiagnoser.Default).WithOptions(ConfigOptions.JoinSummary);
        var summaries = BenchmarkSwitcher.FromAssembly(typeof(StageBenchmarks).Assembly)
            .Run(args.Length > 0 ? args : ["--filter", "*"], config);
        bool failed = summaries.Any(summary =>
            summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success));
        return failed ? 1 : 0;
}
