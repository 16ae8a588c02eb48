using System.Buffers;
using System.Globalization;
using System.Text;
using Harken.IO.Files;

namespace Harken.IO.Tables;

/// <summary>Turns rows from a library into CSV as it is read, so that the one table reader serves every container.</summary>
internal sealed class CsvStream : ForwardStream
{
    private readonly ArrayBufferWriter<byte> _text = new();
    private readonly IEnumerator<CsvStream> _rows;
    private readonly StoredFile _file;
    private int _given;
    private bool _inRow;

    /// <param name="file">The container.</param>
    /// <param name="rows">Adds the cells of a row, then yields <see cref="EndRow"/>.</param>
    public CsvStream(StoredFile file, Func<CsvStream, IEnumerable<CsvStream>> rows)
        : base(Null) => (_file, _rows) = (file, rows(this).GetEnumerator());

    /// <summary>Runs a library's parser, which meets damage with exceptions of every kind.</summary>
    public static T Guarded<T>(StoredFile file, Func<T> parse)
    {
        try
        {
            return parse();
        }
        catch (Exception error) when (error is NotSupportedException or NotImplementedException)
        {
            throw new HarkenException($"{file} is damaged, or stored in a way that Harken cannot read. Save it again with the usual settings, or as CSV.", error);
        }
        catch (Exception error) when (error is not (HarkenException or OperationCanceledException))
        {
            string cause = error is System.Text.Json.JsonException { LineNumber: { } line } ? $"line {line + 1} is not valid JSON" : "its structure cannot be read";
            throw ArchiveLimits.Damaged(file.FullName, cause, error);
        }
    }

    public override int Read(Span<byte> buffer)
    {
        if (_given == _text.WrittenCount)
        {
            _text.ResetWrittenCount();
            _given = 0;
            Guarded(_file, Produce);
        }

        int count = Math.Min(buffer.Length, _text.WrittenCount - _given);
        _text.WrittenSpan.Slice(_given, count).CopyTo(buffer);
        _given += count;
        return count;
    }

    public void Add(string? text)
    {
        Separate();
        if (text is not null && text.AsSpan().ContainsAny(",\"\r\n"))
            text = $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal).ReplaceLineEndings(" ")}\"";
        Encoding.UTF8.GetBytes(text.AsSpan(), _text);
    }

    public void Add<T>(T value, string? format = null)
        where T : IUtf8SpanFormattable
    {
        Separate();
        value.TryFormat(_text.GetSpan(64), out int length, format, CultureInfo.InvariantCulture);
        _text.Advance(length);
    }

    public void Add(DateTime time, bool isUtc) => Add(time, isUtc ? "yyyy-MM-dd'T'HH:mm:ss.fffffff'Z'" : "yyyy-MM-dd'T'HH:mm:ss.fffffff");

    public CsvStream EndRow()
    {
        _text.Write("\n"u8);
        _inRow = false;
        return this;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            _rows.Dispose();
        base.Dispose(disposing);
    }

    private bool Produce()
    {
        bool more = true;
        while (more && _text.WrittenCount < 1 << 14)
            more = _rows.MoveNext();
        return more;
    }

    private void Separate()
    {
        if (_inRow)
            _text.Write(","u8);
        _inRow = true;
    }
}
