using System.Numerics.Tensors;
using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Transforms;

/// <summary>
/// Principal components. With neither option it follows Kaiser's rule, and keeps those with more variance than the average
/// feature has, which for standardised features means an eigenvalue above 1.
/// </summary>
[Stage("pca", "Principal components: by Kaiser's rule, a share of the variance, or a count.")]
internal sealed record Pca : Transform
{
    [Option("Keeps this many components; 0 leaves it to 'variance' or Kaiser's rule.")]
    public int Components { get; init; }

    [Option("Keeps enough components for this share of the variance; 0 leaves it to Kaiser's rule.", Max = 1)]
    public double Variance { get; init; }

    public override void Validate()
    {
        if (Components > 0 && Variance > 0)
            throw new UsageException("pca takes 'components' or 'variance', not both.");
    }

    public override FeatureMapping Fit(FeatureTable training, FitContext context)
    {
        float[] means = Statistics.ColumnMeans(training.Values);
        var centred = Statistics.Centred(training.Values, means);

        // With fewer rows than columns, the rows' Gram matrix has the same eigenvalues and is smaller.
        bool wide = training.Rows < training.Columns;
        if (Math.Min(training.Rows, training.Columns) > 3000)
            context.Warn?.Invoke($"pca on {training.Columns} features takes time cubic in their number, here minutes. stats18 has fewer than rich.");
        var (values, vectors) = SymmetricEigen.Of(wide ? Gemm.RowGram(centred) : Gemm.ColumnGram(centred));
        var directions = vectors.SliceRows(0, Count(values, training.Columns));
        directions = wide ? Gemm.Multiply(directions, centred) : directions.Clone();
        for (int r = 0; wide && r < directions.Rows; r++)
        {
            float norm = TensorPrimitives.Norm(directions[r]);
            TensorPrimitives.Multiply(directions[r], norm > 0 ? MathF.CopySign(1 / norm, TensorPrimitives.MaxMagnitude(directions[r])) : 0, directions[r]);
        }

        return new Projection("pc", directions, means);
    }

    public override FeatureMapping Load(StateReader state, FeatureSchema input) => Projection.Load("pc", state, input);

    private int Count(double[] values, int columns)
    {
        double total = values.Sum(), sofar = 0;
        int wanted = Components > 0 ? Components
            : Variance > 0 ? 1 + values.Count(value => (sofar += value) < Variance * total)
            : values.Count(value => value > total / columns);

        // Components below float32's rounding of the largest are noise.
        return Math.Max(1, Math.Min(wanted, values.Count(value => value > 1e-7 * values[0])));
    }
}
