using Harken.IO.Tables;
using Harken.Signals;

namespace Harken.IO.Samples;

/// <summary>Where the times of some sensors in a table come from: a column, or else the rate.</summary>
/// <param name="Column">Null if rows are evenly spaced.</param>
/// <param name="RateHz">The rate that the user or the device states.</param>
/// <param name="Sensors">The sensors that it times.</param>
internal sealed record TimePlan(TimeColumn? Column, double? RateHz, IReadOnlyList<AxisColumns> Sensors)
{
    /// <summary>Where there are no times and empty lines part the rows into equal bursts, their length; else 0.</summary>
    public int BurstLength { get; private init; }

    /// <summary>One plan for the table, or one for each group of sensors with a time column of its own, which names it or stands before it.</summary>
    public static List<TimePlan> For(ColumnPlan plan, ReadingNotes notes)
    {
        var table = plan.Table;
        double? rate = table.Options.RateHz ?? plan.Device.RateHz;
        if (rate is not (null or (>= 1e-4 and <= 1e5)))
            throw new UsageException(FormattableString.Invariant($"A rate of {rate} Hz is outside 0.0001 to 100,000 Hz. Give another --rate."));

        if (table.Peek(1).Count == 0)
            throw new HarkenException($"{table.Name} has a header but no rows of samples.");

        var clocks = Candidates(plan, rate);
        var best = Best(plan, clocks);
        if (best is null || best.NeedsRate)
        {
            if (rate is null)
                throw NoTime(plan, best, clocks);
            var counter = plan.Where(ColumnRole.Counter).Select(c => Counter(table, c, rate.Value)).FirstOrDefault(found => found is not null);
            return [new TimePlan(counter, rate, plan.Sensors) { BurstLength = counter is null ? FindBursts(table) : 0 }];
        }

        foreach (int c in plan.Where(ColumnRole.Time).Where(c => table.Kinds[c] == CellKind.Text && ColumnWords.FindSensor(plan.Columns[c].Text).Kind is not null))
            notes.Warn($"{table.Name}: {Cells.Quote(table.Peek(1)[0][c])} under {Cells.Quote(plan.Columns[c].Text)} is not a time, so that sensor takes another column's.");

        clocks.RemoveAll(clock => clock.Base != best.Base || clock.NeedsRate || !clock.Advances(table));
        bool interspersed = clocks.Count > 1 && clocks[0].Column < plan.Sensors.Min(sensor => sensor.Columns.Min());
        TimeColumn ClockOf(AxisColumns sensor)
        {
            if (clocks.FindAll(clock => sensor.Kind is not null && ColumnWords.FindSensor(plan.Columns[clock.Column].Text).Kind == sensor.Kind) is [var named])
                return named;
            if (!interspersed)
                return best;
            int previous = clocks.FindLast(clock => clock.Column < sensor.Columns.Min())!.Column;
            int from = plan.Sensors.SelectMany(other => other.Columns).Where(c => c < previous).DefaultIfEmpty(-1).Max();
            return Best(plan, clocks.FindAll(clock => clock.Column > from && clock.Column <= previous))!;
        }

        List<TimePlan> plans = [];
        foreach (var group in plan.Sensors.GroupBy(ClockOf))
        {
            if (group.Key.Assumption is { } assumption)
                notes.Assume(assumption);
            plans.Add(new TimePlan(group.Key.WithOrderSettled(table), rate, [.. group]));
        }

        return plans;
    }

    private static List<TimeColumn> Candidates(ColumnPlan plan, double? rate)
    {
        var table = plan.Table;
        var order = plan.Device.DateOrderOf(table);
        Unit? given = new UnitChoices(table.Options.Units).Time, usual = new UnitChoices(plan.Device.Units).Time;
        int[] columns = [.. Enumerable.Range(0, table.Width).Where(c => plan.IsClock(c) || (plan.HasMotion && plan.Columns[c].Role == ColumnRole.Time)).Take(32)];
        int date = DateColumn(table, [.. columns.Where(c => table.Kinds[c] == CellKind.Date)]);
        Unit? UnitOf(int column) => given ?? (plan.Columns[column].Unit is { Quantity: Quantity.Time } stated ? stated : usual);
        return [.. columns.Where(c => c != date).Select(c => table.Kinds[c] == CellKind.Date
            ? TimeColumn.OfText(table, c, date, order)
            : TimeColumn.OfNumbers(table, c, UnitOf(c), rate, plan.HasMotion)).OfType<TimeColumn>()];
    }

