using Harken.IO.Tables;

namespace Harken.IO;

/// <summary>Settles what a file does not say. Most files need none of these.</summary>
public sealed record ReadOptions
{
    /// <summary>Samples per second, for files with no time column (<c>--rate</c>). A time column takes precedence.</summary>
    public double? RateHz { get; init; }

    /// <summary>
    /// Units, which take precedence over the file's (<c>--units</c>): <c>g,deg/s</c>, or by sensor as in
    /// <c>acc=g/8192,watch_gyro=deg/s,time=ms</c>. A minus, as in <c>-g</c>, marks Apple's sign.
    /// </summary>
    public string? Units { get; init; }

    /// <summary>
    /// The meaning of columns (<c>--columns</c>): either a name for each in order, with <c>-</c> for one to skip, or renamings
    /// such as <c>ch1=acc_x</c>.
    /// </summary>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>The zone of clock times that name none, and in which all times are shown (<c>--timezone</c>).</summary>
    public TimeZoneInfo? TimeZone { get; init; }

    /// <summary>The sensors to keep, by kind or placement (<c>--channels</c>); null keeps all.</summary>
    public IReadOnlyList<string>? Channels { get; init; }

    /// <summary>A table <c>start,end,label[,level]</c> that labels the recording (<c>--annotations</c>).</summary>
    public string? AnnotationFile { get; init; }

    /// <summary>How to read a date such as 01/02/2024 (<c>--dates</c>).</summary>
    public DateOrder DateOrder { get; init; }

    /// <summary>The code page of text that is not Unicode, such as <c>windows-1250</c> (<c>--encoding</c>); by default Windows-1252.</summary>
    public string? Encoding { get; init; }

    /// <summary>Finds a zone by its IANA or Windows name, or makes one from an offset such as <c>+02:00</c>.</summary>
    /// <exception cref="HarkenException">The name is neither.</exception>
    internal static TimeZoneInfo ParseTimeZone(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (ZoneOffset.TryParse(System.Text.Encoding.UTF8.GetBytes(name.Trim()), out var offset))
            return Signals.Clock.In(offset).Zone!;
        return TimeZoneInfo.TryFindSystemTimeZoneById(name.Trim(), out var zone)
            ? zone
            : throw new UsageException($"--timezone: '{name}' is not a known zone. Give a name such as Europe/Berlin, or an offset such as +02:00.");
    }
}
