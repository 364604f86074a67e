using Grand.Engine.Backends;
using Grand.Engine.Simulation;

namespace Grand.Engine.Link;

/// <summary>The paper's block diagram, for connections that advance together through one worker.</summary>
internal sealed class Cohort(LoopSettings settings, IWorker worker, int hostThreads, CancellationToken cancel)
{
    private readonly DecodeQueue _armA = new(settings, Arm.A, settings.Budget, Detail.Samples);
    private readonly DecodeQueue _armB = new(settings, Arm.B, settings.Budget, Detail.Samples);
    private readonly ArmQueues _predictions = new(settings, settings.PredictionBudget);
    private readonly ArmQueues _referee = new(settings, settings.Budget);

    /// <summary>Takes each connection through one feedback period.</summary>
    public void Advance(List<Connection> connections)
    {
        // A noise model is fixed for the period, so arm A can be decoded ahead of the bandit's choices.
        connections.ForEach(connection => connection.BeginPeriod(_armA, _referee));
        _armA.Decode(worker, cancel);
        _referee.Decode(worker, cancel);

        // Bandit → channel → decoder → reward and statistics. A choice of arm B waits here for its block.
        do
        {
            OnHost(connections, connection => connection.Transmit());
            connections.ForEach(connection => connection.QueueBlock(_armB));
        }
        while (_armB.Decode(worker, cancel));

        // Statistics → learner → estimate → the decoder's noise model.
        OnHost(connections, connection => connection.FeedBack());

        // Estimate → predicted utilities → the informed bandit.
        connections.ForEach(connection => connection.Predict(_predictions));
        _predictions.Decode(worker, cancel);
        connections.ForEach(connection => connection.Inform());
    }

    /// <summary>A step in which the connections share nothing.</summary>
    private void OnHost(List<Connection> connections, Action<Connection> step)
    {
        if (hostThreads > 1 && connections.Count > 1)
        {
            Parallel.ForEach(
                connections, new() { MaxDegreeOfParallelism = hostThreads, CancellationToken = cancel }, step);
            return;
        }

        foreach (var connection in connections)
        {
            cancel.ThrowIfCancellationRequested();
            step(connection);
        }
    }
}

/// <summary>A queue for each arm, for packets of which only the outcome matters.</summary>
internal sealed class ArmQueues(LoopSettings settings, long budget)
{
    public DecodeQueue A { get; } = new(settings, Arm.A, budget, Detail.None);

    public DecodeQueue B { get; } = new(settings, Arm.B, budget, Detail.None);

    public void Decode(IWorker worker, CancellationToken cancel)
    {
        A.Decode(worker, cancel);
        B.Decode(worker, cancel);
    }
}
