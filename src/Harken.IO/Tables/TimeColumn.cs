using System.Buffers.Text;
using System.Globalization;
using Harken.Numerics;
using Harken.Signals;

namespace Harken.IO.Tables;

/// <summary>Reads a table's times, from numbers in any unit or from text, as nanoseconds.</summary>
internal sealed record TimeColumn(int Column, TimeBase Base)
{
    /// <summary>The serial dates of 1 January 1970.</summary>
    private const long SpreadsheetEpoch = 25_569, MatlabEpoch = 719_529;

    private static readonly int[] CounterBits = [8, 16, 24, 32];
    private static readonly Unit[] Units = [Unit.Seconds, Unit.Milliseconds, Unit.Microseconds, Unit.Nanoseconds];

    /// <summary>The offset from UTC at which the first time was written.</summary>
    public TimeSpan? Offset { get; private init; }

    /// <summary>The periods after which it may start again from zero.</summary>
    public IReadOnlyList<long> Periods { get; private init; } = [];

    /// <summary>What was assumed, to be told if this column is used.</summary>
    public string? Assumption { get; private init; }

    /// <summary>Whether it counts in ones, in a unit that nothing tells.</summary>
    public bool NeedsRate { get; private init; }

    public bool IsText => Tick == 0;

    /// <summary>Nanoseconds in its unit.</summary>
    private double Tick { get; init; }

    private long Origin { get; init; }

    /// <summary>What the column reads at the <see cref="Origin"/>, for counts too large to be turned into nanoseconds as they are.</summary>
    private long Zero { get; init; }

    private byte Mark { get; init; }

    /// <summary>Whether the digits after a third colon count milliseconds without leading zeros, so that <c>:20</c> is not 0.2 s.</summary>
    private bool CountsMilliseconds { get; init; }

    public DateOrder Order { get; private init; }

    /// <summary>The column that holds the date, where this one holds only the time of day.</summary>
    private int DateColumn { get; init; } = -1;

    /// <summary>A column of numbers, which counts ticks of a known length.</summary>
    public static TimeColumn OfTicks(Table table, int column, double tick, long origin = 0) => new(column, TimeBase.Elapsed)
    {
        Tick = tick,
        Origin = origin,
        Mark = table.Marks[column],
        Periods = [.. CounterBits.Select(bits => Math.Pow(2, bits) * tick).Where(period => period < Moment.Latest).Select(period => (long)period)],
    };

    /// <summary>
    /// A column of numbers. Where no unit is given, their size tells a Unix time, and their step tells the unit that gives a rate
    /// at which motion is sampled. Null if the column holds no numbers.
    /// </summary>
    public static TimeColumn? OfNumbers(Table table, int column, Unit? unit, double? rateHz, bool isMotion)
    {
        var values = FirstNumbers(table, column);
        if (values.Count == 0)
            return null;
        double size = Statistics.UpperMedian(values), step = Step(values);
        bool IsUnix(Unit u) => size * u.Scale is >= 9e17 and < Moment.Latest;
        if ((unit ?? Units.FirstOrDefault(u => IsUnix(u) && step * u.Scale < (isMotion ? 2 * Clock.Second : Moment.Hour))) is { } known)
            return OfTicks(table, column, known.Scale) with { Base = IsUnix(known) ? TimeBase.Unix : TimeBase.Elapsed };
        if (IsSerialDate(size) && step is > 0 and < 2e-5)
            return OfSerialDates(table, column);
        if (size - MatlabEpoch is > 10_957 and < 44_000 && step is > 0 and < 2e-5)
            return OfLocalCounts(table, column, Moment.Day, MatlabEpoch, "MATLAB's serial dates");

        // Nanoseconds since 2000, as some sensors count, are as large but take larger steps.
        if (size is > 6.3e17 and < 6.6e17 && step is > 0 and < 1e6)
            return OfLocalCounts(table, column, 100, DateTime.UnixEpoch.Ticks, ".NET ticks");
        if (step == 1 && values.TrueForAll(double.IsInteger) && (isMotion || rateHz is not null))
            return OfTicks(table, column, Clock.Second / (rateHz ?? 1)) with { NeedsRate = rateHz is null };

        unit = step == 0 ? Unit.Seconds
            : rateHz is { } rate ? Units.MinBy(u => Math.Abs(Math.Log(step * u.Scale * rate / Clock.Second)))!
            : Units.FirstOrDefault(u => step * u.Scale < (isMotion ? 0.7 : 61) * Clock.Second, Unit.Nanoseconds);
        return OfTicks(table, column, unit.Scale) with
        {
            Assumption = step < 1 ? null : $"Times are taken to be in {unit.Name}, from the size of their steps; --units time=UNIT says otherwise.",
        };
    }

