using System.Runtime.CompilerServices;
using Harken.IO.Tables;
using Harken.Signals;

namespace Harken.IO.Samples;

/// <summary>Turns a table's text into <see cref="Rows"/>: the time, then the columns of numbers, then the columns of names.</summary>
internal sealed class RowDecoder(ColumnPlan plan, TimeColumn? time, int[] numbers, int[] names, NameList list, ReadingNotes notes)
{
    private const int ChunkLength = 4096;

    private readonly Table _table = plan.Table;

    public int Width => numbers.Length + names.Length;

    /// <summary>Reads from the start, in chunks of which only the last is short. Damaged rows are skipped and reported.</summary>
    public IEnumerable<Rows> Read(int firstLength)
    {
        using var reader = _table.Rows();
        var pass = new Pass(this, reader);
        for (int i = 0; i < plan.Device.LeadingRows; i++)
            reader.Next();
        for (int length = firstLength; ; length = Math.Min(ChunkLength, firstLength))
        {
            var chunk = new Rows(Width, Math.Min(length, _table.Head.WholeLines ?? ChunkLength));
            while (chunk.Count < length && reader.Next())
                pass.Decode(chunk);
            bool last = chunk.Count < length;
            pass.Report(notes, last);
            yield return chunk;
            if (last)
                yield break;
        }
    }

    private sealed class Pass
    {
        private readonly RowDecoder _owner;
        private readonly RowReader _reader;
        private readonly Table _table;
        private readonly int _needed;
        private readonly (byte[] Text, float Number)[] _lastNames;
        private long _good;
        private long _skipped;
        private long _badCells;
        private string? _firstSkipped;
        private string? _firstBadCell;
        private int _lastDecimals = -1;
        private bool _decimalsVary;
        private bool _wasCut;

        public Pass(RowDecoder owner, RowReader reader)
        {
            (_owner, _reader, _table) = (owner, reader, owner._table);
            _needed = 1 + Math.Max(owner.Numbers.Max(), owner.Time?.Column ?? 0);
            _lastNames = [.. owner.NameColumns.Select(_ => (Array.Empty<byte>(), 0f))];
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Decode(Rows chunk)
        {
            if (_reader.IsUnterminated && _good > 0 && IsCut())
            {
                _wasCut = true;
                return;
            }

            long time = 0;
            if (_reader.Count < _needed || (_reader.Count > _table.Width && _reader.Filled > _table.Width))
            {
                Skip($"it has {_reader.Filled} of the table's {_table.Width} columns");
                return;
            }

            if (_owner.Time is { } clock && !clock.TryRead(_reader, out time))
            {
                // A sensor with a time column of its own has nothing in the rows of faster ones.
                if (_owner.Numbers.Any(c => !_reader[c].IsEmpty))
                    Skip($"{Cells.Quote(_reader.Text(clock.Column))} is not a time");
                return;
            }

            var values = chunk.Add(time);
            int[] numbers = _owner.Numbers;
            int bad = 0, badColumn = 0;
            for (int i = 0; i < numbers.Length; i++)
            {
                if (!_reader.TryNumber(numbers[i], _table.Marks[numbers[i]], out double value))
                    (bad, badColumn) = (bad + 1, bad == 0 ? numbers[i] : badColumn);
                values[i] = (float)value;
            }

            if (bad > 0 && !Tolerate(bad == numbers.Length, badColumn))
            {
                chunk.RemoveLast();
                return;
            }

            for (int i = 0; i < _lastNames.Length; i++)
                values[numbers.Length + i] = NumberOfName(i);
            if (_good++ < 32)
                WatchDecimals();
        }

        public void Report(ReadingNotes notes, bool atEnd)
        {
            if (_skipped + _badCells > 2 + (_good / 5) || (atEnd && _good == 0 && _skipped > 0))
            {
                throw new HarkenException(
                    $"{_table.Name}, {(_skipped >= _badCells ? _firstSkipped : _firstBadCell)}, and {_skipped + _badCells - 1} more rows are faulty.\n"
                    + "Check that every row has the header's columns, one separator and one decimal mark; --columns can skip a column.");
            }

            if (!atEnd)
                return;
            if (_skipped > 0)
                notes.Warn($"{_table.Name}: {_skipped} {(_skipped == 1 ? "row was" : "rows were")} skipped, the first at {_firstSkipped}.");
            if (_badCells > 0)
                notes.Warn($"{_table.Name}: {_badCells} {(_badCells == 1 ? "sample counts" : "samples count")} as lost, the first at {_firstBadCell}.");
            if (_wasCut)
                notes.Warn($"{_table.Name}: the last line is cut short, and was skipped.");
        }

        private bool Tolerate(bool allBad, int column)
        {
            string cause = $"{Cells.Quote(_reader.Text(column))} is not a number";
            if (allBad || _table.IsAside(_reader))
            {
                Skip(cause);
                return false;
            }

            _badCells++;
            _firstBadCell ??= $"line {_reader.Line}: {cause}";
            return true;
        }

        private void Skip(string cause)
        {
            if (_table.IsAside(_reader))
                return;
            _skipped++;
            _firstSkipped ??= $"line {_reader.Line}: {cause}";
        }

        /// <summary>A line without its break lacks cells, or has fewer decimals at its end than every line before.</summary>
        private bool IsCut() => _reader.Count < _table.Width ? _reader.Count < _needed || _reader.Filled == _reader.Count
            : _reader.Count == _needed && !_decimalsVary && _good >= 8 && Decimals() < _lastDecimals;

        private void WatchDecimals()
        {
            _decimalsVary |= _lastDecimals >= 0 && Decimals() != _lastDecimals;
            _lastDecimals = Decimals();
        }

        private int Decimals() => _reader[_needed - 1] is var cell && cell.IndexOfAny(".,"u8) is >= 0 and int mark ? cell.Length - mark : 0;

        private float NumberOfName(int i)
        {
            var cell = _reader[_owner.NameColumns[i]];
            if (!cell.SequenceEqual(_lastNames[i].Text))
            {
                // A subject or a recording may be named only where it changes; an empty label means none.
                int number = _owner.NumberOf(_reader, _owner.NameColumns[i]);
                _lastNames[i] = (cell.ToArray(), number == 0 && !_owner.IsLabel(i) ? _lastNames[i].Number : number);
            }

            return _lastNames[i].Number;
        }
    }

    private int[] Numbers => numbers;

    private int[] NameColumns => names;

    private TimeColumn? Time => time;

    private bool IsLabel(int name) => plan.Columns[names[name]].Role == ColumnRole.Label;

    private int NumberOf(RowReader reader, int column) => list.NumberOf(Table.NameAt(reader, column, notes), _table.Name);
}
