using Grand.Cli.Charts;
using Grand.Cli.Commands;
using Grand.Cli.Output;
using Grand.Engine.Backends;
using Grand.Engine.Results;
using Grand.Engine.Simulation;
using static System.FormattableString;

namespace Grand.Cli.Verbs;

/// <summary>Runs a sweep whose input has been checked. However it ends, what there is gets saved, printed and drawn.</summary>
internal sealed class SweepJob(Invocation invocation, OutputFormat format, GuardedFile? file, SvgFile? picture)
{
    private readonly List<string> _notes = [];
    private ExitCode _code = ExitCode.Done;

    /// <summary>Adds the points of <paramref name="settings"/> to <paramref name="start"/>.</summary>
    public ExitCode Run(CurveSettings settings, RunResult start, ICrew crew)
    {
        var sweep = new Sweep(settings, start.Points);
        RunResult Current() => start.With(sweep.Points.Concat(start.Points));

        using var checkpoints = file is null ? null : new Checkpointer(file, () => ResultWriter.ToBytes(Current()), invocation.Note);
        Attempt(() =>
        {
            using var display = new ProgressDisplay(invocation);
            sweep.Progress = state => display.Report(Describe(state, () => ResultOutput.LiveTable(Current().Points)));
            sweep.Run(crew, invocation.Cancel);
        });

        // Saving comes first: a launcher follows its SIGTERM with a SIGKILL.
        var result = Current();
        Attempt(() => checkpoints?.Finish());
        Attempt(() => ResultOutput.Write(invocation, format, result));
        if (picture is not null)
        {
            Attempt(() => picture.Write(ResultChart.Of([new NamedResult("", result)], [])));
        }

        _notes.ForEach(invocation.Note);
        return _code;
    }

    /// <summary>Points yet to come are taken to last as long as this one. Under an error rule they will last longer.</summary>
    private static ProgressState Describe(SweepProgress state, Func<TextTable> table)
    {
        double pointSeconds = state.Point is null ? double.NaN : state.Point.Seconds / state.Fraction;
        string counts = state.Point is { } point
            ? $": {PlainText.Count(point.BlockErrors)} errors in {PlainText.Count(point.Packets)} packets"
            : "";
        return new ProgressState(
            Invariant($"point {state.Index + 1} of {state.Count}, {state.Key}{counts}"), (state.Index + state.Fraction) / state.Count)
        {
            SecondsLeft = pointSeconds * (state.Count - state.Index - state.Fraction),
            Table = table,
        };
    }

    /// <summary>One step's failure must not cost the next its chance to keep the results.</summary>
    private void Attempt(Action step)
    {
        try
        {
            step();
        }
        catch (OperationCanceledException)
        {
            _code = ExitCode.Interrupted;
            _notes.Add(file is null ? "grand: Interrupted." : $"grand: Interrupted. Continue '{file.Name}' with --resume.");
        }
        catch (Exception e) when (e is BackendException or IOException or Engine.BadInputException)
        {
            _code = ExitCode.Failed;
            _notes.Add($"grand: {e.Message}");
        }
    }
}
