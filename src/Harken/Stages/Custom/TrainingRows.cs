using Harken.Data;

namespace Harken.Stages;

/// <summary>What a <see cref="CustomLearner"/> learns from: a row of finite features for each training window.</summary>
public sealed class TrainingRows
{
    private readonly FeatureTable _table;

    internal TrainingRows(FeatureTable table, int seed) => (_table, Seed) = (table, seed);

    /// <summary>The number of rows.</summary>
    public int Count => _table.Rows;

    /// <summary>The name of each feature. A feature may be constant.</summary>
    public IReadOnlyList<string> FeatureNames => _table.Schema.Names;

    /// <summary>The activities: two or more, each with a row or more.</summary>
    public IReadOnlyList<string> Labels => _table.Targets.Classes;

    /// <summary>The seed for any random choice, so that training can be repeated.</summary>
    public int Seed { get; }

    /// <summary>A row's features.</summary>
    /// <param name="row">Counted from 0.</param>
    public ReadOnlySpan<float> Features(int row) => (uint)row < Count
        ? _table.Values[row]
        : throw new ArgumentOutOfRangeException(nameof(row), row, $"There are {Count} rows.");

    /// <summary>A row's activity, as an index into <see cref="Labels"/>.</summary>
    /// <param name="row">Counted from 0.</param>
    public int Label(int row) => _table.Labels[row];

    /// <summary>Who a row is of; empty if that is not known.</summary>
    /// <param name="row">Counted from 0.</param>
    public string Subject(int row) => _table.Targets.SubjectNames[_table.Targets.Subjects[row]];
}