    /// <summary>Whether a number could be a spreadsheet's count of days for a date in this century.</summary>
    public static bool IsSerialDate(double number) => number is > 36_526 and < 70_000;

    public static TimeColumn OfSerialDates(Table table, int column) => OfLocalCounts(table, column, Moment.Day, SpreadsheetEpoch, "a spreadsheet's serial dates");

    /// <summary>A column of dates with times, or of times of day, whose date may stand in another column. Null if it holds neither.</summary>
    public static TimeColumn? OfText(Table table, int column, int dateColumn, DateOrder order)
    {
        var reader = new TimeColumn(column, TimeBase.Elapsed) { DateColumn = dateColumn, Order = order };
        using var rows = table.FirstRows();
        while (rows.Next())
        {
            if (reader.TryMoment(rows, out var first))
                return reader with { Base = first.Base, Offset = first.Offset, Periods = [Moment.Hour, Moment.Day], CountsMilliseconds = IsUnpadded(table, column) };
        }

        return null;
    }

    /// <summary>Finds whether the day or the month comes first: from a day above 12, or else from a midnight that the rows run through.</summary>
    public TimeColumn WithOrderSettled(Table table)
    {
        if (!IsText || Base == TimeBase.Elapsed || Order != DateOrder.FromFile)
            return this;
        TimeColumn dayFirst = this with { Order = DateOrder.DayFirst }, monthFirst = this with { Order = DateOrder.MonthFirst };
        (long Line, string Text)? doubt = null;
        (long Day, long Month)? last = null;
        int column = DateColumn >= 0 ? DateColumn : Column;
        using var rows = table.Rows();
        while (rows.Next())
        {
            bool byDay = dayFirst.TryRead(rows, out long day), byMonth = monthFirst.TryRead(rows, out long month);
            if (!byDay && !byMonth)
                continue;
            if (byDay != byMonth)
                return byDay ? dayFirst : monthFirst;
            if (!DateText.HasTwoOrders(rows[column]))
                return this;
            if (last is var (lastDay, lastMonth) && (Math.Abs(day - lastDay) < Moment.Hour) != (Math.Abs(month - lastMonth) < Moment.Hour))
                return Math.Abs(day - lastDay) < Moment.Hour ? dayFirst : monthFirst;
            last = (day, month);
            doubt ??= day != month ? (rows.Line, rows.Text(column)) : null;
        }

        return doubt is not var (line, text) ? dayFirst
            : throw new HarkenException($"{table.Name}, line {line}: {Cells.Quote(text)} may have the day or the month first. Give --dates dmy or --dates mdy.");
    }

    /// <summary>Whether the first rows hold more than one time.</summary>
    public bool Advances(Table table)
    {
        using var rows = table.FirstRows();
        long? first = null;
        while (rows.Next())
        {
            if (TryRead(rows, out long time) && time != (first ??= time))
                return true;
        }

        return false;
    }

