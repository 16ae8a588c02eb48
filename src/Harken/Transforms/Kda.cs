using System.Numerics.Tensors;
using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Transforms;

/// <summary>How the discriminant space is scaled. The space itself is the same.</summary>
internal enum ClassSpacing
{
    /// <summary>The corners of a regular simplex. New windows fall short of their corner, and this does not hand a rare class's to a common one.</summary>
    Even,

    /// <summary>The generalised eigenvectors of the scatter matrices.</summary>
    Fisher,
}

/// <summary>
/// Kernel discriminant analysis by optimal scoring (Hastie, Tibshirani and Buja 1994; Cai, He and Han 2011). A kernel ridge
/// regression onto N - 1 class contrasts spans the same space as the eigenvectors of the regularised scatter matrices,
/// for one Cholesky solve in place of an n × n eigenproblem. The components come in order of how well they separate the classes.
/// </summary>
[Stage("kda", "Kernel discriminant analysis: projects onto the N - 1 directions of a Gaussian kernel's space that best separate N classes.")]
internal sealed record Kda : Transform
{
    private const int RowsAtOnce = 2048;

    public override bool UsesLabels => true;

    [Option("The kernel is exp(-d² / (width × the median squared distance between training rows)).", Min = 1e-6, Max = 1e6)]
    public double Width { get; init; } = 1;

    [Option("Fixes the kernel at exp(-d² / 2σ²) instead; 0 takes the width from the data.")]
    public double Sigma { get; init; }

    [Option("Added to the kernel matrix's diagonal; more is smoother.", Min = 1e-6, Max = 1e6)]
    public double Ridge { get; init; } = 0.1;

    [Option("Places all classes equally far apart (even), or gives every component the same variance, which sets rare classes far out (fisher).")]
    public ClassSpacing Spacing { get; init; }

    [Option("The most training rows that are solved exactly, which takes 4 × rows² bytes.", Max = 40_000)]
    public int Exact { get; init; } = 8000;

    [Option("How many rows a larger training set keeps as the landmarks of a Nyström approximation.", Min = 2, Max = 20_000)]
    public int Landmarks { get; init; } = 3000;

    public override FeatureMapping Fit(FeatureTable training, FitContext context)
    {
        var kernel = RadialKernel.Gaussian(Sigma > 0 ? 2 * Sigma * Sigma : Width * RadialKernel.MedianSquaredDistance(training.Values, context.Random()));
        var scores = Contrasts(training.Targets.ClassCounts, Spacing).TakeRows(training.Labels).Transposed();
        bool exact = training.Rows <= Math.Max(Exact, Landmarks);
        var points = new PointSet(exact ? training.Values.Clone() : training.Values.TakeRows(ChooseLandmarks(training.Targets, context.Random(1))));
        var fit = exact ? SolveExactly(kernel, points, scores) : SolveOnLandmarks(kernel, points, training.Values, scores);

        var rotation = SymmetricEigen.Of(fit.Explained).Vectors;
        float[] bias = [.. Enumerable.Range(0, rotation.Rows).Select(k => TensorPrimitives.Dot(rotation[k], fit.Bias))];
        return new KdaMapping(kernel, points, new LinearMap(Gemm.Multiply(rotation, fit.Weights), bias));
    }

    public override FeatureMapping Load(StateReader state, FeatureSchema input)
    {
        var points = state.Matrix("points", StateReader.Any, input.Count);
        var kernel = new RadialKernel((float)state.Double("gamma", 0, float.MaxValue));
        return new KdaMapping(kernel, new PointSet(points), state.LinearMap("projection", points.Rows, StateReader.Any));
    }

    /// <summary>Where each class should land: a row per class, with mean 0 over the training rows and a mean variance of 1.</summary>
    private static Matrix Contrasts(int[] counts, ClassSpacing spacing)
    {
        // Helmert's contrasts, each class against all before it, are orthonormal under these masses.
        double[] masses = Array.ConvertAll(counts, count => spacing == ClassSpacing.Fisher ? count : 1.0);
        var contrasts = new Matrix(counts.Length, Math.Max(1, counts.Length - 1));
        double before = masses[0], total = counts.Sum(), variance = 0;
        for (int k = 1; k < counts.Length; before += masses[k++])
        {
            double scale = Math.Sqrt(before * masses[k] / (before + masses[k]));
            double[] column = [.. counts.Select((_, c) => c < k ? scale / before : c == k ? -scale / masses[k] : 0)];
            double mean = column.Select((value, c) => value * counts[c]).Sum() / total;
            for (int c = 0; c < counts.Length; c++)
                variance += counts[c] * Math.Pow(contrasts[c, k - 1] = (float)(column[c] - mean), 2) / total;
        }

        TensorPrimitives.Multiply(contrasts.Span, variance > 0 ? (float)Math.Sqrt(contrasts.Columns / variance) : 0, contrasts.Span);
        return contrasts;
    }

