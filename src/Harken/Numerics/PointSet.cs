using System.Numerics.Tensors;

namespace Harken.Numerics;

/// <summary>Fixed points, prepared so that squared Euclidean distances to them are one matrix product.</summary>
internal sealed class PointSet
{
    private readonly float[] _centre;
    private readonly LinearMap _map;

    /// <param name="points">One point per row. Kept, not copied.</param>
    public PointSet(Matrix points)
    {
        // |x - p|² = |x|² - 2 x·p + |p|² cancels badly far from the origin, so both are first moved to the points' mean.
        Points = points;
        _centre = Statistics.ColumnMeans(points);
        var weights = Statistics.Centred(points, _centre);
        float[] norms = new float[points.Rows];
        for (int r = 0; r < points.Rows; r++)
            norms[r] = TensorPrimitives.SumOfSquares(weights[r]);
        TensorPrimitives.Multiply(weights.Span, -2, weights.Span);
        _map = new LinearMap(weights, norms);
    }

    public Matrix Points { get; }

    public int Count => Points.Rows;

    /// <summary>Writes one row per query and one column per point. Allocates nothing and stays on the caller's thread.</summary>
    public void SquaredDistances(Matrix queries, Matrix distances)
    {
        using var scratch = Matrix.Rent(queries.Rows, queries.Columns, out var centred);
        for (int r = 0; r < queries.Rows; r++)
            TensorPrimitives.Subtract(queries[r], _centre, centred[r]);
        _map.Apply(centred, distances);
        for (int r = 0; r < queries.Rows; r++)
        {
            TensorPrimitives.Add(distances[r], TensorPrimitives.SumOfSquares(centred[r]), distances[r]);
            TensorPrimitives.Max(distances[r], 0f, distances[r]);
        }
    }

    /// <summary>The nearest point to each query and the squared distance to it, using all workers.</summary>
    public (int[] Index, float[] SquaredDistance) Nearest(Matrix queries)
    {
        (int[] index, float[] distance) = (new int[queries.Rows], new float[queries.Rows]);
        Workers.ForChunks(queries.Rows, 96, (first, count) =>
        {
            using var scratch = Matrix.Rent(count, Count, out var distances);
            SquaredDistances(queries.SliceRows(first, count), distances);
            for (int r = 0; r < count; r++)
            {
                distance[first + r] = TensorPrimitives.Min(distances[r]);
                index[first + r] = distances[r].IndexOf(distance[first + r]);
            }
        });
        return (index, distance);
    }
}
