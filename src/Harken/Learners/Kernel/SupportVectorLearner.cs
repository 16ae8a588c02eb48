using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Learners;

internal enum SvmKernel
{
    Rbf,
    Linear,
}

/// <summary>How the cost of an error depends on the size of its class.</summary>
internal enum ClassCosts
{
    /// <summary>C for every class.</summary>
    Equal,

    /// <summary>C × the mean class size / this class's size.</summary>
    Balanced,

    /// <summary>C × the rounded ratio of the largest class's size to this one's: equation 10 of Abidine et al. (2022), whose C is 1.</summary>
    Majority,
}

/// <summary>The options and the training that all learners built on a one-against-one support vector machine share.</summary>
internal abstract record SupportVectorLearner : Learner
{
    [Option("The cost of a point on the wrong side of the margin.", Min = 1e-6, Max = 1e6)]
    public double C { get; init; } = 1;

    [Option("The kernel.")]
    public SvmKernel Kernel { get; init; }

    [Option("γ in exp(-γ d²); 0 takes 1 / the sum of the features' variances.")]
    public double Gamma { get; init; }

    [Option("The kernel's width σ, as another way to give γ = 1 / 2σ²; 0 leaves it to gamma.")]
    public double Sigma { get; init; }

    [Option("Costs per class: equal, inverse to class size (balanced), or the largest class's size over each one's, rounded (majority).")]
    public ClassCosts Weights { get; init; }

    [Option("The violation of optimality at which the solver stops.", Min = 1e-7, Max = 1)]
    public double Tolerance { get; init; } = 1e-3;

    [Option("Whether the solver sets aside points that are unlikely to move.")]
    public bool Shrinking { get; init; } = true;

    [Option("Megabytes of kernel rows that each thread may keep.", Min = 1, Max = 16384)]
    public int Cache { get; init; } = 256;

    public override void Validate()
    {
        if (Gamma > 0 && Sigma > 0)
            throw new UsageException("gamma and sigma both set the kernel's width. Give one of them.");
        if (Kernel == SvmKernel.Linear && Gamma + Sigma > 0)
            throw new UsageException("The linear kernel has no width. Leave out gamma and sigma, or use kernel=rbf.");
    }

    /// <summary>The cost of an error in each class.</summary>
    public double[] Costs(int[] classCounts) => Array.ConvertAll(classCounts, count => Weights switch
    {
        ClassCosts.Balanced => C * classCounts.Average() / count,
        ClassCosts.Majority => C * Math.Round((double)classCounts.Max() / count, MidpointRounding.AwayFromZero),
        _ => C,
    });

    /// <summary>Solves one problem for each pair of classes, in parallel.</summary>
    public SvmClassifier FitMachine(FeatureTable training, FitContext context)
    {
        int classes = training.ClassCount;
        if (training.Rows > FitContext.ManyRows)
            context.Warn?.Invoke(
                "A support vector machine's time grows with the square of the windows, and can be many minutes on this many. linear-svm and lda are much faster.");
        var kernel = ChooseKernel(training.Values);
        double[] costs = Costs(training.Targets.ClassCounts);
        var points = Workers.Map(classes, c => new PointSet(training.Values.TakeRows(training.Targets.RowsWhere(r => training.Labels[r] == c))));

        // A point has a coefficient against each other class.
        var coefficients = Array.ConvertAll(points, members => new Matrix(members.Count, classes - 1));
        var biases = new Matrix(classes, classes - 1);
        (int A, int B)[] pairs = [.. Enumerable.Range(0, classes).SelectMany(b => Enumerable.Range(0, b).Select(a => (a, b)))];
        bool[] converged = Workers.Map(pairs.Length, pair =>
        {
            var (a, b) = pairs[pair];
            using var cache = new KernelCache(kernel, points[a], points[b], (long)Cache << 20);
            var solution = SmoSolver.Solve(cache, costs[a], costs[b], Tolerance, Shrinking);
            for (int i = 0; i < points[a].Count; i++)
                coefficients[a][i, b - 1] = (float)solution.Beta[i];
            for (int i = 0; i < points[b].Count; i++)
                coefficients[b][i, a] = (float)solution.Beta[points[a].Count + i];
            biases[a, b - 1] = (float)solution.Bias;
            return solution.Converged;
        });
        if (converged.Contains(false))
            context.Warn?.Invoke("The support vector machine stopped before it converged. Put 'standardize' before it, or lower c.");

        int[][] support = [.. coefficients.Select(Support)];
        return new SvmClassifier(
            kernel,
            Matrix.FromRows([.. support.SelectMany((rows, c) => rows.Select(r => points[c].Points[r].ToArray()))]),
            [.. support.Select((rows, c) => new LinearMap(coefficients[c].TakeRows(rows).Transposed(), biases[c].ToArray()))]);
    }

    private static int[] Support(Matrix coefficients) =>
        [.. Enumerable.Range(0, coefficients.Rows).Where(r => coefficients[r].ContainsAnyExcept(0f)).DefaultIfEmpty()];

    private RadialKernel ChooseKernel(Matrix values) => Kernel == SvmKernel.Linear ? default : RadialKernel.Gaussian(
        Gamma > 0 ? 1 / Gamma
        : Sigma > 0 ? 2 * Sigma * Sigma
        : Statistics.ColumnDeviations(values, Statistics.ColumnMeans(values)).Sum(deviation => (double)deviation * deviation));
}
