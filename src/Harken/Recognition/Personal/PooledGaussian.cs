using System.Numerics.Tensors;
using Harken.Data;
using Harken.Numerics;
using Harken.Stages;
using Harken.Transforms;

namespace Harken.Recognition;

/// <summary>
/// A summary of the training features that holds no window: their normal scores, each class's mean, and one within-class
/// covariance. That is kept as its strongest directions plus an even remainder (Tipping and Bishop 1999), so it is small however
/// many features there are. In the whitened space, squared distances are Mahalanobis distances.
/// </summary>
internal sealed class PooledGaussian
{
    private const int MostRows = 6000;
    private const double Shrinkage = 0.1;

    private readonly FeatureMapping _scores;
    private readonly LinearMap _directions;
    private readonly LinearMap _back;
    private readonly float[] _damping;
    private readonly float _scale;

    private PooledGaussian(FeatureMapping scores, Matrix directions, float[] damping, float scale, Matrix means)
    {
        (_scores, _directions, _damping, _scale, Means) = (scores, new LinearMap(directions), damping, scale, means);
        var back = directions.Transposed();
        for (int r = 0; r < back.Rows; r++)
            TensorPrimitives.Multiply(back[r], damping, back[r]);
        _back = new LinearMap(back);
    }

    /// <summary>Each class's mean, whitened.</summary>
    public Matrix Means { get; }

    public int Columns => Means.Columns;

    public static PooledGaussian Fit(FeatureTable table, int rank, FitContext context)
    {
        // A sequence's steps count as columns like any other here.
        var sample = table.Subset(Sample(table.Targets, context.Random(1))) with { Schema = new FeatureSchema(table.Schema.Names) };
        var scores = new NormalScores().Fit(sample, context);
        var residuals = scores.ApplyAll(sample.Values);
        var means = Statistics.GroupMeans(residuals, sample.Labels, sample.ClassCount, out _);
        double total = 0;
        for (int r = 0; r < residuals.Rows; r++)
        {
            TensorPrimitives.Subtract(residuals[r], means[sample.Labels[r]], residuals[r]);
            total += TensorPrimitives.SumOfSquares(residuals[r]) / residuals.Rows;
        }

        // Few rows pin down few directions.
        var (variances, directions) = StrongestDirections(residuals, Math.Clamp(Math.Min(rank, residuals.Rows / 4), 1, residuals.Columns), context.Random(2));
        double even = ((Math.Max(0, total - variances.Sum()) + (Shrinkage * total)) / residuals.Columns) + 1e-4;
        float[] damping = [.. variances.Select(variance => (float)(1 - Math.Sqrt(even / (variance + even))))];
        var gaussian = new PooledGaussian(scores, directions, damping, (float)(1 / Math.Sqrt(even)), means);
        gaussian.WhitenScores(means);
        return gaussian;
    }

    public static PooledGaussian Load(StateReader state, FeatureSchema input, int classCount)
    {
        var directions = state.Matrix("directions", StateReader.Any, input.Count);
        return new PooledGaussian(
            new NormalScores().Load(state.Child("scores"), new FeatureSchema(input.Names)),
            directions,
            state.Floats("damping", directions.Rows),
            (float)state.Double("scale", 0, 1e3),
            state.Matrix("means", classCount, input.Count));
    }

    /// <summary>All rows, or an equal share of the limit from each class that has more.</summary>
    public static int[] Sample(Targets targets, Rng random) => targets.Count <= MostRows
        ? targets.RowsWhere(_ => true)
        : [.. Enumerable.Range(0, targets.Count).GroupBy(r => targets.Labels[r]).Select(rows => rows.ToArray())
            .SelectMany(rows => random.Sample(rows.Length, Math.Max(8, MostRows / targets.ClassCount)).Select(i => rows[i])).Order()];

    public static float SquaredDistance(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        float distance = TensorPrimitives.Distance(a, b);
        return distance * distance;
    }

    public void Save(StateWriter state)
    {
        _scores.Save(state.Child("scores"));
        state.Write("directions", _directions.Weights);
        state.Write("damping", _damping);
        state.Write("scale", _scale);
        state.Write("means", Means);
    }

    /// <summary>Allocates nothing, and stays on the caller's thread.</summary>
    public void Whiten(Matrix features, Matrix whitened)
    {
        _scores.Apply(features, whitened);
        WhitenScores(whitened);
    }

    public Matrix WhitenAll(Matrix features)
    {
        var whitened = Matrix.Uninitialized(features.Rows, Columns);
        Workers.ForChunks(features.Rows, 96, (first, count) => Whiten(features.SliceRows(first, count), whitened.SliceRows(first, count)));
        return whitened;
    }

    /// <summary>Subspace iteration from a random start (Halko, Martinsson and Tropp 2011); exact where there are few columns.</summary>
    private static (double[] Variances, Matrix Directions) StrongestDirections(Matrix residuals, int count, Rng random)
    {
        Matrix? basis = null;
        if (residuals.Columns > 2 * count)
        {
            var start = Matrix.Uninitialized(count, residuals.Columns);
            foreach (ref float value in start.Span)
                value = (float)random.Uniform(-1, 1);
            basis = start;
            for (int pass = 0; pass < 2; pass++)
                basis = Orthonormal(Orthonormal(Gemm.Multiply(Gemm.MultiplyTransposed(basis.Value, residuals), residuals)));
        }

        var (values, vectors) = SymmetricEigen.Of(Gemm.ColumnGram(basis is null ? residuals : Gemm.MultiplyTransposed(residuals, basis.Value)));
        double[] variances = [.. values.Take(count).Select(value => Math.Max(0, value) / residuals.Rows)];
        return (variances, basis is null ? vectors.SliceRows(0, count).Clone() : Gemm.Multiply(vectors, basis.Value));
    }

    /// <summary>Cholesky QR, which float32 needs done twice.</summary>
    private static Matrix Orthonormal(Matrix rows)
    {
        var columns = rows.Transposed();
        Cholesky.Factor(Gemm.RowGram(rows)).Whiten(columns);
        return columns.Transposed();
    }

    private void WhitenScores(Matrix rows)
    {
        using var alongScratch = Matrix.Rent(rows.Rows, _directions.Outputs, out var along);
        using var excessScratch = Matrix.Rent(rows.Rows, rows.Columns, out var excess);
        _directions.Apply(rows, along);
        _back.Apply(along, excess);
        for (int r = 0; r < rows.Rows; r++)
        {
            TensorPrimitives.Subtract(rows[r], excess[r], rows[r]);
            TensorPrimitives.Multiply(rows[r], _scale, rows[r]);
        }
    }
}
