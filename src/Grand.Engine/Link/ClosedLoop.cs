using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Grand.Engine.Backends;
using Grand.Engine.Channels;
using Grand.Engine.Simulation;

namespace Grand.Engine.Link;

/// <summary>
/// Runs connections on a backend. A run's result does not depend on the backend or on the other runs.
/// </summary>
internal sealed class ClosedLoop(LoopSettings settings, IBackend backend)
{
    /// <summary>
    /// A vector of the CPU backend holds 16 blocks, and a connection offers one interleaver block at a time.
    /// </summary>
    private const int LeastCohort = 16;

    /// <summary>The most samples that a period of one cohort may hold.</summary>
    private const int CohortSamples = 1 << 23;

    /// <summary>The threads that learners and bandits may use beside a device; all cores if null.</summary>
    public int? Threads { get; init; }

    /// <summary>Gets the packets just simulated, on a worker's thread.</summary>
    public Action<long>? Advanced { get; init; }

    /// <summary>Gets each run as it ends, on a worker's thread.</summary>
    public Action<LoopRun>? Finished { get; init; }

    /// <summary>Gets the whole periods of each run that a cancellation cut short, on a worker's thread.</summary>
    public Action<LoopRun>? Interrupted { get; init; }

    /// <summary>An experiment for each receiver that the runs use, on which a device can prove itself.</summary>
    public static IEnumerable<Experiment> Experiments(LoopSettings settings) =>
        from arm in Enum.GetValues<Arm>()
        from adopted in (bool[])[false, true]
        select new Experiment(
            settings.ReceiverOf(arm, adopted, settings.Budget),
            Channel.Reference,
            Snr.Sigma(settings.EbN0, settings.Code.Rate),
            seed: 0);

    /// <summary>
    /// The runs seeded <paramref name="firstSeed"/>, <paramref name="firstSeed"/> + 1, …, in that order.
    /// </summary>
    /// <exception cref="BadInputException">A setting is out of range.</exception>
    /// <exception cref="BackendException">A device was lost.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public IReadOnlyList<LoopRun> Run(ulong firstSeed, int runs, CancellationToken cancel = default) =>
        Run([.. Enumerable.Range(0, runs).Select(run => firstSeed + (ulong)run)], cancel);

    /// <summary>One run for each seed, in the order given.</summary>
    public IReadOnlyList<LoopRun> Run(IReadOnlyList<ulong> seeds, CancellationToken cancel = default)
    {
        settings.Check(seeds.Count);
        var results = new LoopRun[seeds.Count];
        var cohorts = new ConcurrentQueue<int[]>(Enumerable.Range(0, seeds.Count).Chunk(CohortSize(seeds.Count)));
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        ExceptionDispatchInfo? failure = null;

        // CPU workers fill the cores themselves. A device would wait on one thread's learners while the cores idled.
        int hostThreads = backend.Name == "cpu" ? 1 : (Threads ?? Environment.ProcessorCount) / backend.Workers.Count;

        List<Thread> threads =
            [.. backend.Workers.Take(cohorts.Count).Select(worker => new Thread(() => Work(worker)))];
        threads.ForEach(thread => thread.Start());
        threads.ForEach(thread => thread.Join());
        failure?.Throw();
        return results;

        void Work(IWorker worker)
        {
            try
            {
                var cohort = new Cohort(settings, worker, hostThreads, stop.Token);
                while (cohorts.TryDequeue(out int[]? runs))
                {
                    List<Connection> connections =
                        [.. runs.Select(run => new Connection(settings, seeds[run], stop.Token))];
                    Complete(cohort, connections);
                    foreach (var (run, connection) in runs.Zip(connections))
                    {
                        results[run] = connection.Result();
                        Finished?.Invoke(results[run]);
                    }
                }
            }
            catch (Exception e)
            {
                // The first failure is the cause; the other threads only notice the stop.
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(e), null);
                stop.Cancel();
            }
        }
    }

    private void Complete(Cohort cohort, List<Connection> connections)
    {
        try
        {
            while (connections.FindAll(connection => !connection.Finished) is [_, ..] active)
            {
                long before = active.Sum(connection => connection.Packets);
                cohort.Advance(active);
                Advanced?.Invoke(active.Sum(connection => connection.Packets) - before);
            }
        }
        catch (OperationCanceledException)
        {
            foreach (var connection in connections.Where(connection => connection.Packets > 0))
            {
                (connection.Finished ? Finished : Interrupted)?.Invoke(connection.Result());
            }

            throw;
        }
    }

    /// <summary>Enough connections to fill the hardware, in cohorts that the workers can share evenly.</summary>
    private int CohortSize(int runs)
    {
        int workers = backend.Workers.Count;
        int wanted = Math.Max(LeastCohort, backend.Workers.Max(worker => worker.PreferredPackets) / settings.Depth);
        int fitting = Math.Max(1, CohortSamples / ((settings.Period + settings.Depth) * settings.Code.N));
        int rounds = Math.Max(1, (int)Math.Ceiling((double)runs / workers / Math.Min(wanted, fitting)));
        return Math.Max(1, (int)Math.Ceiling((double)runs / workers / rounds));
    }
}
