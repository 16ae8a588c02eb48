using System.Text.RegularExpressions;
using Harken.IO.Tables;
using Harken.Signals;

namespace Harken.IO.Samples;

/// <summary>
/// Labels from a table of their own: <c>start,end,label[,level]</c>, with a duration in place of the end, or with neither, so that
/// each label lasts until the next. Times may be dates, times of day, Unix times or elapsed.
/// </summary>
internal sealed partial class AnnotationTable
{
    /// <summary>The level of the notes that a user taps into a recording app.</summary>
    public const string NoteLevel = "annotation";

    private readonly Table _table;
    private readonly RecordingSource _source;
    private readonly ColumnName[] _columns;
    private readonly Lazy<(long First, long Last)> _extent;

    /// <summary>Whether some time is written as <c>1:30.5</c>, which makes <c>1:30</c> minutes and seconds too.</summary>
    private readonly bool _isStopwatch;

    private AnnotationTable(Table table, RecordingSource source)
    {
        (_table, _source) = (table, source);
        string[] usual = ["start", "end", "label", "level"];
        _columns = [.. (table.Header ?? usual.Take(table.Width)).Select(ColumnName.Parse)];
        _isStopwatch = table.Peek(300).Exists(row => row.Any(MinutesWithFraction().IsMatch));
        _extent = new(() => source.ReadBlocks().Where(block => block.Count > 0)
            .Aggregate((First: long.MaxValue, Last: long.MinValue), (all, block) =>
                (Math.Min(all.First, block.Times.Span[0]), Math.Max(all.Last, block.Times.Span[^1]))));
    }

    public static List<Annotation> Read(TableFile file, RecordingSource source, ReadOptions options) =>
        Table.TryOpen(file, options with { Columns = null }) is { } table ? new AnnotationTable(table, source).Read() : [];

    private int Find(Func<ColumnName, bool> test) => Array.FindIndex(_columns, column => test(column));

    private List<Annotation> Read()
    {
        int start = Find(c => c.Role == ColumnRole.Start || c.Key.StartsWith("start", StringComparison.Ordinal));
        int end = Find(c => c.Role == ColumnRole.End || c.Key.StartsWith("end", StringComparison.Ordinal));
        int duration = Find(c => c.Key is "duration" or "length"), level = Find(c => c.Key is "level" or "tier" or "layer");
        int label = Find(c => c.Role == ColumnRole.Label);
        label = label >= 0 ? label : Find(c => c.Key is "text" or "annotation" or "name" or "event" or "description" or "behavior" or "behaviour" or "trialtype");
        start = start >= 0 ? start : Find(c => c.Role == ColumnRole.Time);
        if (start < 0 || label < 0)
        {
            throw new HarkenException(
                $"{_table.Name} is no table of labels: it needs the columns start, end and label, and has {Names.List(_columns.Select(c => Cells.Quote(c.Text)))}.");
        }

        if (_table.Peek(1).Count == 0)
            return [];

        if (_columns[start].Unit is null && ColumnWords.Split(_columns[start].Text).Any(word => word is "sample" or "frame" or "index" or "idx" or "row"))
            throw new HarkenException($"{_table.Name}: {Cells.Quote(_columns[start].Text)} counts rows or frames. Divide by their rate, and name the columns start and end.");

        var own = AnnotationOwners.Lines(_table, _columns, _source);
        bool isNote = _columns[label].Key == "text" && end < 0;
        var from = Times(start);
        var to = end < 0 ? null : Times(end, from);
        List<Annotation> spans = [];
        using var rows = _table.Rows();
        while (rows.Next())
        {
            if (_table.IsAside(rows) || own?.Contains(rows.Line) == false)
                continue;
            long first = Time(rows, from), last = to is not null ? Time(rows, to) : duration >= 0 ? first + Duration(rows, duration) : long.MaxValue;
            if (last < first && from is { IsText: true, Base: TimeBase.Elapsed } && first - last > Moment.Day / 2)
                last += Moment.Day;
            if (last < first && !(from.Base == TimeBase.Local && _source.Clock.Zone is not null && first - last < Moment.Hour))
                throw rows.Fault("the span ends before it starts. Correct its times.");
            string layer = level < 0 ? "" : Cells.Name(TextEncodings.Narrow(rows.Text(level))).ToLowerInvariant();
            layer = layer.Length > 0 ? layer : isNote ? NoteLevel : _columns[label].Level;
            spans.Add(new Annotation(first, last, Table.NameAt(rows, label, _source.Notes), layer));
        }

        if (spans.Count == 0 || _extent.Value.First > _extent.Value.Last)
            return [];
        var place = Placement(from, spans, isAllText: from.IsText && (duration < 0 || to is not null || _table.Kinds[duration] != CellKind.Number));
        return Checked(spans.ConvertAll(span =>
        {
            long placed = place(span.Start, long.MinValue);
            return span with { Start = placed, End = span.End == long.MaxValue ? span.End : place(span.End, placed) };
        }));
    }

