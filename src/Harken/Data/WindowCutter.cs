using Harken.Numerics;
using Harken.Signals;

namespace Harken.Data;

/// <summary>Cuts a data set's labelled spans into windows.</summary>
internal static class WindowCutter
{
    public const double DefaultSeconds = 3;

    /// <summary>The data set's own choice; else three seconds, or less where some activity's spans are mostly shorter.</summary>
    public static Windowing Choose(Dataset data)
    {
        if (data.Windowing is not null)
            return data.Windowing;
        double shortest = Cut(data, Windowing.Segments, out _).GroupBy(w => Names.Fold(w.Label))
            .Select(label => Statistics.UpperMedian(label.Select(w => w.Window.Length)) / data.Layout.RateHz).DefaultIfEmpty(DefaultSeconds).Min();
        double seconds = shortest >= DefaultSeconds ? DefaultSeconds : Math.Max(0.2, Math.Floor(8 * shortest) / 10);
        return Windowing.Sliding(Math.Max(seconds, 8 / data.Layout.RateHz));
    }

    public static WindowSet Cut(Dataset data, Windowing windowing)
    {
        var windows = Cut(data, windowing, out string level);
        if (windows.Count == 0)
        {
            double longest = Cut(data, Windowing.Segments, out _).Select(w => w.Window.Length / data.Layout.RateHz).DefaultIfEmpty().Max();
            throw new HarkenException(longest > 0
                ? FormattableString.Invariant($"No window fits: the longest labelled stretch in {data.Name} lasts {longest:0.##} s, and a window {windowing.Seconds} s. Give a shorter --window.")
                : $"No label in {data.Name} covers any samples. Check that the labels' times are on the recordings' clock.");
        }

        var targets = Targets.FromNames(
            [.. windows.Select(w => w.Label)],
            [.. windows.Select(w => data.Recordings[w.Recording].Subject)],
            i => (windows[i].Recording, windows[i].Window.Start, windows[i].Window.Start + data.Layout.Elapsed(windows[i].Window.Length)));
        var cut = targets.Classes.Select(Names.Fold).ToHashSet();
        string[] lost = [.. Spans(data, level).SelectMany(spans => spans).Select(span => span.Label).Distinct().Where(label => !cut.Contains(Names.Fold(label)))];
        if (lost.Length > 0)
            data.Notes.Warn(FormattableString.Invariant(
                $"{Names.List(lost)} cannot be learnt: no stretch of it lasts a whole window of {windowing.Seconds ?? 2 / data.Layout.RateHz:0.##} s."));
        return new WindowSet(data.Layout, [.. windows.Select(w => w.Window)], targets) { Annotations = [.. data.Recordings.Select(r => r.Annotations)], Level = level };
    }

    /// <summary>The rows of a feature table that have one of the data set's chosen labels.</summary>
    public static FeatureTable SelectRows(Dataset data, FeatureTable table)
    {
        var keeps = LabelFilter(data, table.Targets.Classes);
        bool[] kept = [.. table.Targets.Classes.Select(keeps)];
        var selected = kept.All(k => k) ? table : table.Subset(table.Targets.RowsWhere(r => kept[table.Labels[r]]));
        return selected with { Targets = selected.Targets.Compact(out _) };
    }

    private static List<(Window Window, string Label, int Recording)> Cut(Dataset data, Windowing windowing, out string level)
    {
        level = Level(data);
        List<(Window, string, int)> windows = [];
        foreach (var (index, spans) in Spans(data, level).Index())
        {
            var runs = data.Recordings[index].Runs;
            int first = 0;
            foreach (var span in spans)
            {
                while (first + 1 < runs.Count && runs[first + 1].Start <= span.Start)
                    first++;
                for (int r = first; r < runs.Count && runs[r].Start < span.End; r++)
                    windows.AddRange(windowing.Cut(runs[r], data.Layout, span.Start, span.End).Select(window => (window, span.Label, index)));
            }
        }

        return windows;
    }

    private static IEnumerable<Annotation[]> Spans(Dataset data, string level)
    {
        var keeps = LabelFilter(data, data.Recordings.SelectMany(r => r.Annotations).Where(span => span.Level == level).Select(span => span.Label));
        return data.Recordings.Select(r => r.Annotations.Where(span => span.Level == level && keeps(span.Label)).OrderBy(span => span.Start).ToArray());
    }

    private static string Level(Dataset data)
    {
        string[] levels = [.. data.Recordings.SelectMany(r => r.Annotations).Select(span => span.Level).Distinct()];
        if (levels.Length == 0)
            throw new HarkenException($"{data.Name} has no labels. Add a 'label' column, a recordings.csv, or folders subject/label/file (see docs/data.md).");
        if (data.Level is null && levels.Length > 1)
            data.Notes.Assume($"Labels come from level '{levels[0]}'; --level chooses among {Names.List(levels)}.");
        return levels.FirstOrDefault(level => data.Level is null || Names.Fold(level) == Names.Fold(data.Level))
            ?? throw new HarkenException($"--level: {data.Name} has no level '{data.Level}'. It has {Names.List(levels)}.");
    }

    private static Func<string, bool> LabelFilter(Dataset data, IEnumerable<string> present)
    {
        if (data.Labels is null)
            return _ => true;
        string[] known = [.. present.Distinct().Order(Names.NaturalOrder)];
        foreach (string label in data.Labels.Where(label => !known.Any(k => Names.Fold(k) == Names.Fold(label))))
            throw new HarkenException($"--labels: {data.Name} has no label '{label}'. It has {Names.List(known, 20)}.");
        var wanted = data.Labels.Select(Names.Fold).ToHashSet();
        return label => wanted.Contains(Names.Fold(label));
    }
}
