using Grand.Engine.Backends.Cpu;
using Grand.Engine.Backends.Tables;
using Grand.Engine.Decoding;
using Grand.Tests.Support;

namespace Grand.Tests.Backends;

public class TableCacheTests
{
    [Fact]
    public void ACancelledWorkerDoesNotStartOnTheLargestTable()
    {
        var cache = new TableCache(CpuBackend.Caps);
        var receiver = new Receiver(Simulate.PaperCode, Decoder.Iid, 1, 100_000_000);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Throws<OperationCanceledException>(() => cache.For(receiver, null, new CancellationToken(true)));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }
}
