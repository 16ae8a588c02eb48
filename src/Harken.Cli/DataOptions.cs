using System.CommandLine;
using Harken.Data;
using Harken.IO;
using Harken.Signals;

namespace Harken.Cli;

/// <summary>The argument DATA, and the options that choose its labels and cut its windows.</summary>
internal static class DataOptions
{
    public static Argument<string> Data { get; } = new("DATA")
    {
        Description = "Labelled data: a folder of recordings, a table of samples or of features, or a public data set.",
    };

    public static Option<Windowing?> Window { get; } = CommonOptions.Parsed<Windowing?>(
        "--window", "SECONDS|segment", "The length of a window (default: the recipe's, or 3 s), or one window per labelled span.", ParseWindow);

    public static Option<double?> Overlap { get; } = CommonOptions.Parsed<double?>(
        "--overlap", "FRACTION", "The share of a window that the next one repeats (default 0.5).", ParseOverlap);

    public static Option<string[]?> Labels { get; } = CommonOptions.List("--labels", "A,B", "Keep only these labels.");

    public static Option<string?> Level { get; } = CommonOptions.Text("--level", "NAME", "The level of labels to learn, where there are several.");

    /// <summary>Every option that <see cref="Open"/> reads.</summary>
    public static IReadOnlyList<Option> All { get; } = [Window, Overlap, Labels, Level, .. ReadingOptions.All];

    /// <summary>Reads DATA. Where the user chose no window or sensors, <paramref name="windowing"/> and <paramref name="channels"/> apply.</summary>
    public static Dataset Open(Invocation call, Windowing? windowing = null, IReadOnlyList<string>? channels = null)
    {
        string path = call.Get(Data);
        var (options, overlap) = (ReadingOptions.From(call), call.Get(Overlap));
        windowing = call.Get(Window) ?? windowing;
        if (overlap is not null && windowing is { Seconds: null })
            throw new UsageException("--overlap applies to sliding windows, not to whole segments. Give --window SECONDS, or leave --overlap out.");

        call.Status($"Reading {path}");
        var data = Dataset.Open(path, options with { Channels = options.Channels ?? channels });
        data = data with { Labels = call.Get(Labels) ?? data.Labels, Level = call.Get(Level) ?? data.Level, Windowing = windowing ?? data.Windowing };
        if (data.Table is not null && (call.Has(Window) || call.Has(Overlap)))
            call.Warn($"{path} is a table of features, whose windows are cut already, so --window and --overlap have no effect.");
        else if (overlap is not null && WindowCutter.Choose(data).Seconds is { } seconds)
            data = data with { Windowing = Windowing.Sliding(seconds, overlap.Value) };
        call.Tell(data.Notes);
        return data;
    }

    private static Windowing ParseWindow(string text) =>
        text.ToLowerInvariant() is "segment" or "segments" ? Windowing.Segments
        : CommonOptions.ParseNumber(text.TrimEnd('s')) is { } seconds ? Windowing.Sliding(seconds)
        : throw new UsageException($"--window must be a number of seconds, such as 2.5, or 'segment', not '{text}'.");

    private static double? ParseOverlap(string text) =>
        (text.EndsWith('%') ? CommonOptions.ParseNumber(text[..^1]) / 100 : CommonOptions.ParseNumber(text)) is >= 0 and < 1 and var share
            ? share
            : throw new UsageException($"--overlap must be a fraction from 0 to below 1, such as 0.5, not '{text}'.");
}