    /// <summary>The column of bare dates, or -1. Workbooks and data frames give them as midnights, which counts only beside times of day.</summary>
    private static int DateColumn(Table table, int[] columns)
    {
        var rows = columns.Length == 0 ? [] : table.Peek(3);
        bool hasTimeOfDay = columns.Any(c => rows.Exists(row => DateText.Parse(row[c]) is { Base: TimeBase.Elapsed }));
        bool IsDay(string date) => (date.Length <= 11 && !date.Contains(':'))
            || (hasTimeOfDay && DateText.Parse(date) is { Base: not TimeBase.Elapsed } moment && moment.WallTime % Moment.Day == 0);
        return columns.FirstOrDefault(c => rows.TrueForAll(row => IsDay(row[c])), -1);
    }

    /// <summary>Dates before elapsed times, plain names before others, then from the left. One that stands still is no use.</summary>
    private static TimeColumn? Best(ColumnPlan plan, List<TimeColumn> clocks) =>
        clocks.OrderBy(clock => clock.NeedsRate).ThenBy(clock => clock.Base == TimeBase.Elapsed).ThenBy(clock => plan.Columns[clock.Column].IsDoubtful)
            .FirstOrDefault(clock => clock.Advances(plan.Table))
        ?? clocks.Find(clock => plan.Table.Options.RateHz is null && (clock.IsText || clock.Base != TimeBase.Elapsed));

    /// <summary>A column that counts samples, mostly in ones, so that its holes show the ones that were lost.</summary>
    private static TimeColumn? Counter(Table table, int column, double rate)
    {
        var counts = TimeColumn.FirstNumbers(table, column);
        return counts.Count > 1 && counts.TrueForAll(double.IsInteger) && TimeColumn.Step(counts) == 1 && Math.Abs(counts[0]) / rate < 1e9
            ? TimeColumn.OfTicks(table, column, Clock.Second / rate, -Clock.Nanoseconds(counts[0] / rate))
            : null;
    }

    private static int FindBursts(Table table)
    {
        List<int> lengths = [];
        using var rows = table.FirstRows();
        for (long last = -1; rows.Next(); last = rows.Line)
        {
            if (rows.Line != last + 1)
                lengths.Add(0);
            lengths[^1]++;
        }

        return lengths.Count >= 3 && lengths[0] >= 32 && lengths.SkipLast(1).All(length => length == lengths[0]) ? lengths[0] : 0;
    }

    private static HarkenException NoTime(ColumnPlan plan, TimeColumn? counting, List<TimeColumn> clocks)
    {
        string name = plan.Table.Name;
        if (counting is not null)
        {
            return new(
                $"{name}: {Cells.Quote(plan.Columns[counting.Column].Text)} counts in ones, so the rate is not known. Give --rate HZ, or its unit, as in --units time=ms.");
        }

        if (clocks is [{ IsText: false } numbers, ..] && TimeColumn.Step(TimeColumn.FirstNumbers(plan.Table, numbers.Column)) > 0)
            return new($"{name}: the numbers in {Cells.Quote(plan.Columns[numbers.Column].Text)} are too large for times. Give their unit, as in --units time=ns, or --rate HZ.");
        if (clocks.Count > 0)
            return new($"{name}: the time in {Cells.Quote(plan.Columns[clocks[0].Column].Text)} does not advance, so the rate is not known. Give --rate HZ.");
        int unread = plan.Where(ColumnRole.Time).FirstOrDefault(c => plan.Table.Kinds[c] == CellKind.Text, -1);
        return unread >= 0 && plan.Table.Peek(1) is [var row]
            ? new($"{name}: {Cells.Quote(row[unread])} is not a time that Harken can read. Write times as numbers or as 2024-03-01 14:30:05.250, or give --rate HZ.")
            : new($"{name} has no time column and does not state its rate. Give --rate HZ, or name the time column with --columns.");
    }
}
