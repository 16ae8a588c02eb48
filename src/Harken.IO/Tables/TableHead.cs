using System.Buffers;
using Harken.Numerics;

namespace Harken.IO.Tables;

/// <summary>The start of a text file in UTF-8: enough lines to see past the longest device header.</summary>
internal sealed class TableHead
{
    private const int WantedLines = 300;

    private static readonly SearchValues<byte> Blanks = SearchValues.Create(" \t\0,;\x1A"u8);
    private static readonly SearchValues<byte> Controls =
        SearchValues.Create([1, 2, 3, 4, 5, 6, 7, 8, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 28, 29, 30, 31]);

    private readonly byte[] _bytes;

    private TableHead(byte[] bytes, bool isWhole, List<(int Start, int End, int Number)> lines) => (_bytes, IsWhole, Lines) = (bytes, isWhole, lines);

    /// <summary>Whether it holds all of the file.</summary>
    public bool IsWhole { get; }

    /// <summary>About how many lines the file has, if it holds all of it.</summary>
    public int? WholeLines => IsWhole ? _bytes.AsSpan().Count((byte)'\n') + 1 : null;

    /// <summary>The first lines that hold anything, numbered from 1.</summary>
    public IReadOnlyList<(int Start, int End, int Number)> Lines { get; }

    /// <summary>The text of <see cref="Lines"/>.</summary>
    public ReadOnlySpan<byte> Span => _bytes.AsSpan(0, Lines[^1].End);

    public static TableHead Read(TableFile file, string? codePage)
    {
        using var stream = TextEncodings.OpenUtf8(file.Open(), codePage);
        byte[] held = [];
        for (int size = 1 << 16, length = 0; ; size *= 4)
        {
            using var buffer = new Scratch<byte>(size);
            held.CopyTo(buffer.Span);
            length += stream.ReadAtLeast(buffer.Span[length..], size - length, throwOnEndOfStream: false);
            var text = buffer.Span[..length];
            RefuseBinary(file, text[..Math.Min(length, 4096)]);
            var lines = FindLines(text, whole: length < size);
            if (length < size || lines.Count == WantedLines || (length >= 1 << 21 && lines.Count >= 8))
                return new TableHead(text[..(length < size ? length : lines[^1].End)].ToArray(), length < size, lines);
            if (length - (lines.Count == 0 ? 0 : lines[^1].End) > TableLimits.LongestLine)
            {
                throw new HarkenException(
                    $"{file.Name} has a line, or a run of empty lines, longer than {TableLimits.LongestLine >> 20} MB, which is the limit. A table needs a line per row.");
            }

            held = text.ToArray();
        }
    }

    public Stream Open(bool whole) => new MemoryStream(_bytes, 0, whole ? _bytes.Length : Lines[^1].End, writable: false);

    /// <summary>The last lines, which are past any preamble.</summary>
    public Stream OpenTail(int lines)
    {
        int start = Lines[Math.Max(0, Lines.Count - lines)].Start;
        return new MemoryStream(_bytes, start, Lines[^1].End - start, writable: false);
    }

    private static List<(int Start, int End, int Number)> FindLines(ReadOnlySpan<byte> text, bool whole)
    {
        List<(int, int, int)> lines = [];
        for (int start = 0, number = 1; start < text.Length && lines.Count < WantedLines; number++)
        {
            int length = text[start..].IndexOfAny((byte)'\n', (byte)'\r');
            if (length < 0 && !whole)
                break;
            int end = length < 0 ? text.Length : start + length;
            if (text[start..end].ContainsAnyExcept(Blanks))
                lines.Add((start, end, number));
            start = end + (text[end..].StartsWith("\r\n"u8) ? 2 : 1);
        }

        return lines;
    }

    private static void RefuseBinary(TableFile file, ReadOnlySpan<byte> start)
    {
        if (start.CountAny(Controls) > 4 + (start.Length / 50) || start.Count((byte)0) > 4 + (start.Length * 3 / 4))
            throw new HarkenException($"{file.Name} is not text, nor a binary format that Harken reads. Export it as CSV; docs/formats.md lists the formats.");
    }
}
