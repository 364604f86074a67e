using Grand.Engine.Codes.Files;

namespace Grand.Engine.Frames;

/// <summary>Streams frames from text, CSV or .npy, told apart by content.</summary>
internal static class FrameFile
{
    /// <summary>
    /// Enough to tell .npy from text, and no more than the shortest frame that a pipe may pause after.
    /// </summary>
    private const int StartBytes = 4;

    /// <summary>Reads frames of <paramref name="n"/> values, then closes the stream. It need not be seekable.</summary>
    /// <param name="name">What errors call the stream.</param>
    /// <param name="stream">The file, at its beginning.</param>
    /// <param name="n">The code's length.</param>
    /// <param name="notify">Gets a line for the user about anything that was a judgement.</param>
    /// <param name="cancel">Ends a wait for a pipe.</param>
    /// <returns>At least one frame. The array is reused.</returns>
    public static IEnumerable<double[]> Read(
        string name, Stream stream, int n, Action<string>? notify = null, CancellationToken cancel = default)
    {
        using Stream owned = stream;
        using IEnumerator<double[]> frames = InputFile.Reading(
            name, () => Open(stream, n, notify, cancel).GetEnumerator());
        Func<bool> next = frames.MoveNext;
        if (!InputFile.Reading(name, next))
        {
            throw new BadInputException($"{name}: It holds no frame: there is no row of numbers.");
        }

        do
        {
            yield return frames.Current;
        }
        while (InputFile.Reading(name, next));
    }

    private static IEnumerable<double[]> Open(Stream source, int n, Action<string>? notify, CancellationToken cancel)
    {
        Stream stream = source.CanSeek ? source : new PipedInput(source, cancel);
        byte[] start = new byte[stream.CanSeek ? MatLevel5.HeaderBytes : StartBytes];
        start = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        stream.Position = 0;
        InputFile.RefuseContainers(start);
        return NpyArray.Begins(start) ? NpyFrames.Read(stream, n)
            : MatFile.Begins(start)
                ? throw new BadInputException("It is a MATLAB file. Save the frames as CSV, with writematrix.")
            : new TextFrames(n, notify).Read(stream, start);
    }
}