    public bool TryRead(RowReader rows, out long time)
    {
        if (IsText)
        {
            bool read = TryMoment(rows, out var moment) && (moment.Base == TimeBase.Elapsed) == (Base == TimeBase.Elapsed);
            time = Base == TimeBase.Local ? moment.WallTime : moment.Base == TimeBase.Local ? moment.Time - ((Offset?.Ticks ?? 0) * 100) : moment.Time;
            return read;
        }

        time = 0;
        if (!rows.TryNumber(Column, Mark, out double value) || !(Math.Abs((value - Zero) * Tick) < Moment.Latest))
            return false;
        time = Origin + (Math.Abs(value * Tick) < 1e15 ? (long)Math.Round((value - Zero) * Tick) : Exactly(rows[Column], value));
        return true;
    }

    /// <summary>The numbers in a column of the first rows.</summary>
    public static List<double> FirstNumbers(Table table, int column)
    {
        List<double> values = [];
        using var rows = table.FirstRows();
        while (rows.Next())
        {
            if (rows.TryNumber(column, table.Marks[column], out double value) && double.IsFinite(value))
                values.Add(value);
        }

        return values;
    }

    /// <summary>The usual step between rows, where several may share a time; 0 if all do.</summary>
    public static double Step(List<double> values)
    {
        List<double> steps = [];
        for (int i = 1; i < values.Count; i++)
        {
            if (values[i] != values[i - 1])
                steps.Add(Math.Abs(values[i] - values[i - 1]));
        }

        return steps.Count == 0 ? 0 : Statistics.UpperMedian(steps) * (5 * steps.Count < values.Count ? (steps.Count + 1.0) / values.Count : 1);
    }

    private static TimeColumn OfLocalCounts(Table table, int column, long tick, long countIn1970, string name) =>
        OfTicks(table, column, tick) with { Zero = countIn1970, Base = TimeBase.Local, Assumption = $"Times are read as {name}." };

    /// <summary>What follows the last colon of a time that has three, as <c>10:00:01:250</c> does; else nothing.</summary>
    private static ReadOnlySpan<byte> AfterSeconds(ReadOnlySpan<byte> cell) =>
        cell[(cell.LastIndexOf((byte)':') + 1)..] is var digits && cell.Count((byte)':') == 3 && cell.IndexOf((byte)':') is var first
            && !cell[first..].ContainsAnyExceptInRange((byte)'0', (byte)':') ? digits : [];

    private static bool IsUnpadded(Table table, int column)
    {
        HashSet<int> lengths = [];
        using var rows = table.FirstRows();
        while (rows.Next())
            lengths.Add(AfterSeconds(rows[column]).Length);
        return lengths.Max() == 3 && lengths.Overlaps([1, 2]);
    }

    /// <summary>A double holds a Unix time only to a few hundred nanoseconds.</summary>
    private long Exactly(ReadOnlySpan<byte> cell, double value)
    {
        if (double.IsInteger(Tick) && Utf8Parser.TryParse(cell, out long whole, out int length))
        {
            if (length == cell.Length)
                return (whole - Zero) * (long)Tick;
            if (whole > 0 && cell[length] == Mark && !cell.ContainsAny("eE"u8) && Files.Utf8Number.TryParse(cell[length..], out double fraction, Mark))
                return ((whole - Zero) * (long)Tick) + (long)Math.Round(fraction * Tick);
        }

        return decimal.TryParse(Cells.Plain(TextEncodings.Decode(cell), (char)Mark), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal exact)
            ? (long)((exact - Zero) * (decimal)Tick)
            : (long)((value - Zero) * Tick);
    }

    private bool TryMoment(RowReader rows, out Moment moment)
    {
        if (!DateText.TryParse(rows[Column], Order, out moment))
            return false;
        if (CountsMilliseconds && AfterSeconds(rows[Column]) is { Length: 1 or 2 } digits && int.TryParse(digits, out int count))
            moment = moment with { Time = moment.Time - (count * (digits.Length == 1 ? 99_000_000L : 9_000_000L)) };
        if (DateColumn < 0 || moment.Base != TimeBase.Elapsed)
            return true;
        bool dated = DateText.TryParse(rows[DateColumn], Order, out var date);
        moment = date with { Time = date.Time + moment.Time };
        return dated;
    }
}
