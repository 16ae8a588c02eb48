using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;
using Harken.Numerics;

namespace Harken.IO.Files;

/// <summary>
/// A text file of nothing but numbers, split by commas or white space, as public data sets are written. Its values lie in a
/// pooled buffer until it is disposed.
/// </summary>
internal readonly struct NumberGrid : IDisposable
{
    private const int Chunk = 64;

    private readonly float[] _buffer;

    private NumberGrid(float[] buffer, int rows, int columns) => (_buffer, Values) = (buffer, new Matrix(buffer, rows, columns));

    /// <summary>A row for each line that is not blank.</summary>
    public Matrix Values { get; }

    /// <param name="file">The file.</param>
    /// <param name="columns">The numbers on every line; 0 takes the first line's count.</param>
    /// <param name="headerLines">Lines to skip first.</param>
    public static NumberGrid Read(StoredFile file, int columns = 0, int headerLines = 0)
    {
        using var bytes = file.Read();
        int start = bytes.Span.StartsWith(Encoding.UTF8.Preamble) ? 3 : 0;
        for (int line = 0; line < headerLines; line++)
            start = Math.Min(bytes.Length, start + bytes.Padded[start..].IndexOf((byte)'\n') + 1);
        float[] buffer = ArrayPool<float>.Shared.Rent((bytes.Length / 2) + 1);
        int count = Parse(bytes.Padded, start, bytes.Length, buffer, ref columns, file.FullName);
        return count > 0 ? new NumberGrid(buffer, count / columns, columns) : throw new HarkenException($"{file} holds no numbers. Copy or download it again.");
    }

    public void Dispose() => ArrayPool<float>.Shared.Return(_buffer);

    // Finding a chunk's separators first lets the processor work on several fields at once.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Parse(ReadOnlySpan<byte> text, int start, int end, float[] values, ref int columns, string name)
    {
        int count = 0, lineFirst = 0;
        for (int chunk = start; chunk <= end; chunk += Chunk)
        {
            for (ulong separators = Separators(text.Slice(chunk, Chunk)); separators != 0; separators &= separators - 1)
            {
                int at = chunk + BitOperations.TrailingZeroCount(separators);
                if (at > start)
                    values[count++] = Utf8Number.TryParse(text, start, at - start, out double value) ? (float)value : Missing(text, start, at, name);
                start = at + 1;
                if (text[at] != '\n' || count == lineFirst)
                    continue;
                if (columns == 0)
                    columns = count;
                if (count - lineFirst != columns)
                    throw Fault(text, at, name, $"{count - lineFirst} numbers where {columns} are expected");
                lineFirst = count;
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Separators(ReadOnlySpan<byte> chunk)
    {
        return Half(Vector256.Create(chunk)) | (Half(Vector256.Create(chunk[32..])) << 32);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static ulong Half(Vector256<byte> bytes) =>
            (Vector256.LessThanOrEqual(bytes, Vector256.Create((byte)' ')) | Vector256.Equals(bytes, Vector256.Create((byte)','))).ExtractMostSignificantBits();
    }

    private static float Missing(ReadOnlySpan<byte> text, int start, int end, string name) => Ascii.EqualsIgnoreCase(text[start..end], "nan"u8)
        ? float.NaN
        : throw Fault(text, start, name, $"'{Encoding.UTF8.GetString(text[start..Math.Min(end, start + 24)])}' is not a number");

    private static HarkenException Fault(ReadOnlySpan<byte> text, int at, string name, string cause) =>
        new($"{name}, line {text[..at].Count((byte)'\n') + 1}: {cause}. The file differs from the published one; copy or download it again.");
}
