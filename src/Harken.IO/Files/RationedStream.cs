namespace Harken.IO.Files;

/// <summary>
/// A seekable file for a library's parser, which damage can send past the end or round in circles for ever. Reading at the end
/// fails, and so does reading the file many times over.
/// </summary>
internal sealed class RationedStream(Stream inner) : ForwardStream(inner)
{
    private long _ration = (8 * inner.Length) + (1 << 16);

    public override bool CanSeek => true;

    public override long Length => Inner.Length;

    public override long Position { get => Inner.Position; set => Inner.Position = value; }

    public override long Seek(long offset, SeekOrigin origin) => Inner.Seek(offset, origin);

    public override int Read(Span<byte> buffer)
    {
        int read = Inner.Read(buffer);
        return (read > 0 || buffer.IsEmpty) && (_ration -= read) >= 0 ? read : throw new EndOfStreamException();
    }

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) => new(Read(buffer.Span));

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) => Task.FromResult(Read(buffer, offset, count));
}
