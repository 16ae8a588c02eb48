using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Learners;

/// <summary>Independent randomised trees, whose class shares are averaged.</summary>
internal abstract record Forest : TreeLearner
{
    [Option("The number of trees.", Min = 1, Max = 100_000)]
    public int Trees { get; init; } = 200;

    [Option("The most tests on a path; 0 for no limit.")]
    public int MaxDepth { get; init; }

    [Option("The fewest windows in a leaf.", Min = 1)]
    public int MinLeaf { get; init; } = 1;

    [Option("The features drawn for each split; 0 for the square root of their number.")]
    public int Features { get; init; }

    [Option("How far rare classes are weighted up: 0 weighs every window alike, and 1 every class.", Max = 1)]
    public double Balance { get; init; }

    /// <summary>
    /// Costs no more than a fit: each tree leaves out one fold, and a row is judged by the trees that left out its own. With two
    /// folds that would halve every tree's data, so half the trees leave out nothing.
    /// </summary>
    public sealed override (Classifier Classifier, Matrix HeldOut) FitValidated(FeatureTable training, InnerFolds folds, FitContext context)
    {
        int cycle = folds.Count == 2 ? 4 : folds.Count;
        if (folds.Count < 2 || Trees < cycle)
            return base.FitValidated(training, folds, context);

        var data = new BinnedTable(training);
        int[][] kept = [.. Enumerable.Range(0, cycle).Select(fold => data.AllRows().Where(r => folds.Of[data.Source[r]] != fold).ToArray())];
        var trees = Grow(training.Targets, data, kept, context);
        var heldOut = new Matrix(training.Rows, training.ClassCount);
        Workers.ForChunks(training.Rows, 96, (first, count) =>
        {
            for (int t = 0; t < trees.Length; t++)
            {
                for (int r = first, fold = t % cycle; r < first + count; r++)
                {
                    if (folds.Of[r] == fold)
                        trees[t].AddVotes(training.Values[r], heldOut[r]);
                }
            }

            for (int r = first; r < first + count; r++)
                Statistics.Normalize(heldOut[r]);
        });
        return (new TreeEnsemble(trees, training.ClassCount, LogScores), heldOut);
    }

    protected sealed override Tree[] Grow(FeatureTable training, BinnedTable data, FitContext context) => Grow(training.Targets, data, [data.AllRows()], context);

    /// <summary>Makes a splitter for a few trees in turn, and what draws each one's rows from those it may use.</summary>
    protected abstract (Splitter Splitter, Func<int[], int[]> Draw) Prepare(BinnedTable data, float[] classWeights, Rng random);

    private Tree[] Grow(Targets targets, BinnedTable data, int[][] rowSets, FitContext context)
    {
        float[] classWeights = targets.ClassWeights(Balance);
        int perSplit = Features > 0 ? Math.Min(Features, data.Columns) : (int)Math.Sqrt(data.Columns);
        var trees = new Tree[Trees];

        // A few trees share working space; how many does not depend on the threads.
        Workers.ForChunks(Trees, data.Rows > 50_000 ? 1 : 2, (first, count) =>
        {
            var random = context.Random(first);
            var (splitter, draw) = Prepare(data, classWeights, random);
            var builder = new TreeBuilder(splitter, random) { MaxDepth = MaxDepth, ColumnsPerSplit = perSplit };
            for (int t = first; t < first + count; t++)
                trees[t] = builder.Grow(draw(rowSets[t % rowSets.Length]));
        });
        return trees;
    }
}

/// <summary>Breiman (2001): each tree learns from a bootstrap sample, and takes the best cut among a few features.</summary>
[Stage("random-forest", "Decision trees on bootstrap samples, each split the best among a few random features.")]
internal sealed record RandomForest : Forest
{
    protected override (Splitter Splitter, Func<int[], int[]> Draw) Prepare(BinnedTable data, float[] classWeights, Rng random)
    {
        float[] draws = new float[data.Rows];
        return (new GiniSplitter(data, draws, classWeights, MinLeaf), Bootstrap);

        int[] Bootstrap(int[] rows)
        {
            Array.Clear(draws);
            for (int i = 0; i < rows.Length; i++)
                draws[rows[random.Next(rows.Length)]]++;
            return Array.FindAll(rows, row => draws[row] > 0);
        }
    }
}

/// <summary>Geurts, Ernst and Wehenkel (2006): each tree learns from all rows, and takes the best of a few random cuts.</summary>
[Stage("extra-trees", "Extremely randomised trees: each split is the best of a few random cuts.")]
internal sealed record ExtraTrees : Forest
{
    protected override (Splitter Splitter, Func<int[], int[]> Draw) Prepare(BinnedTable data, float[] classWeights, Rng random) =>
        (new RandomSplitter(data, classWeights, MinLeaf), rows => [.. rows]);
}
