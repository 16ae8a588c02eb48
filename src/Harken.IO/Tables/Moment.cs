using Harken.Signals;

namespace Harken.IO.Tables;

/// <summary>What a time is counted from.</summary>
internal enum TimeBase
{
    /// <summary>An unknown moment, or midnight.</summary>
    Elapsed,

    /// <summary>1970 on a wall clock.</summary>
    Local,

    /// <summary>1970 in UTC.</summary>
    Unix,
}

/// <summary>A time in nanoseconds, with the offset from UTC at which it was written, if any.</summary>
internal readonly record struct Moment(long Time, TimeBase Base, TimeSpan? Offset = null)
{
    /// <summary>Times up to the year 2112, any two of which can be subtracted.</summary>
    public const long Latest = 4_500_000_000_000_000_000;

    public const long Hour = 3600 * Clock.Second;

    public const long Day = 24 * Hour;

    /// <summary>What the writer's wall clock read.</summary>
    public long WallTime => Time + ((Offset?.Ticks ?? 0) * 100);

    /// <summary>Nanoseconds since 1970 of a clock reading.</summary>
    public static long Nanoseconds(DateTime time) => (time - DateTime.UnixEpoch).Ticks * 100;

    /// <summary>Unix seconds, to the microsecond that a double holds; null for a number that is no time of this century.</summary>
    public static Moment? OfUnixSeconds(double seconds, TimeSpan? offset = null) =>
        seconds is > 1e9 and < 4e9 ? new Moment((long)Math.Round(seconds * 1e6) * 1000, TimeBase.Unix, offset) : null;
}
