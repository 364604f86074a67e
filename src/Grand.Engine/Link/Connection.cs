using Grand.Engine.Decoding;
using Grand.Engine.Learning;
using Grand.Engine.Learning.Likelihood;
using Grand.Engine.Simulation;
using Grand.Kernels.Sampling;

namespace Grand.Engine.Link;

/// <summary>One run: a transmitter, a receiver and the channel between them. <see cref="Cohort"/> drives it.</summary>
internal sealed class Connection
{
    private readonly LoopSettings _settings;
    private readonly ChannelSchedule _truth;
    private readonly BurstClock _clock;
    private readonly IPolicy _policy;
    private readonly (IStatisticsCollector Collector, ILearner Learner)? _learning;
    private readonly Gate _gate;
    private readonly RunLedger _ledger;
    private readonly RandomStream _predictionSeeds;
    private readonly double[] _rewards;

    private ChannelEstimate _estimate = ChannelEstimate.Empty;
    private long _packet;
    private long _periodStart;
    private long _periodEnd;
    private Ticket _armA;
    private Ticket? _awaited;
    private (Ticket ArmB, Ticket? Oracle) _referee;
    private (Ticket A, Ticket B)? _predictions;

    public Connection(LoopSettings settings, ulong seed, CancellationToken cancel)
    {
        _settings = settings;
        _truth = new ChannelSchedule(settings, seed);
        _clock = new BurstClock(_truth, seed, settings.Sigma, settings.Code.N);
        _policy = MakePolicy(settings, new RandomStream(seed, Purpose.Bandit));
        _learning = MakeLearner(settings, cancel);
        _gate = new Gate(settings.Gating, _learning is null ? 0 : settings.Delay);
        _ledger = new RunLedger(settings, seed, _truth);
        _predictionSeeds = new RandomStream(seed, Purpose.Prediction);
        _rewards = new double[settings.Depth];
        if (_learning is null)
        {
            _gate.Send(_estimate = Exact());
        }
    }

    public bool Finished => _periodStart >= _settings.Packets;

    /// <summary>Packets in the periods that have ended.</summary>
    public long Packets => _periodStart;

    /// <summary>The periods that have ended.</summary>
    public LoopRun Result() => _ledger.Result();

    /// <summary>
    /// Queues every packet of the period on arm A, and what the ledger measures regret and recovery by.
    /// </summary>
    public void BeginPeriod(DecodeQueue armA, ArmQueues referee)
    {
        _periodEnd = Math.Min(((_packet / _settings.Period) + 1) * _settings.Period, _settings.Packets);
        _clock.Forget(_packet);
        Ticket Queue(DecodeQueue queue, NoiseModel? model) =>
            queue.Add(_clock, _packet, (int)(_periodEnd - _packet), model);

        _armA = Queue(armA, _gate.Model);
        _referee = (Queue(referee.B, _gate.Model),
            _packet >= _settings.Change?.End ? Queue(referee.A, Exact().Model()) : null);
    }

    /// <summary>Sends until the period ends or the bandit commits to an interleaver block.</summary>
    public void Transmit()
    {
        if (_awaited is { } awaited)
        {
            Receive(Arm.B, awaited[0]);
        }

        while (_packet < _periodEnd && _policy.Choose() == Arm.A)
        {
            Receive(Arm.A, _armA[(int)(_packet - _periodStart)]);
        }
    }

    /// <summary>Queues the block that <see cref="Transmit"/> stopped for, if it did.</summary>
    public void QueueBlock(DecodeQueue armB) =>
        _awaited = _packet < _periodEnd ? armB.Add(_clock, _packet, _settings.Depth, _gate.Model) : null;

    public void FeedBack()
    {
        byte[] message = _learning?.Collector.Flush() ?? [];
        _estimate = _learning?.Learner.Update(message) ?? Exact();
        var trial = new Trial(
            _armA.Packets, _armA.CountErrors(), _referee.ArmB.Packets, _referee.ArmB.CountErrors(),
            _referee.Oracle?.CountErrors());
        _ledger.EndPeriod(_estimate, message.Length, adopted: _gate.Model is not null, trial);
        _gate.Send(_estimate);
        _periodStart = _packet;
    }

    /// <summary>Queues each arm, with the decoder that it has now, against a channel made from the estimate.</summary>
    public void Predict(ArmQueues queues)
    {
        _predictions = null;
        if (_settings.Policy == Policy.Informed && _estimate.Confidence is > 0 and var w
            && w >= _settings.InformThreshold)
        {
            var channel = new ChannelSchedule(_estimate.Synthesize());
            var clock = new BurstClock(channel, _predictionSeeds.NextUInt64(), _estimate.Sigma, _settings.Code.N);
            int packets = _settings.PredictionPackets;
            _predictions = (queues.A.Add(clock, 0, packets, _gate.Model), queues.B.Add(clock, 0, packets, _gate.Model));
        }
    }

    public void Inform()
    {
        if (_predictions is var (a, b) && _policy is ThompsonSampler sampler)
        {
            foreach (var (arm, ticket) in new[] { (Arm.A, a), (Arm.B, b) })
            {
                double success = 1 - ((double)ticket.CountErrors() / ticket.Packets);
                sampler.Inform(arm, _settings.Reward(arm, success), _settings.PseudoCount * _estimate.Confidence);
            }
        }
    }

    private void Receive(Arm arm, ReceivedBlock block)
    {
        for (int row = 0; row < block.Depth; row++)
        {
            _rewards[row] = _settings.Reward(arm, block.Decoded(row) ? 1 : 0);
        }

        _policy.Credit(arm, _rewards.AsSpan(0, block.Depth));
        _learning?.Collector.Observe(block);
        _ledger.Record(arm, block);
        _packet += block.Depth;
    }

    private ChannelEstimate Exact() => ChannelEstimate.Exact(_truth.At(_packet), _settings.Sigma);

    private static IPolicy MakePolicy(LoopSettings settings, RandomStream random)
    {
        double least = settings.Reward(Arm.B, 0), most = settings.Reward(Arm.A, 1);
        return settings.Policy switch
        {
            Policy.A => new FixedArm(Arm.A),
            Policy.B => new FixedArm(Arm.B),
            Policy.Ucb => new DiscountedUcb(settings.Discount, settings.UcbExploration * (most - least)),
            Policy.Exp3 => new Exp3(settings.Exp3Exploration, least, most, random),
            Policy.Dsee => new Dsee(settings.DseeExploration),
            _ => new ThompsonSampler(settings.Prior, settings.Discount, random),
        };
    }

    /// <summary>A learner is given its own constants and nothing of the channel. The oracle needs none.</summary>
    private static (IStatisticsCollector, ILearner)? MakeLearner(
        LoopSettings settings, CancellationToken cancel) => settings.Learner switch
        {
            Learner.Oracle => null,
            Learner.Likelihood => (new LikelihoodCollector(settings.Forgetting, cancel), new LikelihoodEstimator()),
            _ => (
                new RunCollector(settings.RunThreshold, settings.MinimumRun),
                new RunMeanEstimator(settings.RunThreshold, settings.MinimumRun, settings.Forgetting)),
        };
}
