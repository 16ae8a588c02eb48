using System.Globalization;

namespace Harken.Signals;

/// <summary>What a recording's times, which are 64-bit counts of nanoseconds, are counted from.</summary>
public sealed record Clock
{
    /// <summary>Nanoseconds in a second.</summary>
    public const long Second = 1_000_000_000;

    private Clock(bool hasDate, TimeZoneInfo? zone) => (HasDate, Zone) = (hasDate, zone);

    /// <summary>Times count from an unknown moment, usually the recording's start.</summary>
    public static Clock Elapsed { get; } = new(false, null);

    /// <summary>Times count from 1970 on a wall clock whose zone is not known.</summary>
    public static Clock Local { get; } = new(true, null);

    /// <summary>Times are Unix times, shown in UTC.</summary>
    public static Clock Utc { get; } = new(true, TimeZoneInfo.Utc);

    /// <summary>Whether times fall on calendar dates.</summary>
    public bool HasDate { get; }

    /// <summary>The zone in which Unix times are shown; null if times are not Unix times.</summary>
    public TimeZoneInfo? Zone { get; }

    /// <summary>Times are Unix times, shown in <paramref name="zone"/>.</summary>
    public static Clock In(TimeZoneInfo zone) => new(true, zone ?? throw new ArgumentNullException(nameof(zone)));

    /// <summary>Times are Unix times, shown at a fixed offset from UTC.</summary>
    public static Clock In(TimeSpan offset)
    {
        string name = $"UTC{(offset < TimeSpan.Zero ? '-' : '+')}{offset.ToString(@"hh\:mm", CultureInfo.InvariantCulture)}";
        return offset == TimeSpan.Zero ? Utc : In(TimeZoneInfo.CreateCustomTimeZone(name, offset, name, name));
    }

    /// <summary>A time in nanoseconds, shown to the millisecond, as ISO 8601 or, without a date, as seconds.</summary>
    public string Format(long time)
    {
        if (!HasDate)
            return Seconds(time).ToString("0.###", CultureInfo.InvariantCulture);
        var moment = ToDateTime(time + 500_000);
        string zone = Zone is null ? "" : Equals(Zone, TimeZoneInfo.Utc) ? "Z" : moment.ToString("zzz", CultureInfo.InvariantCulture);
        return moment.ToString("yyyy-MM-dd'T'HH:mm:ss.fff", CultureInfo.InvariantCulture) + zone;
    }

    /// <summary>A time or duration in seconds, as nanoseconds.</summary>
    public static long Nanoseconds(double seconds) => (long)Math.Round(seconds * Second);

    /// <summary>A moment as a Unix time in nanoseconds.</summary>
    public static long Nanoseconds(DateTimeOffset moment) => checked((moment - DateTimeOffset.UnixEpoch).Ticks * 100);

    /// <summary>A time or duration in nanoseconds, as seconds.</summary>
    public static double Seconds(long nanoseconds) => nanoseconds / (double)Second;

    /// <summary>The wall-clock reading of a time in nanoseconds. Its offset is zero where the zone is not known, and without a date it counts from 1970.</summary>
    public DateTimeOffset ToDateTime(long time)
    {
        var moment = DateTimeOffset.UnixEpoch.AddTicks(time / 100);
        return Zone is null ? moment : TimeZoneInfo.ConvertTime(moment, Zone);
    }
}
