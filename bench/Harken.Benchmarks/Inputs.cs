using Harken.Data;
using Harken.Numerics;

namespace Harken.Benchmarks;

/// <summary>Seeded inputs of a given size.</summary>
internal static class Inputs
{
    public static Matrix Normal(int rows, int columns)
    {
        var (random, matrix) = (new Rng(rows + columns), new Matrix(rows, columns));
        foreach (ref float value in matrix.Span)
            value = (float)random.Normal();
        return matrix;
    }

    /// <summary>Ten classes that overlap, each moved along a tenth of the columns.</summary>
    public static FeatureTable Table(int rows, int columns)
    {
        var values = Normal(rows, columns);
        for (int r = 0; r < rows; r++)
        {
            for (int c = r % 10; c < columns; c += 10)
                values[r, c] += 1;
        }

        var all = Enumerable.Range(0, rows);
        return new FeatureTable(
            values, FeatureSchema.Numbered("f", columns), Targets.FromNames([.. all.Select(r => $"c{r % 10}")], [.. all.Select(r => $"s{8 * r / rows}")]));
    }
}
