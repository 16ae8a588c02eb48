namespace Harken.Signals;

/// <summary>How recordings are cut into the windows that are labelled.</summary>
public sealed record Windowing
{
    private Windowing(double? seconds, double overlap) => (Seconds, Overlap) = (seconds, overlap);

    /// <summary>Each labelled span is one window, of its own length.</summary>
    public static Windowing Segments { get; } = new(null, 0);

    /// <summary>The length of a window in seconds; null for <see cref="Segments"/>.</summary>
    public double? Seconds { get; }

    /// <summary>The share of a window that the next one repeats.</summary>
    public double Overlap { get; }

    /// <summary>Windows of a fixed length, each repeating <paramref name="overlap"/> of the one before.</summary>
    public static Windowing Sliding(double seconds, double overlap = 0.5)
    {
        if (!(seconds is > 0 and <= 86_400))
            throw new UsageException(FormattableString.Invariant($"The window must last more than 0 seconds and at most a day, not {seconds}."));
        if (!(overlap is >= 0 and < 1))
            throw new UsageException(FormattableString.Invariant($"The overlap is a fraction from 0 to below 1, such as 0.5, not {overlap}."));
        return new Windowing(seconds, overlap);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Seconds is null ? "whole segments" : FormattableString.Invariant($"{Seconds:0.###} s windows with {100 * Overlap:0.#}% overlap");

    /// <summary>The length of a sliding window and the distance to the next, in samples.</summary>
    internal (int Length, int Step) InSamples(SignalLayout layout)
    {
        int length = layout.Samples(Seconds ?? throw new InvalidOperationException("Segments have no fixed length."));
        if (length < 2)
            throw new HarkenException(
                FormattableString.Invariant($"A window of {Seconds} s holds under two samples at {layout.RateHz:0.##} Hz. Give a longer --window."));
        return (length, Math.Max(1, (int)Math.Round(length * (1 - Overlap), MidpointRounding.AwayFromZero)));
    }

    /// <summary>The windows that lie wholly between two times; the first starts at the span's first sample.</summary>
    internal IEnumerable<Window> Cut(Run run, SignalLayout layout, long start, long end)
    {
        int first = IndexAt(run, layout, start), stop = IndexAt(run, layout, end);
        (int length, int step) = Seconds is null ? (Math.Max(2, stop - first), int.MaxValue) : InSamples(layout);
        var whole = new Window(run.Samples, run.Start);
        for (long at = first; at + length <= stop; at += step)
            yield return whole.Slice((int)at, length, layout);
    }

    /// <summary>The first sample at or after a time, forgiving a quarter of a step of rounding in the annotation.</summary>
    private static int IndexAt(Run run, SignalLayout layout, long time) =>
        (int)Math.Clamp(Math.Ceiling(((double)((Int128)time - run.Start) / Clock.Second * layout.RateHz) - 0.25), 0, run.Length);
}
