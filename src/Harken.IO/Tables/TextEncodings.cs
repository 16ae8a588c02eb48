using System.Buffers;
using System.Text;
using Harken.IO.Files;

namespace Harken.IO.Tables;

/// <summary>Brings text to UTF-8. Legacy Western text passes as it is, since only the few cells that are shown need decoding.</summary>
internal static class TextEncodings
{
    private static readonly Encoding Western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public static Stream OpenUtf8(Stream stream, string? codePage)
    {
        try
        {
            byte[] start = new byte[8];
            start = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
            var (encoding, mark) = start switch
            {
                [0xEF, 0xBB, 0xBF, 0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 6),
                [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
                [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
                [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
                [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
                [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
                [> 0, 0, > 0, 0, ..] => (Encoding.Unicode, 0),
                [0, > 0, 0, > 0, ..] => (Encoding.BigEndianUnicode, 0),
                _ => (codePage is null ? Encoding.UTF8 : Named(codePage), 0),
            };
            var rest = new Rejoined(start.AsMemory(mark), stream);
            return encoding is UTF8Encoding ? rest : Encoding.CreateTranscodingStream(rest, encoding, Encoding.UTF8);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>Reads UTF-8, and as Windows-1252 each byte that is not part of it.</summary>
    public static string Decode(ReadOnlySpan<byte> text)
    {
        if (System.Text.Unicode.Utf8.IsValid(text))
            return Encoding.UTF8.GetString(text);
        var decoded = new StringBuilder();
        for (int length; !text.IsEmpty; text = text[length..])
            decoded.Append(Rune.DecodeFromUtf8(text, out var rune, out length) == OperationStatus.Done ? rune.ToString() : Western.GetString(text[..length]));
        return decoded.ToString();
    }

    /// <summary>Turns the full-width letters, digits and brackets of East Asian keyboards into ASCII.</summary>
    public static string Narrow(string text) =>
        text.AsSpan().ContainsAnyInRange('\uFF01', '\uFF5E') ? string.Concat(text.Select(c => c is >= '\uFF01' and <= '\uFF5E' ? (char)(c - 0xFEE0) : c)) : text;

    private static Encoding Named(string name)
    {
        string plain = name.Trim().ToLowerInvariant();
        try
        {
            return (int.TryParse(plain.TrimStart('c', 'p'), out int page) ? CodePagesEncodingProvider.Instance.GetEncoding(page) : null)
                ?? CodePagesEncodingProvider.Instance.GetEncoding(plain) ?? Encoding.GetEncoding(plain == "utf8" ? "utf-8" : plain);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new UsageException($"--encoding: '{name}' is not a known code page. Give a name such as windows-1250 or shift_jis.");
        }
    }

    private sealed class Rejoined(ReadOnlyMemory<byte> start, Stream rest) : ForwardStream(rest)
    {
        public override int Read(Span<byte> buffer)
        {
            if (start.IsEmpty)
                return Inner.Read(buffer);
            int count = Math.Min(start.Length, buffer.Length);
            start.Span[..count].CopyTo(buffer);
            start = start[count..];
            return count;
        }
    }
}
