using Harken.Data;
using Harken.Numerics;
using Harken.Recognition;
using Harken.Signals;

namespace Harken.Evaluation;

/// <summary>How one or more recipes did on the same folds.</summary>
public sealed class EvaluationResult
{
    internal EvaluationResult(Split split, Windowing? windowing, Targets targets, RecipeResult[] results) =>
        (Split, Windowing, Targets, Results) = (split, windowing, targets, results);

    /// <summary>The split that was used.</summary>
    public Split Split { get; }

    /// <summary>How windows were cut; null for a table of features.</summary>
    public Windowing? Windowing { get; }

    /// <summary>The number of labelled windows.</summary>
    public int Windows => Targets.Count;

    /// <summary>The number of people.</summary>
    public int Subjects => Targets.PresentSubjects().Length;

    /// <summary>The windows of each activity, in natural order.</summary>
    public IReadOnlyDictionary<string, int> LabelCounts => Targets.Classes.Zip(Targets.ClassCounts).ToDictionary();

    /// <summary>A result per recipe, in the order they were given.</summary>
    public IReadOnlyList<RecipeResult> Results { get; }

    internal Targets Targets { get; }

    /// <summary>A line for each recipe, with its accuracy and macro F1.</summary>
    public override string ToString() => string.Join(Environment.NewLine, Results.Select(result => $"{result} ({Split})"));
}

/// <summary>The scores of one part of the tested windows: a fold, or a person.</summary>
/// <param name="Name">The fold or the person.</param>
/// <param name="Metrics">The scores.</param>
public sealed record PartResult(string Name, Metrics Metrics);

/// <summary>How well the activities kept out of training were found to be unknown.</summary>
/// <param name="Auroc">The chance that an unknown window seems stranger than a known one.</param>
/// <param name="KnownAccepted">The fraction of known windows that were not called unknown.</param>
/// <param name="Rejected">For each activity kept out, the fraction of its windows called unknown.</param>
public sealed record UnknownResult(double Auroc, double KnownAccepted, IReadOnlyDictionary<string, double> Rejected);

/// <summary>One tested window. A prediction one past the last label is unknown.</summary>
internal readonly record struct Prediction(int Row, int Fold, int Truth, int Predicted, float Confidence, float Novelty);

/// <summary>How one recipe did.</summary>
public sealed record RecipeResult
{
    internal RecipeResult(Recipe recipe, Metrics metrics) => (Recipe, Metrics) = (recipe, metrics);

    /// <summary>The recipe.</summary>
    public Recipe Recipe { get; }

    /// <summary>The scores, pooled over all tested windows of known activities.</summary>
    public Metrics Metrics { get; }

    /// <summary>The scores of each fold.</summary>
    public IReadOnlyList<PartResult> Folds { get; internal init; } = [];

    /// <summary>The scores of each tested person.</summary>
    public IReadOnlyList<PartResult> Subjects { get; internal init; } = [];

    /// <summary>The mean and the sample standard deviation of the folds' accuracies.</summary>
    public (double Mean, double Deviation) FoldAccuracy => Spread(Folds);

    /// <summary>The mean and the sample standard deviation of the people's accuracies.</summary>
    public (double Mean, double Deviation) SubjectAccuracy => Spread(Subjects);

    /// <summary>The number of features that reached the learner, as a mean over folds.</summary>
    public double Features { get; internal init; }

    /// <summary>Seconds of training summed over folds, leaving out reading and stateless features.</summary>
    public double FitSeconds { get; internal init; }

    /// <summary>Seconds of prediction summed over folds, leaving out reading and stateless features.</summary>
    public double PredictSeconds { get; internal init; }

    /// <summary>Prediction time per tested window.</summary>
    internal double SecondsPerWindow => PredictSeconds / Math.Max(1, Predictions.Length);

    /// <summary>The mean gap between confidence and accuracy over ten bins of confidence; null if the models were not calibrated.</summary>
    public double? CalibrationError { get; internal init; }

    /// <summary>Null unless activities were kept out of training.</summary>
    public UnknownResult? Unknown { get; internal init; }

    /// <summary>The scores on the same windows before adapting; null if the models were not adapted.</summary>
    public Metrics? BeforeAdapting { get; internal init; }

    internal Prediction[] Predictions { get; init; } = [];

    /// <summary>Each fold's stages as recipe text, with the values that tuning chose.</summary>
    public IReadOnlyList<string> FoldModels { get; internal init; } = [];

    /// <summary>The mean weight of each branch, if the recipe is made of branches.</summary>
    internal IReadOnlyList<(string Branch, double Weight)> BranchWeights { get; init; } = [];

    /// <summary>Works out the named features that best tell the activities apart, best first; see <see cref="FeatureRanking"/>.</summary>
    internal Func<IReadOnlyList<(string Name, double Share)>> UsefulFeatures { get; init; } = () => [];

    /// <summary>The recipe's name, accuracy and macro F1.</summary>
    public override string ToString() => FormattableString.Invariant($"{Recipe}: accuracy {100 * Metrics.Accuracy:0.0}%, macro F1 {Metrics.Macro.F1:0.000}");

    /// <summary>The figures to keep in a model trained by this recipe.</summary>
    internal ModelScore Score(Split split) => new(split.ToString(), Metrics.Accuracy, Metrics.Macro.F1);

    private static (double, double) Spread(IReadOnlyList<PartResult> parts) => Statistics.MeanAndDeviation([.. parts.Select(part => part.Metrics.Accuracy)]);
}
