using Harken.Numerics;

namespace Harken.Data;

/// <summary>The columns of a feature table.</summary>
/// <param name="Names">One per column.</param>
/// <param name="StepWidth">
/// Above 0 if each row is a sequence: column 0 then holds its number of steps, and each step has this many values after it.
/// </param>
internal sealed record FeatureSchema(IReadOnlyList<string> Names, int StepWidth = 0)
{
    public int Count => Names.Count;

    /// <summary>Columns named <c>prefix1</c>, <c>prefix2</c> and so on.</summary>
    public static FeatureSchema Numbered(string prefix, int count) => new([.. Enumerable.Range(1, count).Select(i => $"{prefix}{i}")]);
}

/// <summary>One row of features per labelled window. Stages share it, so they must not write to it.</summary>
internal sealed record FeatureTable(Matrix Values, FeatureSchema Schema, Targets Targets)
{
    public int Rows => Values.Rows;

    public int Columns => Values.Columns;

    public int[] Labels => Targets.Labels;

    public int ClassCount => Targets.ClassCount;

    /// <summary>A copy of the given rows, with the same class numbers.</summary>
    public FeatureTable Subset(int[] rows) => new(Values.TakeRows(rows), Schema, Targets.Subset(rows));
}
