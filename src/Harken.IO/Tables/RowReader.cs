using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;
using Harken.IO.Files;

namespace Harken.IO.Tables;

/// <summary>
/// Splits UTF-8 text into rows of trimmed cells, holding one buffer at a time. Lines end in LF, CR LF or CR; rows with nothing in
/// them are skipped; a space as the separator stands for any run of spaces and tabs.
/// </summary>
internal sealed class RowReader(Stream stream, byte separator, string name, long firstLine = 1) : IDisposable
{
    private const int Padding = 32;

    private byte[] _buffer = ArrayPool<byte>.Shared.Rent(1 << 16);
    private (int Start, int Length)[] _cells = new (int, int)[16];
    private int _at;
    private int _end;
    private int _rowStart;
    private long _nextLine = 1;
    private bool _afterReturn;
    private bool _exhausted;
    private bool _lacksLastBreak;

    /// <summary>The number of cells, empty ones included.</summary>
    public int Count { get; private set; }

    /// <summary>The line on which the row starts, from 1.</summary>
    public long Line { get; private set; }

    /// <summary>Whether the file ends within this row, as it does when a logger is stopped.</summary>
    public bool IsUnterminated => _lacksLastBreak && _at == _end;

    /// <summary>Whether the row starts as a comment does, and not with a spreadsheet's error such as <c>#DIV/0!</c>.</summary>
    public bool IsComment => _buffer.AsSpan(_rowStart, _at - _rowStart).TrimStart((byte)' ') switch
    {
        [(byte)'#', ..] => !Cells.IsSpreadsheetError(this[0]),
        [(byte)'%' or (byte)'@' or (byte)'`', ..] or [(byte)'/', (byte)'/', ..] => true,
        _ => false,
    };

    /// <summary>The number of cells up to the last that holds anything.</summary>
    public int Filled
    {
        get
        {
            int count = Count;
            while (count > 0 && _cells[count - 1].Length == 0)
                count--;
            return count;
        }
    }

    /// <summary>A cell; empty past the row's end.</summary>
    public ReadOnlySpan<byte> this[int column] => column < Count ? _buffer.AsSpan(_cells[column].Start, _cells[column].Length) : default;

    /// <summary>Reads a file whose separator is known.</summary>
    public static RowReader Open(StoredFile file, char separator, string? codePage = null) =>
        new(TextEncodings.OpenUtf8(file.Open(), codePage), (byte)separator, file.FullName);

    /// <summary>An error at the current row.</summary>
    public HarkenException Fault(string cause) => new($"{name}, line {Line}: {cause}");

    public bool Next()
    {
        while (true)
        {
            if (_afterReturn && _at < _end)
                (_at, _afterReturn) = (_at + (_buffer[_at] == '\n' ? 1 : 0), false);
            (Line, _rowStart) = (_nextLine, _at);
            if (TrySplit())
            {
                if (Line >= firstLine && Filled > 0)
                    return true;
            }
            else if (!TryFill())
            {
                return false;
            }
        }
    }

    public string Text(int column) => TextEncodings.Decode(this[column]).Trim().Trim('\uFEFF', '\u200B');

    public string[] Texts()
    {
        string[] texts = new string[Count];
        for (int i = 0; i < texts.Length; i++)
            texts[i] = Text(i);
        return texts;
    }

    /// <summary>Reads a cell as a number, which is NaN if the cell is empty or says that it is missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryNumber(int column, byte decimalMark, out double value) =>
        (column < Count && Utf8Number.TryParse(_buffer, _cells[column].Start, _cells[column].Length, out value, decimalMark))
        || Cells.TryNumber(this[column], decimalMark, out value);

