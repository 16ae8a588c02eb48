using System.CommandLine;
using Harken.IO;
using Harken.Signals;

namespace Harken.Cli;

/// <summary>The options that settle what a file does not say, shared by every command that reads recordings.</summary>
internal static class ReadingOptions
{
    public static Option<string[]?> Channels { get; } =
        CommonOptions.List("--channels", "A,B", "Keep only these sensors, by kind or placement, as in acc,gyro or wrist.");

    private static Option<double?> Rate { get; } = CommonOptions.Number("--rate", "HZ", "Samples per second, for files with no time column.", 0.001, 100_000);

    private static Option<string?> Units { get; } = CommonOptions.Text("--units", "UNITS", "The file's units, as in g,deg/s or acc=g/8192,time=ms.");

    private static Option<string[]?> Columns { get; } =
        CommonOptions.List("--columns", "A,B", "A name for each column (- skips one), or renamings such as ch1=acc_x.");

    private static Option<TimeZoneInfo?> TimeZone { get; } =
        CommonOptions.Parsed<TimeZoneInfo?>("--timezone", "ZONE", "The zone of local clock times, as in Europe/Berlin or +02:00.", ReadOptions.ParseTimeZone);

    private static Option<DateOrder> Dates { get; } = CommonOptions.Parsed("--dates", "dmy|mdy", "Whether 01/02/2024 has the day or the month first.", text =>
        text.ToLowerInvariant() switch
        {
            "dmy" => DateOrder.DayFirst,
            "mdy" => DateOrder.MonthFirst,
            _ => throw new UsageException($"--dates must be dmy or mdy, not '{text}'."),
        });

    private static Option<string?> Encoding { get; } =
        CommonOptions.Text("--encoding", "NAME", "The code page of text that is not Unicode (default windows-1252).");

    private static Option<string?> Annotations { get; } =
        CommonOptions.Text("--annotations", "FILE", "A table start,end,label[,level] that labels the recording.");

    public static IReadOnlyList<Option> All { get; } = [Channels, Annotations, Rate, Units, Columns, TimeZone, Dates, Encoding];

    public static ReadOptions From(Invocation call) => new()
    {
        Channels = call.Get(Channels),
        AnnotationFile = call.Get(Annotations),
        RateHz = call.Get(Rate),
        Units = call.Get(Units),
        Columns = call.Get(Columns),
        TimeZone = call.Get(TimeZone),
        DateOrder = call.Get(Dates),
        Encoding = call.Get(Encoding),
    };

    /// <summary>Opens one recording. Its notes may grow while it is read, so pass them to <see cref="Invocation.Tell"/> afterwards.</summary>
    public static RecordingSource Open(Invocation call, string path)
    {
        call.Status($"Reading {path}");
        return RecordingSource.Open(path, From(call));
    }
}
