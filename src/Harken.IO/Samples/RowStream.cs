using Harken.Signals;

namespace Harken.IO.Samples;

/// <summary>
/// The rows of one recording in strictly ascending time. A short table is held in memory and sorted whole; a long one is read
/// again for each pass, through a buffer that puts late rows in their place.
/// </summary>
internal sealed class RowStream
{
    private const string IfMixed = "If they are of several people or sensors, name the column that tells them apart with --columns.";

    /// <summary>How many rows late one may be in a long table.</summary>
    private const int Lookahead = 8192;

    /// <summary>The most rows that can share a time and still be spread evenly.</summary>
    private const int LongestRepeat = 1 << 17;

    private readonly ReadingNotes _notes;
    private readonly Func<IEnumerable<Rows>>? _decode;
    private readonly Func<Timeline> _timeline;
    private readonly long _notBefore = Rows.NoTime + 1;
    private readonly double _step;
    private readonly bool _isCoarse;

    /// <param name="name">The table, for messages.</param>
    /// <param name="start">Its first rows as decoded, which are taken over.</param>
    /// <param name="decode">Decodes all rows afresh; null if <paramref name="start"/> is all.</param>
    /// <param name="timeline">Makes the timeline for one pass.</param>
    /// <param name="mayStartStale">Whether to drop a first row from long before the second.</param>
    /// <param name="notes">Takes the warnings.</param>
    public RowStream(string name, Rows start, Func<IEnumerable<Rows>>? decode, Func<Timeline> timeline, bool mayStartStale, ReadingNotes notes)
    {
        (Name, _decode, _timeline, _notes) = (name, decode, timeline, notes);
        if (start.Count > 4 && start.Descents() > 0.3 * (start.Count - start.Repeats()))
        {
            // Reversed or shuffled rows, which no buffer can mend.
            var all = decode is null ? start : new Rows(start.Width);
            foreach (var chunk in decode?.Invoke() ?? [])
                all.Add(chunk, 0, chunk.Count);
            (start, _decode) = (all.Sorted(), null);
            notes.Warn($"{name}: the rows are not in order of time, and were sorted. {IfMixed}");
        }

        var first = timeline();
        Clock = first.Clock;
        first.Correct(start.Times);
        if (mayStartStale && start.Count > 2 && start.Times.IndexOfAnyExcept(start.Times[0]) is > 0 and int second
            && start.Times[second] - start.Times[0] > 60 * Clock.Second)
            _notBefore = start.Times[0] + 1;
        start = Sort(Timed(start, _notBefore));
        (_step, _isCoarse) = Spacing(start);
        Start = Separate(start, Rows.NoTime, isFirst: true);
    }

    public string Name { get; }

    public Clock Clock { get; }

    /// <summary>The first rows, from which rates and units are judged; all of them in a short table.</summary>
    public Rows Start { get; }

    /// <summary>Whether <see cref="Start"/> holds all rows.</summary>
    public bool IsWhole => _decode is null;

    /// <summary>The usual nanoseconds between rows; 0 if there is only one time.</summary>
    public long Step => (long)_step;

    /// <summary>Each chunk is valid until the next is asked for.</summary>
    public IEnumerable<Rows> Read() => _decode is null ? [Start] : ReadLong(_decode);

    private static Rows Timed(Rows rows, long notBefore) =>
        rows.Times.ContainsAnyInRange(long.MinValue, notBefore - 1) ? rows.Where(row => rows.Times[row] >= notBefore) : rows;

    /// <summary>The mean step, and whether the clock is so coarse that different samples usually share a time.</summary>
    private static (double Step, bool IsCoarse) Spacing(Rows rows)
    {
        var times = rows.Times;
        if (rows.Count < 2 || times[0] == times[^1])
            return (0, false);
        int repeats = rows.Repeats();
        int copies = repeats == 0 ? 0 : Enumerable.Range(1, rows.Count - 1).Count(rows.IsCopy);
        bool coarse = repeats > 0.3 * rows.Count && repeats - copies > 0.02 * repeats;

        // The first and the last second of a coarse clock are seldom whole.
        int from = times.IndexOfAnyExcept(times[0]), to = times.LastIndexOfAnyExcept(times[^1]) + 2;
        var whole = coarse && to - from > 1 ? times[from..to] : times;
        return (Clock.Second / SampleRate.Estimate(coarse || copies == 0 ? whole : [.. times.ToArray().Distinct()]), coarse);
    }

    private IEnumerable<Rows> ReadLong(Func<IEnumerable<Rows>> decode)
    {
        var timeline = _timeline();
        Rows held = new(Start.Width), ready = new(Start.Width);
        long notBefore = _notBefore, late = 0;
        foreach (var chunk in decode())
        {
            timeline.Correct(chunk.Times);
            var timely = Timed(chunk, notBefore);
            late += notBefore == _notBefore ? 0 : chunk.Count - timely.Count - chunk.Times.Count(Rows.NoTime);
            held.Add(timely, 0, timely.Count);
            if (held.Count < 2 * Lookahead)
                continue;

            held = Sort(held);
            int cut = held.Times.IndexOf(held.Times[^Lookahead]);
            if (cut == 0 && held.Count > LongestRepeat)
                throw new HarkenException($"{Name}: over {LongestRepeat} rows have the same time. Skip the time column with --columns, and give --rate.");
            if (cut == 0)
                continue;
            ready.RemoveFirst(ready.Count);
            ready.Add(held, 0, cut);
            yield return Separate(ready, held.Times[cut], isFirst: notBefore == _notBefore);
            notBefore = held.Times[cut];
            held.RemoveFirst(cut);
        }

        yield return Separate(Sort(held), Rows.NoTime, isFirst: notBefore == _notBefore);
        if (late > 0)
            _notes.Warn($"{Name}: {late} rows were left out, because they come over {Lookahead} rows after their place. Sort the table by time.");
    }

    private Rows Sort(Rows rows)
    {
        var sorted = rows.Sorted();
        if (sorted != rows)
            _notes.Warn($"{Name}: some rows are not in order of time, and were put in their place. {IfMixed}");
        return sorted;
    }

    /// <summary>Drops rows that were written twice, and spreads different ones that share a time up to the next time.</summary>
    private Rows Separate(Rows rows, long next, bool isFirst)
    {
        if (rows.Repeats() == 0 || _step == 0)
            return rows;
        var kept = _isCoarse ? rows : rows.Where(i => !rows.IsCopy(i));
        if (kept.Count < rows.Count)
            _notes.Assume("Rows that repeat both the time and the values of the row before are read once.");
        if (kept.Repeats() > 0)
            _notes.Assume("Different rows that share a time are spread evenly up to the next time.");

        var times = kept.Times;
        for (int from = 0, to; from < times.Length; from = to)
        {
            to = times[from..].IndexOfAnyExcept(times[from]) is > 0 and int length ? from + length : times.Length;
            if (to - from == 1)
                continue;
            long time = times[from], following = to < times.Length ? times[to] : next;
            double even = following == Rows.NoTime ? _step : (following - time) / (double)(to - from);
            bool joinedLate = _isCoarse && isFirst && from == 0 && even > _step && even * (to - from) <= 61 * Clock.Second;
            double step = joinedLate || even > 2 * _step ? _step : even;
            for (int i = from; i < to; i++)
                times[i] = joinedLate ? following - (long)((to - i) * step) : time + (long)((i - from) * step);
        }

        return kept;
    }
}
