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

    public static string[] Axes(string sensor) => [sensor + "_x", sensor + "_y", sensor + "_z"];
}
