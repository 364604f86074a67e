namespace Grand.Engine.Results;

/// <summary>
/// A file that one process at a time may write, and that is only ever replaced whole. The lock is on a file beside it,
/// since the file itself changes identity with each write. The system drops the lock of a process that dies.
/// </summary>
internal sealed class GuardedFile : IDisposable
{
    private readonly string _target;
    private readonly FileStream _lock;

    private GuardedFile(string name, string target, FileStream held) => (Name, _target, _lock) = (name, target, held);

    /// <summary>The path as the user gave it.</summary>
    public string Name { get; }

    /// <summary>Whether there is anything to lose. An empty file, as <c>mktemp</c> leaves, does not count.</summary>
    public bool Exists => new FileInfo(_target) is { Exists: true, Length: > 0 };

    private string Draft => $"{_target}.tmp";

    /// <summary>Takes the lock, which also proves that the folder is writable.</summary>
    /// <exception cref="BadInputException">The file cannot be written, or another process has it.</exception>
    public static GuardedFile Open(string path)
    {
        try
        {
            string target = Resolve(path);
            return new GuardedFile(path, target, Lock(path, $"{target}.lock"));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = e switch
            {
                DirectoryNotFoundException or FileNotFoundException => "its folder does not exist or takes no files.",
                UnauthorizedAccessException => "permission is denied.",
                _ => e.Message,
            };
            throw new BadInputException($"'{path}' cannot be written: {cause}", e);
        }
    }

    /// <summary>Whether two paths lead to one file, by their spelling or through links to it.</summary>
    public static bool AreOne(string path, string other)
    {
        try
        {
            return Target(path) == Target(other);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // Opening such a path says what is wrong with it.
            return false;
        }
    }

    /// <summary>Replaces the contents at one stroke. After a failure or a crash the old contents are intact.</summary>
    /// <exception cref="IOException">The disk is full, or the folder is gone or no longer writable.</exception>
    public void Replace(byte[] contents) => Replace(draft => draft.Write(contents));

    /// <summary>As <see cref="Replace(byte[])"/>, for contents too long to hold.</summary>
    public void Replace(Action<Stream> write)
    {
        try
        {
            File.Delete(Draft);
            using (var draft = new FileStream(
                Draft, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0))
            {
                write(draft);
                draft.Flush(flushToDisk: true);
            }

            if (!OperatingSystem.IsWindows() && File.Exists(_target))
            {
                File.SetUnixFileMode(Draft, File.GetUnixFileMode(_target));
            }

            File.Move(Draft, _target, overwrite: true);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // .NET reports a file-size quota (EFBIG) as an argument out of range.
            DiscardDraft();
            string cause = e is ArgumentOutOfRangeException ? "it would exceed the file size limit." : e.Message;
            throw new IOException($"'{Name}' could not be saved: {cause}", e);
        }
    }

    public void Dispose() => _lock.Dispose();

    /// <summary>Follows links, so that a write goes through a link instead of replacing it.</summary>
    private static string Target(string path)
    {
        var file = new FileInfo(path);
        return file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
    }

    private static string Resolve(string path)
    {
        string target = Target(path);
        if (Directory.Exists(target) || Path.EndsInDirectorySeparator(target))
        {
            throw new IOException("it is a folder.");
        }

        if (Path.GetDirectoryName(target) is "/dev" or "/dev/pts" or "/dev/fd" or "/proc/self/fd")
        {
            throw new IOException("it is a device, not a file.");
        }

        return new FileInfo(target) is { Exists: true, IsReadOnly: true }
            ? throw new IOException("it is read-only.")
            : target;
    }

    private static FileStream Lock(string path, string lockPath)
    {
        try
        {
            return new FileStream(
                lockPath, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);
        }
        catch (IOException e) when (File.Exists(lockPath))
        {
            throw new BadInputException($"'{path}' is in use by another process.", e);
        }
    }

    private void DiscardDraft()
    {
        try
        {
            File.Delete(Draft);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // The next write clears it, and the failure that matters is already on its way to the user.
        }
    }
}
