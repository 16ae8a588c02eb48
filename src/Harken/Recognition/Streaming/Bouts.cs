namespace Harken.Recognition;

/// <summary>Merges windows into a timeline.</summary>
public static class Bouts
{
    /// <summary>Windows this far apart still touch: times are rounded on their way through files and stores.</summary>
    internal const long Slack = 2_000_000;

    /// <summary>
    /// Joins neighbouring windows of one label and level into bouts, which do not overlap: where the label changes, the boundary
    /// is the middle of the two windows' overlap. A gap ends a bout. Works lazily, in constant memory.
    /// </summary>
    /// <param name="windows">In order of time within each level.</param>
    public static IEnumerable<RecognizedActivity> Merge(IEnumerable<RecognizedActivity> windows)
    {
        ArgumentNullException.ThrowIfNull(windows);
        return MergeLazily(windows);
    }

    private static IEnumerable<RecognizedActivity> MergeLazily(IEnumerable<RecognizedActivity> windows)
    {
        Dictionary<string, OpenBout> open = [];
        foreach (var window in windows)
        {
            long start = window.Start;
            if (open.TryGetValue(window.Level, out var bout))
            {
                bool touches = window.Start <= bout.Span.End + Slack;
                if (touches && window.Label == bout.Span.Label)
                {
                    open[window.Level] = new OpenBout(bout.Span with { End = window.End }, bout.Confidence + window.Confidence, bout.Windows + 1);
                    continue;
                }

                if (touches)
                    start = Math.Max(bout.Span.Start, window.Start + ((bout.Span.End - window.Start) / 2));
                yield return bout.Close(touches ? start : bout.Span.End);
            }

            open[window.Level] = new OpenBout(window with { Start = start }, window.Confidence, 1);
        }

        foreach (var bout in open.Values)
            yield return bout.Close(bout.Span.End);
    }

    private readonly record struct OpenBout(RecognizedActivity Span, double Confidence, long Windows)
    {
        public RecognizedActivity Close(long end) => Span with { End = end, Confidence = (float)(Confidence / Windows) };
    }
}
