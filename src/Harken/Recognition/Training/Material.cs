using Harken.Data;
using Harken.Numerics;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Recognition;

/// <summary>
/// What the next stage of a recipe is fitted on: labelled windows, or a table. A subset shares its parent's stateless features,
/// but a stage is only ever handed the subset's own rows, which is what keeps test folds out of training.
/// </summary>
internal sealed class Material
{
    private readonly SharedFeatures? _shared;
    private readonly int[] _sharedRows = [];
    private readonly Dictionary<Stage, (object Fitted, Material Output)> _derived = [];

    public Material(FeatureTable table) => (Table, Targets) = (table, table.Targets);

    public Material(WindowSet windows)
        : this(windows, new SharedFeatures(windows), [.. Enumerable.Range(0, windows.Count)])
    {
    }

    private Material(WindowSet windows, SharedFeatures shared, int[] rows) => (Windows, Targets, _shared, _sharedRows) = (windows, windows.Targets, shared, rows);

    public WindowSet? Windows { get; }

    public FeatureTable? Table { get; }

    public Targets Targets { get; }

    public int Count => Targets.Count;

    /// <summary>Whether the table has one reader left, who may overwrite it.</summary>
    public bool IsSpare { get; init; }

    /// <summary>The given rows with their empty classes dropped; <paramref name="classes"/> gives each remaining one's former number.</summary>
    public Material Subset(int[] rows, out int[] classes)
    {
        var targets = Targets.Subset(rows).Compact(out classes);
        return Windows is null
            ? new Material(new FeatureTable(Table!.Values.TakeRows(rows), Table.Schema, targets))
            : new Material(Windows.Subset(rows) with { Targets = targets }, _shared!, Array.ConvertAll(rows, r => _sharedRows[r]));
    }

    /// <summary>Computes a stateless set for the whole family of subsets, unless that was done.</summary>
    public void Share(StatelessFeatureSet set) => _shared?.Compute(set);

    /// <summary>Whether <see cref="Features"/> gives the shared table itself rather than a copy.</summary>
    public bool Lends(IReadOnlyList<FeatureSet> sets) => sets is [StatelessFeatureSet only] && _shared!.Compute(only).Rows == Count;

    /// <summary>The rows of some fitted feature sets, side by side.</summary>
    public Matrix Features(IReadOnlyList<FeatureSet> sets, IReadOnlyList<FeatureExtractor> extractors)
    {
        if (Lends(sets))
            return _shared!.Compute((StatelessFeatureSet)sets[0]);

        var values = Matrix.Uninitialized(Count, extractors.Sum(extractor => extractor.Schema.Count));
        for (int i = 0, column = 0; i < sets.Count; column += extractors[i++].Schema.Count)
        {
            var part = values.SliceColumns(column, extractors[i].Schema.Count);
            if (sets[i] is StatelessFeatureSet stateless)
                _shared!.Compute(stateless).CopyRowsTo(_sharedRows, part);
            else
                extractors[i].ExtractAll(Windows!.Windows, part);
        }

        return values;
    }

    /// <summary>Fits a stage once, however many branches or grid candidates begin with it.</summary>
    public (T Fitted, Material Output) Derive<T>(Stage stage, Func<(T Fitted, Material Output)> fit)
        where T : notnull
    {
        if (!_derived.TryGetValue(stage, out var known))
            _derived[stage] = known = fit();
        return ((T)known.Fitted, known.Output);
    }

    public bool HasDerived(Stage stage) => _derived.ContainsKey(stage);

    /// <summary>Lets go of what <see cref="Derive"/> remembers, but for the given stages.</summary>
    public void KeepDerived(IReadOnlyCollection<Stage> stages)
    {
        foreach (var stage in _derived.Keys.Except(stages).ToArray())
            _derived.Remove(stage);
    }

    /// <summary>Hands the given rows over in batches, each with the position of its first row, using all workers.</summary>
    public void ForBatches(int[] rows, Action<int, Batch> use) => Workers.ForChunks(rows.Length, Batch.UsualSize, (first, count) =>
    {
        int[] part = rows[first..(first + count)];
        if (Windows is null)
        {
            use(first, new Batch(Table!.Values.TakeRows(part)));
            return;
        }

        Window[] windows = Array.ConvertAll(part, r => Windows.Windows[r]);
        use(first, new Batch(windows) { Shared = _shared, SharedRows = Array.ConvertAll(part, r => _sharedRows[r]) });
    });
}

/// <summary>Stateless features of all windows of a data set, computed once for every fold and recipe.</summary>
internal sealed class SharedFeatures(WindowSet windows)
{
    private readonly Dictionary<FeatureSet, Matrix> _tables = [];

    public Matrix Compute(StatelessFeatureSet set)
    {
        if (!_tables.TryGetValue(set, out var table))
            _tables[set] = table = set.Create(windows.Layout).ExtractAll(windows.Windows);
        return table;
    }

    public bool TryGet(FeatureSet set, out Matrix table) => _tables.TryGetValue(set, out table);
}
