namespace Grand.Engine.Frames;

/// <summary>
/// A pipe whose first bytes can be read twice, to tell its format, and whose waits can be cancelled.
/// <see cref="Position"/> may go back only within those first bytes.
/// </summary>
internal sealed class PipedInput(Stream pipe, CancellationToken cancel) : Stream
{
    private const int Kept = 16;

    private readonly byte[] _buffer = new byte[1 << 16];
    private int _at;
    private int _filled;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => _at = (int)value;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        if (_at == _filled)
        {
            // A console's read ignores its token, so it is the wait that is cancelled.
            _at = _filled = _filled < Kept ? _filled : 0;
            _filled += pipe.ReadAsync(_buffer.AsMemory(_at), cancel).AsTask()
                .WaitAsync(cancel).GetAwaiter().GetResult();
        }

        int count = Math.Min(buffer.Length, _filled - _at);
        _buffer.AsSpan(_at, count).CopyTo(buffer);
        _at += count;
        return count;
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
