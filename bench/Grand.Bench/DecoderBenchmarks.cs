using BenchmarkDotNet.Attributes;
using Grand.Engine.Backends;
using Grand.Engine.Backends.Cpu;

namespace Grand.Bench;

/// <summary>A decoder's search alone, and its whole chain on one thread.</summary>
public class DecoderBenchmarks
{
    private readonly Tally[] _tally = [default];
    private StageRig? _rig;
    private IWorker? _worker;
    private DrawnBlocks? _blocks;

    [Params("iid", "orbgrand", "hmm", "hmm-gcd")]
    public string Decoder { get; set; } = "";

    [GlobalSetup]
    public void Prepare()
    {
        _rig = StageRig.For(Decoder);
        _worker = new CpuBackend(threads: 1).Workers[0];
        _blocks = new DrawnBlocks(Paper.Experiment(Decoder), 0, StageRig.Packets);
    }

    [Benchmark(OperationsPerInvoke = StageRig.Packets)]
    public void Search() => _rig!.Run(Stage.Search);

    [Benchmark(OperationsPerInvoke = StageRig.Packets)]
    public void WholeChain() => _worker!.Count(_blocks!, StageRig.Packets, _tally, default);
}