    private TimeColumn Times(int column, TimeColumn? like = null)
    {
        int date = Find(c => c.Key == "date");
        var unit = _columns[column].Unit is { Quantity: Quantity.Time } stated ? stated : null;
        double size = TimeColumn.FirstNumbers(_table, column).DefaultIfEmpty().Max();
        if (unit is null && _source.Clock.HasDate && TimeColumn.IsSerialDate(size) && size > Clock.Seconds(_extent.Value.Last - _extent.Value.First)
            && Math.Abs(size - 25_569 - (_extent.Value.Last / (double)Moment.Day)) < 60)
        {
            return TimeColumn.OfSerialDates(_table, column);
        }

        unit ??= _source.Clock.HasDate ? Unit.OfTime(size) : Unit.Seconds;
        var times = _table.Kinds[column] == CellKind.Number ? TimeColumn.OfNumbers(_table, column, unit, null, isMotion: false)
            : TimeColumn.OfText(_table, column, date == column ? -1 : date, like?.Order ?? OrderOfDates(column, date));
        return times ?? throw new HarkenException(
            $"{_table.Name}: {Cells.Quote(_table.Peek(1)[0][column])} under {Cells.Quote(_columns[column].Text)} is not a time. Give seconds, or 2024-03-01 14:30:05.");
    }

    /// <summary>Of the two readings of a date such as 01/02/2024, the one on which the recording was made.</summary>
    private DateOrder OrderOfDates(int column, int date)
    {
        if (_table.Options.DateOrder != DateOrder.FromFile || !_source.Clock.HasDate)
            return _table.Options.DateOrder;
        var dates = _table.Peek(300).ConvertAll(row => row[date >= 0 ? date : column]);
        long earliest = _extent.Value.First - (2 * Moment.Day), latest = _extent.Value.Last + Moment.Day;
        int Fits(DateOrder order) => dates.Count(text => DateText.Parse(text, order)?.Time is { } time && time > earliest && time < latest);
        return Fits(DateOrder.MonthFirst) > Fits(DateOrder.DayFirst) ? DateOrder.MonthFirst : Fits(DateOrder.DayFirst) > 0 ? DateOrder.DayFirst : DateOrder.FromFile;
    }

    private long Time(RowReader rows, TimeColumn column) => column.TryRead(rows, out long time) ? OnStopwatch(time, rows[column.Column])
        : throw rows.Fault($"{Cells.Quote(rows.Text(column.Column))} is not a time like those above it. Correct it or delete the row.");

    /// <summary>Alone, <c>1:30</c> has been read as hours and minutes.</summary>
    private long OnStopwatch(long time, ReadOnlySpan<byte> cell) =>
        _isStopwatch && cell.Count((byte)':') == 1 && !cell.ContainsAnyExceptInRange((byte)'0', (byte)':') ? time / 60 : time;

    private long Duration(RowReader rows, int column)
    {
        double unit = _columns[column].Unit?.Scale ?? Clock.Second;
        if (rows.TryNumber(column, _table.Marks[column], out double value) && value * unit is >= 0 and < 1e17)
            return (long)Math.Round(value * unit);
        return DateText.TryParse(rows[column], DateOrder.FromFile, out var moment) && moment.Base == TimeBase.Elapsed
            ? OnStopwatch(moment.Time, rows[column])
            : throw rows.Fault($"{Cells.Quote(rows.Text(column))} is not a duration. Give seconds.");
    }

