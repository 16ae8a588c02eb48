using System.Runtime.CompilerServices;
using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Learners;

/// <summary>
/// Stochastic gradient boosting of the multinomial deviance (Friedman 2001, 2002). Each round fits a regression tree per class to
/// the residuals of a random share of the rows, and a leaf takes one Newton step. Two classes need only one tree.
/// </summary>
[Stage("gradient-boosting", "Stochastic gradient boosting: small regression trees fitted in turn to the residuals of each class.")]
internal sealed record GradientBoosting : TreeLearner
{
    [Option("The rounds of boosting; each adds a tree per class.", Min = 1, Max = 100_000)]
    public int Trees { get; init; } = 150;

    [Option("The most tests on a path.", Min = 1)]
    public int MaxDepth { get; init; } = 3;

    [Option("Shrinks each tree's step.", Min = 1e-6, Max = 1)]
    public double Rate { get; init; } = 0.1;

    [Option("The share of the windows drawn for each round.", Min = 0.001, Max = 1)]
    public double Subsample { get; init; } = 0.5;

    [Option("The fewest windows in a leaf.", Min = 1)]
    public int MinLeaf { get; init; } = 5;

    [Option("Saves time by leaving out of a tree the windows whose residual is below this share of the mean; 0 keeps all.", Max = 1)]
    public double Trim { get; init; } = 0.2;

    protected override bool LogScores => true;

    protected override Tree[] Grow(FeatureTable training, BinnedTable data, FitContext context)
    {
        int classes = data.ClassCount, firstClass = classes == 2 ? 1 : 0;
        float rate = (float)(classes == 2 ? Rate : Rate * (classes - 1) / classes);
        float[] ones = data.UnitWeights();
        ResidualSplitter[] splitters = [.. Enumerable.Range(firstClass, classes - firstClass).Select(c => new ResidualSplitter(data, c, ones, MinLeaf, rate))];
        TreeBuilder[] builders = [.. splitters.Select(splitter => new TreeBuilder(splitter, context.Random()) { MaxDepth = MaxDepth })];
        var (scores, random) = (new Matrix(data.Rows, classes), context.Random(1));

        Tree[] latest = [new([.. training.Targets.ClassCounts.Select((count, c) => TreeNode.Vote(c, MathF.Log(count), (c + 1) % classes))])];
        List<Tree> trees = [.. latest];
        for (int round = 0; round < Trees; round++)
        {
            Workers.ForChunks(data.Rows, 512, (first, count) => Advance(training.Values, latest, scores, splitters, first, count));
            int[] drawn = random.Sample(data.Rows, (int)Math.Ceiling(Subsample * data.Rows));
            latest = Workers.Map(builders.Length, k =>
            {
                using var rows = new Scratch<int>(drawn.Length);
                return builders[k].Grow(rows.Span[..splitters[k].Influential(drawn, Trim, rows.Span)]);
            });
            trees.AddRange(latest);
        }

        return [.. trees];
    }

    [MethodImpl(Simd.Hot)]
    private static void Advance(Matrix values, Tree[] latest, Matrix scores, ResidualSplitter[] splitters, int first, int count)
    {
        var data = splitters[0].Data;
        float[] probabilities = new float[data.ClassCount];
        for (int r = first; r < first + count; r++)
        {
            foreach (var tree in latest)
                tree.AddVotes(values[data.Source[r]], scores[r]);
            scores[r].CopyTo(probabilities);
            Statistics.Softmax(probabilities);

            // The floor keeps the squares of residuals clear of the subnormal numbers, which are slow.
            foreach (var splitter in splitters)
                splitter.Residuals[r] = (data.Labels[r] == splitter.Label ? 1 : 0) - Math.Max(1e-12f, probabilities[splitter.Label]);
        }
    }

    /// <summary>Fits one class's residuals by least squares.</summary>
    private sealed class ResidualSplitter : Splitter
    {
        // A leaf of confident mistakes has almost no curvature, and its Newton step would throw the scores far off.
        private const float LargestStep = 3;

        private readonly CutScanner _scanner;
        private readonly int _minLeaf;
        private readonly float _rate;
        private double _sum, _curvature;

        public ResidualSplitter(BinnedTable data, int label, float[] ones, int minLeaf, float rate)
            : base(data)
        {
            (Label, Residuals, _minLeaf, _rate) = (label, new float[data.Rows], minLeaf, rate);
            _scanner = new CutScanner(data, (histogram, rows) =>
            {
                histogram.Add(rows, Residuals);
                histogram.Fold<Squares>((float)_sum, term: 1, mass: 0, size: 0);
                histogram.Add(rows, ones);
                histogram.Fold<Squares>(rows.Length, term: 0, mass: 1, size: 1);
                histogram.Finish<Squares>(rows.Length, rows.Length, minLeaf);
            });
        }

        public int Label { get; }

        public float[] Residuals { get; }

        /// <summary>Friedman's influence trimming: copies the rows that are not fitted well already, and returns how many.</summary>
        [MethodImpl(Simd.Hot)]
        public int Influential(int[] rows, double trim, Span<int> kept)
        {
            double total = 0;
            foreach (int row in rows)
                total += Math.Abs(Residuals[row]);
            float least = (float)(trim * total / rows.Length);
            int count = 0;
            foreach (int row in rows)
            {
                kept[count] = row;
                count += Math.Abs(Residuals[row]) >= least ? 1 : 0;
            }

            // Trimming must not leave too few rows to divide.
            if (count >= 8L * _minLeaf)
                return count;
            rows.CopyTo(kept);
            return rows.Length;
        }

        [MethodImpl(Simd.Hot)]
        public override bool Open(ReadOnlySpan<int> rows)
        {
            double sum = 0, curvature = 0;
            bool varies = false;
            foreach (int row in rows)
            {
                float residual = Residuals[row], size = Math.Abs(residual);
                (sum, curvature, varies) = (sum + residual, curvature + (size * (1 - size)), varies | (residual != Residuals[rows[0]]));
            }

            (_sum, _curvature) = (sum, curvature);
            return varies && rows.Length >= 2L * _minLeaf;
        }

        public override Cut Search(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, Rng random) => _scanner.Best(rows, columns);

        public override void WriteLeaf(List<TreeNode> nodes, int at) =>
            nodes[at] = TreeNode.Vote(Label, (float)Math.Clamp(_rate * _sum / Math.Max(_curvature, 1e-30), -LargestStep, LargestStep));
    }
}