    private static void Evaluate(RadialKernel kernel, Matrix queries, PointSet points, Matrix values) =>
        Workers.ForChunks(queries.Rows, 96, (first, count) => kernel.Evaluate(queries.SliceRows(first, count), points, values.SliceRows(first, count)));

    private static Cholesky FactorKernel(RadialKernel kernel, PointSet points, double ridge) =>
        Cholesky.Factor(Matrix.Uninitialized(points.Count, points.Count), work => Evaluate(kernel, points.Points, points, work), ridge);

    /// <summary>Classes take turns to give a random row, so that a rare one is not left without landmarks.</summary>
    private int[] ChooseLandmarks(Targets targets, Rng random)
    {
        int[] rows = [.. Enumerable.Range(0, targets.Count)], taken = new int[targets.ClassCount];
        random.Shuffle<int>(rows);
        int[] turns = Array.ConvertAll(rows, r => taken[targets.Labels[r]]++);
        return [.. rows.Zip(turns).OrderBy(pair => pair.Second).Take(Landmarks).Select(pair => pair.First).Order()];
    }

    /// <summary>With A = K + λI, the bias that is not penalised is 1ᵀA⁻¹y / 1ᵀA⁻¹1, and the weights are A⁻¹(y - bias).</summary>
    private Regression SolveExactly(RadialKernel kernel, PointSet points, Matrix scores)
    {
        var solved = new Matrix(scores.Rows + 1, scores.Columns);
        var weights = solved.SliceRows(0, scores.Rows);
        scores.CopyTo(weights);
        var ones = solved[scores.Rows];
        ones.Fill(1);
        FactorKernel(kernel, points, Ridge).Solve(solved);

        float[] bias = new float[scores.Rows];
        for (int k = 0; k < bias.Length; k++)
        {
            bias[k] = TensorPrimitives.Sum(weights[k]) / TensorPrimitives.Sum(ones);
            TensorPrimitives.MultiplyAdd(ones, -bias[k], weights[k], weights[k]);
        }

        // The fitted values are y - λ × weights.
        var explained = Gemm.RowGram(scores);
        Gemm.Add(explained, scores, false, weights, true, -(float)Ridge);
        return new Regression(weights, bias, explained);
    }

    /// <summary>
    /// Ridge regression on the Nyström features L⁻¹k(x), where LLᵀ is the landmarks' kernel matrix (Williams and Seeger 2001). They are
    /// summed block by block, so memory does not grow with the rows. Without L the normal equations are beyond single precision.
    /// </summary>
    private Regression SolveOnLandmarks(RadialKernel kernel, PointSet landmarks, Matrix values, Matrix scores)
    {
        int size = landmarks.Count;
        var root = FactorKernel(kernel, landmarks, ridge: 1e-3);
        Matrix scatter = new(size, size), moments = new(scores.Rows, size), mean = new(1, size), block = new(RowsAtOnce, size);
        for (int first = 0; first < values.Rows; first += RowsAtOnce)
        {
            var features = block.SliceRows(0, Math.Min(RowsAtOnce, values.Rows - first));
            Evaluate(kernel, values.SliceRows(first, features.Rows), landmarks, features);
            root.Whiten(features);
            Gemm.Add(scatter, features, true, features, false, lowerOnly: true);
            Gemm.Add(moments, scores.SliceColumns(first, features.Rows), false, features, false);
            TensorPrimitives.MultiplyAdd(Statistics.ColumnMeans(features), (float)features.Rows / values.Rows, mean[0], mean[0]);
        }

        Gemm.Add(scatter, mean, true, mean, false, -values.Rows, lowerOnly: true);
        var weights = moments.Clone();
        Cholesky.Factor(scatter, Ridge).Solve(weights);
        float[] bias = [.. Enumerable.Range(0, weights.Rows).Select(k => -TensorPrimitives.Dot(weights[k], mean[0]))];
        var explained = Gemm.MultiplyTransposed(weights, moments);
        root.SolveUpper(weights);
        return new Regression(weights, bias, explained);
    }

    /// <param name="Weights">A row per contrast, and a column per point.</param>
    /// <param name="Bias">A value per contrast.</param>
    /// <param name="Explained">The products of the contrasts with their fitted values, whose eigenvectors are the optimal scores.</param>
    private sealed record Regression(Matrix Weights, float[] Bias, Matrix Explained);
}

internal sealed class KdaMapping(RadialKernel kernel, PointSet points, LinearMap projection) : FeatureMapping
{
    public override FeatureSchema Output { get; } = FeatureSchema.Numbered("kd", projection.Outputs);

    /// <summary>The training rows or landmarks that every projection needs.</summary>
    public Matrix Points => points.Points;

    public override void Apply(Matrix input, Matrix output)
    {
        using var scratch = Matrix.Rent(input.Rows, points.Count, out var values);
        kernel.Evaluate(input, points, values);
        projection.Apply(values, output);
    }

    public override void Save(StateWriter state)
    {
        state.Write("gamma", kernel.Gamma);
        state.Write("points", Points);
        state.Write("projection", projection);
    }
}
