using System.Globalization;
using Harken.IO.Tables;
using Harken.Signals;

namespace Harken.IO.Devices;

/// <summary>What an app's or a device's table leaves unsaid. The common reader does the rest.</summary>
internal sealed record Device(string Format)
{
    /// <summary>Its columns under names that the common reader knows, with - for one to skip; null keeps the header.</summary>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>The units of columns that name none, written as for <c>--units</c>.</summary>
    public string? Units { get; init; }

    /// <summary>Whether it reads z = -1 g when it lies face up.</summary>
    public bool HasAppleSign { get; init; }

    public double? RateHz { get; init; }

    /// <summary>Elapsed times, ascending, whose clock times are known.</summary>
    public IReadOnlyList<(long Elapsed, Moment At)> Anchors { get; init; } = [];

    /// <summary>The zone in which it was used.</summary>
    public TimeZoneInfo? Zone { get; init; }

    public DateOrder DateOrder { get; init; }

    /// <summary>Rows before the samples that look like samples.</summary>
    public int LeadingRows { get; init; }

    /// <summary>Whether a row is written when any sensor reports, the others repeating their last values.</summary>
    public bool HoldsValues { get; init; }

    /// <summary>Whether the first row may be a cached reading from long before.</summary>
    public bool MayStartStale { get; init; }

    /// <summary>Whether its sensors serve only where the recording has no better ones of their kind.</summary>
    public bool IsFallback { get; init; }

    /// <summary>Whether it holds no motion and is expected beside the files that do.</summary>
    public bool IsSideFile { get; init; }

    /// <summary>Whether its export also has tables of other things, which are passed over without a warning.</summary>
    public bool HasSideFiles { get; init; }

    /// <summary>Equal for the files of one recording; null leaves that to the words in their names.</summary>
    public string? RecordingKey { get; init; }

    /// <summary>Tells this device from others worn at the same time.</summary>
    public string Tag { get; init; } = "";

    /// <summary>The label that its file name gives by convention.</summary>
    public string? Label { get; init; }

    public string? Assumption { get; init; }

    public string? Warning { get; init; }

    /// <summary>A rate or a period from a header; null if the text is not a likely one.</summary>
    public static double? Positive(string? text) =>
        double.TryParse(text?.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value is > 1e-4 and < 1e5 ? value : null;

    public static TimeZoneInfo? ZoneAt(string? offset) => ZoneOffset.InHeader(offset) is { } span ? Clock.In(span).Zone : null;

    /// <summary>Ties a count of <paramref name="tick"/> nanoseconds to a clock time, if both are known.</summary>
    public static (long, Moment)[] Anchor(Moment? at, double count = 0, double tick = 1) =>
        at is { Base: not TimeBase.Elapsed } moment && Math.Abs(count * tick) < Moment.Latest ? [((long)Math.Round(count * tick), moment)] : [];

    /// <summary>The order of day and month that the user gave, else the device's own.</summary>
    public DateOrder DateOrderOf(Table table) => table.Options.DateOrder != DateOrder.FromFile ? table.Options.DateOrder : DateOrder;

    /// <summary>The same device with its clock set from a date in the file, or with a warning if that cannot be read.</summary>
    /// <param name="table">The file.</param>
    /// <param name="date">The date and time as written; null or blank if the file gives none.</param>
    /// <param name="count">What the device's own clock read then.</param>
    /// <param name="tick">Nanoseconds in that clock's unit.</param>
    public Device StartedAt(Table table, string? date, double count = 0, double tick = 1)
    {
        if (string.IsNullOrWhiteSpace(date))
            return this;
        var order = DateOrderOf(table);
        var moment = DateText.Parse(date, order);
        if (order == DateOrder.FromFile && DateText.HasTwoOrders(System.Text.Encoding.UTF8.GetBytes(date.Trim()))
            && DateText.Parse(date, DateOrder.MonthFirst) is { } other && other != moment)
        {
            throw new HarkenException($"{table.Name}: {Cells.Quote(date)} may have the day or the month first. Give --dates dmy or --dates mdy.");
        }

        return Anchor(moment, count, tick) is [_] anchors
            ? this with { Anchors = anchors }
            : this with { Warning = $"{table.Name}: its times cannot be tied to the start at {Cells.Quote(date)}, so they have no date." };
    }

    /// <summary>The same, from the first row in which a column of dates and a column of the device's own clock both have a value.</summary>
    public Device StartedAt(Table table, int dates, int clock, double tick)
    {
        var rows = table.Peek(100).FindAll(row => row[dates].Length > 0);
        return (rows.Find(row => table.Number(row[clock], clock) > 0) ?? rows.FirstOrDefault()) is { } first
            ? StartedAt(table, first[dates], table.Number(first[clock], clock), tick)
            : this;
    }

    public static string[] Axes(string sensor) => [sensor + "_x", sensor + "_y", sensor + "_z"];
}