    public void Dispose()
    {
        stream.Dispose();
        if (_buffer.Length > 0)
            ArrayPool<byte>.Shared.Return(_buffer);
        _buffer = [];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TrySplit()
    {
        byte[] buffer = _buffer;
        Vector128<byte> first = Vector128.Create(separator), second = Vector128.Create(separator == ' ' ? (byte)'\t' : separator);
        int start = _at;
        Count = 0;
        for (int block = _at; block < _end; block += Vector128<byte>.Count)
        {
            var bytes = Vector128.Create(buffer, block);
            uint found = (Vector128.Equals(bytes, first) | Vector128.Equals(bytes, second) | Vector128.Equals(bytes, Vector128.Create((byte)'"'))
                | Vector128.Equals(bytes, Vector128.Create((byte)'\n')) | Vector128.Equals(bytes, Vector128.Create((byte)'\r'))).ExtractMostSignificantBits();
            for (; found != 0; found &= found - 1)
            {
                int at = block + BitOperations.TrailingZeroCount(found);
                if (at >= _end)
                    return false;
                if (buffer[at] == '"')
                    return TrySplitQuoted();
                Add(start, at, quoted: false);
                start = at + 1;
                if (buffer[at] is (byte)'\n' or (byte)'\r')
                    return EndRow(at);
            }
        }

        return false;
    }

    private bool TrySplitQuoted()
    {
        List<int>? escaped = null;
        int breaks = 0;
        Count = 0;
        for (int start = _at, at = _at; at < _end; at++)
        {
            int close = _buffer[at] == '"' && _buffer.AsSpan(start, at - start).TrimEnd((byte)' ').IsEmpty ? ClosingQuote(at) : at;
            if (close < 0)
                return false;
            if (close > at)
            {
                var inside = _buffer.AsSpan(at + 1, close - at - 1);
                if (inside.Contains((byte)'"'))
                    (escaped ??= []).Add(Count);
                breaks += inside.Count((byte)'\n');
                Add(at + 1, close, quoted: true);
                at = SkipSpaces(close + 1);
            }
            else if (EndsCell(_buffer[at]))
            {
                Add(start, at, quoted: false);
            }
            else
            {
                continue;
            }

            start = at + 1;
            if (_buffer[at] is (byte)'\n' or (byte)'\r')
            {
                escaped?.ForEach(Unescape);
                _nextLine += breaks;
                return EndRow(at);
            }
        }

        return false;
    }

    /// <summary>
    /// Where a quoted cell ends; -1 if that is beyond the buffer; <paramref name="open"/> itself if the quote is a stray one,
    /// which must not swallow the rows after it.
    /// </summary>
    private int ClosingQuote(int open)
    {
        const int MostBreaks = 8;
        for (int at = open + 1, breaks = 0; at < _end; at++)
        {
            if (_buffer[at] == '\n' && ++breaks > MostBreaks)
                return open;
            if (_buffer[at] != '"')
                continue;
            int next = SkipSpaces(at + 1);
            if (next >= _end)
                break;
            if (_buffer[++at] != '"')
                return EndsCell(_buffer[next]) ? at - 1 : open;
        }

        return _exhausted ? open : -1;
    }

    private int SkipSpaces(int at)
    {
        while (at < _end && separator != ' ' && _buffer[at] == ' ')
            at++;
        return at;
    }

    private bool EndsCell(byte c) => c == separator || c is (byte)'\n' or (byte)'\r' || (separator == ' ' && c == '\t');

    private void Unescape(int column)
    {
        var cell = _buffer.AsSpan(_cells[column].Start, _cells[column].Length);
        int length = 0;
        for (int i = 0; i < cell.Length; i += cell[i] == '"' ? 2 : 1)
            cell[length++] = cell[i];
        _cells[column].Length = length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int start, int end, bool quoted)
    {
        while (start < end && _buffer[start] <= ' ')
            start++;
        while (start < end && _buffer[end - 1] <= ' ')
            end--;
        if (start == end && separator == ' ' && !quoted)
            return;
        if (Count == _cells.Length)
            Widen();
        _cells[Count++] = (start, end - start);
    }

    private void Widen()
    {
        if (Count >= TableLimits.MostColumns)
            throw Fault($"more than {TableLimits.MostColumns} columns, which is the limit. A table needs a row per sample or window.");
        Array.Resize(ref _cells, 2 * Count);
    }

    private bool EndRow(int at)
    {
        // Some loggers close each record with a semicolon.
        if (separator != ';' && Count > 0 && this[Count - 1] is [.., var last, (byte)';'] && Ascii.IsValid(last) && char.IsAsciiDigit((char)last))
            _cells[Count - 1].Length--;
        (_at, _afterReturn) = (at + 1, _buffer[at] == '\r');
        _nextLine++;
        return true;
    }

    private bool TryFill()
    {
        int held = _end - _at;
        if (_exhausted)
            return false;
        if (held > TableLimits.LongestLine)
            throw Fault($"longer than {TableLimits.LongestLine >> 20} MB, which is the limit. A table needs a line per row.");

        byte[] old = _buffer;
        if (held > old.Length / 2)
            _buffer = ArrayPool<byte>.Shared.Rent(2 * old.Length);
        old.AsSpan(_at, held).CopyTo(_buffer);
        if (old != _buffer)
            ArrayPool<byte>.Shared.Return(old);

        var room = _buffer.AsSpan(held, Math.Min(_buffer.Length - Padding, TableLimits.LongestLine + 2) - held);
        int read = stream.ReadAtLeast(room, room.Length, throwOnEndOfStream: false);
        (_at, _end, _exhausted) = (0, held + read, read < room.Length);
        if (_exhausted && _end > 0 && _buffer[_end - 1] is not ((byte)'\n' or (byte)'\r'))
            (_buffer[_end++], _lacksLastBreak) = ((byte)'\n', true);
        return true;
    }
}