    /// <summary>Maps the table's times to the recording's clock. The second argument is the earliest that the result may be.</summary>
    private Func<long, long, long> Placement(TimeColumn times, List<Annotation> spans, bool isAllText)
    {
        var (clock, (first, last)) = (_source.Clock, _extent.Value);
        long FromWall(long time, long earliest) => clock.Zone is { } zone ? WallClock.ToUnix(zone, time, Math.Max(earliest, first - (Moment.Hour / 2))) : time;
        if (times.Base != TimeBase.Elapsed && !clock.HasDate)
            throw new HarkenException($"{_table.Name} gives clock times, but {_source.Name} has only elapsed time. Give the labels' times in seconds.");
        if (times.Base == TimeBase.Unix && clock.Zone is null && times.Offset.GetValueOrDefault() == default)
            throw new HarkenException($"{_table.Name} gives UTC times, but the clock of {_source.Name} names no zone. Give --timezone.");
        if (times.Base == TimeBase.Unix)
            return (time, _) => clock.Zone is null ? new Moment(time, TimeBase.Unix, times.Offset).WallTime : time;

        if (times.Base == TimeBase.Local || (times.IsText && clock.HasDate))
        {
            // A time of day falls on the day that brings it nearest to the recording.
            long middle = first + Math.Min((last - first) / 2, Moment.Day / 2), wallMiddle = middle + (clock.ToDateTime(middle).Offset.Ticks * 100);
            long OnClock(long time, long earliest) =>
                FromWall(times.Base == TimeBase.Local ? time : time + (Moment.Day * (long)Math.Round((wallMiddle - time) / (double)Moment.Day)), earliest);
            if (times.Base == TimeBase.Local
                || spans.Exists(span => OnClock(span.Start, long.MinValue) <= last && OnClock(Math.Min(span.End, span.Start + Moment.Day), long.MinValue) > first))
            {
                if (Equals(clock.Zone, TimeZoneInfo.Utc) && _table.Options.TimeZone is null)
                    _source.Notes.Assume("The labels' times name no zone and are taken as UTC; --timezone says otherwise.");
                return OnClock;
            }
        }

        long latest = spans.Max(span => span.End == long.MaxValue ? span.Start : span.End);
        if (isAllText && latest > 2 * (last - first) && latest / 60 <= last - first + (2 * Clock.Second) && spans.Exists(span => span.Start < Moment.Hour)
            && spans.TrueForAll(span => span.Start % (60 * Clock.Second) == 0 && (span.End == long.MaxValue || span.End % (60 * Clock.Second) == 0)))
        {
            _source.Notes.Assume("The labels' times are taken as minutes and seconds from the recording's first sample, since as hours they would outlast it.");
            return (time, _) => first + (time / 60);
        }

        bool fromStart = clock.HasDate || latest <= first;
        if (!times.IsText && _columns[times.Column].Unit is null && latest / 20.0 > (fromStart ? last - first : last) + Clock.Second)
        {
            throw new HarkenException(
                FormattableString.Invariant($"{_table.Name} runs to {Clock.Seconds(latest):0.#} s, but {_source.Name} lasts {Clock.Seconds(last - first):0.#} s.\n")
                + "Give the labels' times in seconds, or put their unit in the header, as in 'start (ms)'.");
        }

        if (fromStart)
            _source.Notes.Assume("The labels' times count from the recording's first sample.");
        return (time, _) => fromStart ? first + time : time;
    }

    /// <summary>Ends each open span at the next of its level, drops the empty labels, and warns of spans that cannot be right.</summary>
    private List<Annotation> Checked(List<Annotation> spans)
    {
        var (first, last) = _extent.Value;
        List<Annotation> kept = [];
        foreach (var level in spans.GroupBy(span => span.Level))
        {
            Annotation[] ordered = [.. level.OrderBy(span => span.Start)];
            for (int i = 0; i < ordered.Length; i++)
            {
                var span = ordered[i];
                long next = i + 1 < ordered.Length ? ordered[i + 1].Start : long.MaxValue;
                if (span.End == long.MaxValue && Names.Fold(span.Label) is not ("" or "stop" or "end"))
                    kept.Add(span with { End = Math.Min(next, Math.Max(last + 1, span.Start)) });
                else if (span.End != long.MaxValue && span.Label.Length > 0)
                    kept.Add(span);
                if (span.End != long.MaxValue && span.End - (Clock.Second / 10) > next)
                    _source.Notes.Warn($"{_table.Name}: some spans of one level overlap, so the samples there carry two labels.");
            }
        }

        if (kept.Count(span => span.End <= first || span.Start > last) is > 0 and int outside)
        {
            _source.Notes.Warn(
                $"{_table.Name}: {outside} of {kept.Count} spans lie outside the recording, which runs from {_source.Clock.Format(first)} to {_source.Clock.Format(last)}. "
                + "Check their clock, or give --timezone.");
        }

        return kept;
    }

    [GeneratedRegex("^[0-9]+:[0-9]{2}[.,][0-9]+$")]
    private static partial Regex MinutesWithFraction();
}
