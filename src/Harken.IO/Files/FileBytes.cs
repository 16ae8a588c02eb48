using System.Buffers;

namespace Harken.IO.Files;

/// <summary>A whole file in a pooled buffer, followed by <see cref="Padding"/> line feeds so that vector loads can run past its end.</summary>
internal readonly struct FileBytes : IDisposable
{
    public const int Padding = 128;

    private readonly byte[] _buffer;

    private FileBytes(byte[] buffer, int length) => (_buffer, Length) = (buffer, length);

    public int Length { get; }

    public ReadOnlySpan<byte> Span => _buffer.AsSpan(0, Length);

    public ReadOnlySpan<byte> Padded => _buffer.AsSpan(0, Length + Padding);

    public static FileBytes Read(Stream stream, long expectedLength, string name)
    {
        if (expectedLength > ArchiveLimits.LargestInMemory)
            throw ArchiveLimits.TooLargeForMemory(name);
        byte[] buffer = ArrayPool<byte>.Shared.Rent((int)expectedLength + Padding + 1);
        int length = 0;
        while (stream.Read(buffer, length, buffer.Length - Padding - length) is > 0 and int read)
        {
            length += read;
            if (length + Padding < buffer.Length)
                continue;
            if (buffer.Length >= ArchiveLimits.LargestInMemory)
                throw ArchiveLimits.TooLargeForMemory(name);
            byte[] larger = ArrayPool<byte>.Shared.Rent(2 * buffer.Length);
            buffer.AsSpan(0, length).CopyTo(larger);
            ArrayPool<byte>.Shared.Return(buffer);
            buffer = larger;
        }

        buffer.AsSpan(length, Padding).Fill((byte)'\n');
        return new FileBytes(buffer, length);
    }

    public void Dispose() => ArrayPool<byte>.Shared.Return(_buffer);
}
