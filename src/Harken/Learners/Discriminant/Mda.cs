using System.Numerics.Tensors;
using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Learners;

/// <summary>Hastie and Tibshirani (1996), fitted by expectation-maximisation from k-means clusters within each class.</summary>
[Stage("mda", "Mixture discriminant analysis: each class is several Gaussians, all with one covariance.")]
internal sealed record Mda : StandardizingLearner
{
    private const int LeastRowsInSubclass = 4;

    [Option("Gaussians per class; a small class gets fewer.", Min = 1, Max = 100)]
    public int Subclasses { get; init; } = 4;

    [Option("Rounds of expectation-maximisation.", Max = 10_000)]
    public int Iterations { get; init; } = 10;

    [Option("A ridge on the within-subclass scatter.")]
    public double Lambda { get; init; } = 1;

    protected override Classifier FitScaled(FeatureTable scaled, FitContext context)
    {
        var total = SharedGaussians.Scatter(scaled.Values, 1.0 / scaled.Rows);
        var classes = Workers.Map(scaled.ClassCount, c => Start(scaled.Values.TakeRows(scaled.Targets.RowsWhere(r => scaled.Labels[r] == c)), context.Random(c)));
        int[] owners = [.. classes.SelectMany((members, c) => Enumerable.Repeat(c, members.Shares.Columns))];
        var scores = Maximise(classes, total, scaled.Rows);
        for (int i = 0; i < Iterations; i++)
        {
            Workers.For(classes.Length, c => Expect(classes[c], scores, Array.IndexOf(owners, c)));
            scores = Maximise(classes, total, scaled.Rows);
        }

        return new Mixture(scores, owners, scaled.ClassCount);
    }

    protected override Classifier LoadScaled(StateReader state, FeatureSchema input, int classCount)
    {
        var scores = state.LinearMap("scores", input.Count, StateReader.Any);
        return new Mixture(scores, state.Ints("owners", scores.Outputs, 0, classCount - 1), classCount);
    }

    private static void Expect(Members members, LinearMap scores, int first)
    {
        var (rows, shares) = members;
        new LinearMap(scores.Weights.SliceRows(first, shares.Columns), scores.Bias[first..(first + shares.Columns)]).Apply(rows, shares);
        for (int r = 0; r < shares.Rows; r++)
            Statistics.Softmax(shares[r]);
    }

    private Members Start(Matrix rows, Rng random)
    {
        var clusters = KMeans.Fit(rows, Math.Clamp(rows.Rows / LeastRowsInSubclass, 1, Subclasses), random);
        var shares = new Matrix(rows.Rows, clusters.Centres.Rows);
        foreach (var (r, cluster) in clusters.Assignment.Index())
            shares[r, cluster] = 1;
        return new Members(rows, shares);
    }

    /// <summary>The covariance within subclasses is the total less that of their means, so the rows are not gone through for it again.</summary>
    private LinearMap Maximise(Members[] classes, Matrix total, int rowCount)
    {
        int count = classes.Sum(members => members.Shares.Columns), g = 0;
        Matrix means = new(count, total.Columns), weighted = new(count, total.Columns), covariance = total.Clone();
        double[] priors = new double[count];
        foreach (var (rows, shares) in classes)
        {
            Gemm.Add(weighted.SliceRows(g, shares.Columns), shares, true, rows, false, 1f / rowCount);
            foreach (float share in Statistics.ColumnMeans(shares))
            {
                priors[g] = Math.Max(1e-20, (double)share * rows.Rows / rowCount);
                TensorPrimitives.Divide(weighted[g], (float)priors[g], means[g]);
                g++;
            }
        }

        Gemm.Add(covariance, weighted, true, means, false, -1);
        var factor = Cholesky.Factor(covariance, 1e-6 + (Lambda / rowCount));
        factor.Whiten(means);
        return SharedGaussians.Scores(means, factor, priors);
    }

    /// <summary>One class's rows, and how each is shared among its subclasses.</summary>
    private sealed record Members(Matrix Rows, Matrix Shares);

    private sealed class Mixture(LinearMap scores, int[] owners, int classCount) : Classifier(classCount)
    {
        public override void Predict(Matrix features, Matrix probabilities)
        {
            using var scratch = Matrix.Rent(features.Rows, owners.Length, out var subclasses);
            scores.Apply(features, subclasses);
            probabilities.Clear();
            for (int r = 0; r < features.Rows; r++)
            {
                Statistics.Softmax(subclasses[r]);
                for (int g = 0; g < owners.Length; g++)
                    probabilities[r, owners[g]] += subclasses[r, g];
            }
        }

        public override void Save(StateWriter state)
        {
            state.Write("scores", scores);
            state.Write("owners", owners);
        }
    }
}
