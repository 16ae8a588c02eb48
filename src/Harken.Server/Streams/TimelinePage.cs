using Harken.Recognition;
using Harken.Server.Storage;

namespace Harken.Server.Streams;

/// <summary>Part of a stream's timeline, and the time from which the next part is to be asked for, if there is one.</summary>
internal sealed record TimelinePage(List<RecognizedActivity> Items, long? Next)
{
    private const int Chunk = 5000;

    /// <summary>A page of bouts ends after this many windows, about three days' worth, even if it is not full.</summary>
    private const int MostWindows = 200_000;

    /// <summary>The windows that start from one time up to another.</summary>
    public static async Task<TimelinePage> OfWindows(IStore store, string stream, long from, long to, int limit) =>
        Cut(await store.Windows(stream, from, to, limit + 1), limit);

    /// <summary>
    /// The bouts between two times, cut off at those. Windows within <paramref name="margin"/> outside are read too, since a boundary
    /// lies between two windows.
    /// </summary>
    public static async Task<TimelinePage> OfBouts(IStore store, string stream, long from, long to, int limit, long margin)
    {
        List<RecognizedActivity> windows = [];
        while (true)
        {
            var chunk = await store.Windows(stream, windows.Count == 0 ? Math.Max(0, from - margin) : windows[^1].Start + 1, to + margin, Chunk);
            windows.AddRange(chunk);
            List<RecognizedActivity> bouts = [.. Bouts.Merge(windows)
                .Select(bout => bout with { Start = Math.Max(bout.Start, from), End = Math.Min(bout.End, to) })
                .Where(bout => bout.End - bout.Start > Bouts.Slack)
                .Take(limit + 1)];
            if (chunk.Count < Chunk || bouts.Count > limit)
                return Cut(bouts, limit);
            if (windows.Count >= MostWindows)
                return bouts.Count > 1 ? Cut(bouts, bouts.Count - 1) : new TimelinePage(bouts, windows[^1].End);
        }
    }

    private static TimelinePage Cut(List<RecognizedActivity> items, int limit) => items.Count > limit ? new(items[..limit], items[limit].Start) : new(items, null);
}
