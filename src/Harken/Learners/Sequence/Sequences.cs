using Harken.Data;
using Harken.Numerics;

namespace Harken.Learners;

/// <summary>Sequences of vectors, one below another.</summary>
/// <param name="Steps">A row per step.</param>
/// <param name="Lengths">The number of steps in each sequence.</param>
internal sealed record Sequences(Matrix Steps, int[] Lengths)
{
    /// <summary>Unpacks rows that <see cref="FeatureSchema.StepWidth"/> describes. Any other row is a sequence of one step.</summary>
    public static Sequences From(Matrix rows, FeatureSchema schema)
    {
        int width = Width(schema);
        int[] lengths = [.. Enumerable.Range(0, rows.Rows).Select(r => Values(rows[r], schema).Length / width)];
        var steps = Matrix.Uninitialized(lengths.Sum(), width);
        for (int r = 0, first = 0; r < rows.Rows; first += lengths[r++])
            Values(rows[r], schema).CopyTo(steps.SliceRows(first, lengths[r]).Span);
        return new Sequences(steps, lengths);
    }

    public static int Width(FeatureSchema schema) => schema.StepWidth > 0 ? schema.StepWidth : schema.Count;

    /// <summary>The values of one row's steps, of which there is at least one.</summary>
    public static ReadOnlySpan<float> Values(ReadOnlySpan<float> row, FeatureSchema schema) => schema.StepWidth == 0
        ? row
        : row.Slice(1, schema.StepWidth * Math.Clamp((int)row[0], 1, (row.Length - 1) / schema.StepWidth));
}
