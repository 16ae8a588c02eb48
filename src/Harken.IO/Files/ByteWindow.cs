namespace Harken.IO.Files;

/// <summary>A view of the next bytes of a file, for readers that look ahead and must not hold it whole.</summary>
/// <param name="file">The file.</param>
/// <param name="onDamage">If given, it is told of an archive that breaks off, and the file ends there; otherwise that is an error.</param>
internal sealed class ByteWindow(StoredFile file, Action<string>? onDamage = null) : IDisposable
{
    /// <summary>The furthest look ahead, and so the longest line.</summary>
    private const int Capacity = 1 << 18;

    private readonly Stream _stream = file.Open();
    private readonly byte[] _buffer = new byte[Capacity];
    private int _start;
    private int _end;
    private bool _ended;

    /// <summary>The number of lines read.</summary>
    public long Line { get; private set; }

    /// <summary>The next bytes, which stay valid until the next look; fewer only at the end of the file.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        if (_end - _start < count && !_ended)
            Fill(count);
        return _buffer.AsSpan(_start, Math.Min(count, _end - _start));
    }

    public void Skip(int count) => _start = Math.Min(_end, _start + count);

    /// <summary>The next line without its ending. One that is too long comes in pieces of <see cref="Capacity"/> bytes.</summary>
    public bool TryReadLine(out ReadOnlySpan<byte> line)
    {
        line = _buffer.AsSpan(_start.._end);
        int length = line.IndexOf((byte)'\n');
        if (length < 0)
        {
            line = Peek(Capacity);
            length = line.IndexOf((byte)'\n');
        }

        if (line.IsEmpty)
            return false;
        Skip(length < 0 ? line.Length : length + 1);
        line = (length < 0 ? line : line[..length]).TrimEnd((byte)'\r');
        if (Line++ == 0 && line.StartsWith("\uFEFF"u8))
            line = line[3..];
        return true;
    }

    public void Dispose() => _stream.Dispose();

    private void Fill(int count)
    {
        _buffer.AsSpan(_start.._end).CopyTo(_buffer);
        (_start, _end) = (0, _end - _start);
        try
        {
            while (_end < count && !_ended)
            {
                int read = _stream.Read(_buffer.AsSpan(_end));
                (_end, _ended) = (_end + read, read == 0);
            }
        }
        catch (HarkenException error) when (onDamage is not null)
        {
            _ended = true;
            onDamage(error.Message);
        }
    }
}
