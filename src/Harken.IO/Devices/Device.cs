using System.Globalization;
using System.Text.RegularExpressions;
using Harken.IO.Tables;
using Harken.Signals;

namespace Harken.IO.Devices;

/// <summary>What an app's or a device's table leaves unsaid. The common reader does the rest.</summary>
internal sealed record Device(string Format)
{
    private static readonly Func<Table, Device?>[] Known =
    [
        SensorLogger.Describe, PhoneApps.Phyphox, PhoneApps.PhysicsToolbox, PhoneApps.SensorLog, PhoneApps.HyperImu, PhoneApps.CoreMotion,
        ResearchExports.ActiLife, ResearchExports.GeneActiv, ResearchExports.Empatica, ResearchExports.Axivity,
        MotionSensors.MetaWear, MotionSensors.XsensMt, MotionSensors.XsensDot, MotionSensors.Shimmer, MotionSensors.Lpms, MotionSensors.Polar, MotionSensors.EdgeImpulse,
    ];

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

    /// <summary>Equal for the files of one recording; null leaves that to the words in their names.</summary>
    public string? RecordingKey { get; init; }

    /// <summary>Tells this device from others worn at the same time.</summary>
    public string Tag { get; init; } = "";

    /// <summary>The label that its file name gives by convention.</summary>
    public string? Label { get; init; }

    public string? Assumption { get; init; }

    public string? Warning { get; init; }

    public static Device Describe(Table table) => Known.Select(describe => describe(table)).FirstOrDefault(device => device is not null) ?? new Device(table.File.Origin ?? "table");

    /// <summary>The first group of a pattern in the lines above the header; null if no line has it.</summary>
    public static string? Find(Table table, string pattern) => table.Preamble.Where(line => line.Length < 2000)
        .Select(line => Regex.Match(line.Replace("\"", "", StringComparison.Ordinal), pattern, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant))
        .FirstOrDefault(match => match.Success)?.Groups[1].Value.Trim();

    public static double? Positive(string? text) =>
        double.TryParse(text?.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value is > 1e-4 and < 1e5 ? value : null;

    public static TimeZoneInfo? ZoneAt(string? offset) => ZoneOffset.TryParse(System.Text.Encoding.UTF8.GetBytes(offset ?? ""), out var span) ? Clock.In(span).Zone : null;

    /// <summary>Ties a count of <paramref name="tick"/> nanoseconds to a clock time, if both are known.</summary>
    public static (long, Moment)[] Anchor(Moment? at, double count = 0, double tick = 1) =>
        at is { Base: not TimeBase.Elapsed } moment && Math.Abs(count * tick) < Moment.Latest ? [((long)Math.Round(count * tick), moment)] : [];

    /// <summary>The header with each name mapped from its letters and digits; a column that maps to null is skipped.</summary>
    public static string[] Rename(Table table, Func<string, string, string?> map) => [.. table.Header!.Select(name => map(ColumnWords.Key(name), name) ?? "-")];

    /// <summary>The given names, and then columns to skip.</summary>
    public static string[] Leading(Table table, params IEnumerable<string> names) => [.. names.Concat(Enumerable.Repeat("-", table.Width)).Take(table.Width)];

    public static string[] Axes(string sensor) => [sensor + "_x", sensor + "_y", sensor + "_z"];

    /// <summary>The median length of the vectors in three columns of the first rows; NaN if there are none.</summary>
    public static double Magnitude(Table table, params int[] columns) => columns.Contains(-1) ? double.NaN : Numerics.Statistics.UpperMedian(
        table.Peek(50).Select(row => Math.Sqrt(columns.Sum(c => Math.Pow(table.Number(row[c], c), 2)))).Where(size => size > 0).DefaultIfEmpty(double.NaN));
}
