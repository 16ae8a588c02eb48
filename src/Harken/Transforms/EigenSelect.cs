using System.Numerics.Tensors;
using Harken.Data;
using Harken.Features;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Transforms;

/// <summary>
/// The selection of Amjad et al. (2021). Summed over all eigenvectors, as printed, the entries only say how evenly a feature is spread
/// among them, which favours noise. So by default the leading eigenvectors alone count, each by its eigenvalue.
/// </summary>
[Stage("eigen-select", "Keeps the features with the largest sums of absolute entries in the table's leading eigenvectors.")]
internal sealed record EigenSelect : Transform
{
    [Option("svd decomposes the table as it is; pca first takes away its mean.")]
    public Decomposition Method { get; init; }

    [Option("The share of the features to keep.", Min = 1e-6, Max = 1)]
    public double Keep { get; init; } = 0.25;

    [Option("Sums over the eigenvectors that hold this share of the eigenvalues' total; the paper takes all.", Min = 1e-6, Max = 1)]
    public double Variance { get; init; } = 0.95;

    [Option("Whether each eigenvector counts by its eigenvalue; in the paper it does not.")]
    public bool Weighted { get; init; } = true;

    public override FeatureMapping Fit(FeatureTable training, FitContext context)
    {
        float[] sums = Sums(training.Values);
        int count = Math.Max(1, (int)Math.Round(Keep * sums.Length));
        return new KeptColumns(training.Schema, [.. Enumerable.Range(0, sums.Length).OrderByDescending(column => sums[column]).Take(count)]);
    }

    public override FeatureMapping Load(StateReader state, FeatureSchema input) => KeptColumns.Load(state, input);

    /// <summary>Each column's importance.</summary>
    public float[] Sums(Matrix table)
    {
        table = Method == Decomposition.Pca ? Statistics.Centred(table, Statistics.ColumnMeans(table)) : table;
        bool wide = table.Rows < table.Columns;
        var (values, vectors) = SymmetricEigen.Of(wide ? Gemm.RowGram(table) : Gemm.ColumnGram(table));
        vectors = wide ? Gemm.Multiply(vectors, table) : vectors;

        float[] sums = new float[table.Columns];
        double wanted = Variance * values.Sum();
        for (int k = 0; k < values.Length && wanted > 0 && values[k] > 1e-7 * values[0]; wanted -= values[k++])
        {
            double weight = (Weighted ? values[k] / values[0] : 1) / TensorPrimitives.Norm(vectors[k]);
            TensorPrimitives.Abs(vectors[k], vectors[k]);
            TensorPrimitives.MultiplyAdd(vectors[k], (float)weight, sums, sums);
        }

        return sums;
    }
}
