namespace Harken.Evaluation;

/// <summary>Scores of one activity against the rest, or their mean over activities. All are fractions; an undefined ratio is 0.</summary>
/// <param name="Precision">Of the windows given the label, those that were it.</param>
/// <param name="Recall">Of the windows that were it, those given the label (sensitivity, true-positive rate).</param>
/// <param name="Specificity">Of the windows that were not it, those not given the label (true-negative rate).</param>
/// <param name="F1">The harmonic mean of precision and recall.</param>
/// <param name="Windows">The tested windows that were it.</param>
public readonly record struct ClassScores(double Precision, double Recall, double Specificity, double F1, int Windows);

/// <summary>A confusion matrix and the scores that follow from it, as scikit-learn defines them.</summary>
public sealed class Metrics
{
    private readonly int[,] _counts;

    /// <param name="labels">The activities.</param>
    /// <param name="windows">Each window's true and predicted label; a prediction one past the last label is unknown.</param>
    internal Metrics(IReadOnlyList<string> labels, IEnumerable<(int Truth, int Predicted)> windows)
    {
        (Labels, _counts) = (labels, new int[labels.Count, labels.Count + 1]);
        int[] truths = new int[labels.Count], answers = new int[labels.Count + 1];
        foreach (var (truth, predicted) in windows)
        {
            _counts[truth, predicted]++;
            truths[truth]++;
            answers[predicted]++;
        }

        Windows = truths.Sum();
        Accuracy = Ratio(Enumerable.Range(0, labels.Count).Sum(c => _counts[c, c]), Windows);
        PerClass = [.. truths.Select((count, c) =>
        {
            int right = _counts[c, c], others = Windows - count;
            return new ClassScores(
                Ratio(right, answers[c]), Ratio(right, count), Ratio(others - (answers[c] - right), others), Ratio(2 * right, count + answers[c]), count);
        })];
        Macro = Mean(c => truths[c] + answers[c] > 0 ? 1 : 0);
        Weighted = Mean(c => truths[c]);
    }

    /// <summary>The activities, in the order of the matrix's rows and columns.</summary>
    public IReadOnlyList<string> Labels { get; }

    /// <summary>The number of tested windows.</summary>
    public int Windows { get; }

    /// <summary>The fraction labelled rightly.</summary>
    public double Accuracy { get; }

    /// <summary>The fraction labelled wrongly.</summary>
    public double ErrorRate => 1 - Accuracy;

    /// <summary>Each activity's scores.</summary>
    public IReadOnlyList<ClassScores> PerClass { get; }

    /// <summary>The plain mean over the activities that were tested or predicted.</summary>
    public ClassScores Macro { get; }

    /// <summary>The mean over activities, weighted by their tested windows.</summary>
    public ClassScores Weighted { get; }

    /// <summary>How many windows of one activity were given another's label; a column one past the last counts <c>unknown</c>.</summary>
    /// <param name="truth">An index into <see cref="Labels"/>.</param>
    /// <param name="predicted">An index into <see cref="Labels"/>, or their count.</param>
    public int Confusion(int truth, int predicted) => _counts[truth, predicted];

    /// <summary>Pairs of activities by how often one was taken for the other, most often first.</summary>
    internal IEnumerable<(int Truth, int Predicted, int Windows)> MostConfused() =>
        from truth in Enumerable.Range(0, Labels.Count)
        from predicted in Enumerable.Range(0, Labels.Count)
        where truth != predicted && _counts[truth, predicted] > 0
        orderby _counts[truth, predicted] descending
        select (truth, predicted, _counts[truth, predicted]);

    /// <summary>The chance that a positive scores above a negative, counting ties as half: the area under the ROC curve.</summary>
    internal static double Auroc(IEnumerable<(float Score, bool Positive)> cases)
    {
        double wins = 0, negatives = 0, positives = 0;
        foreach (var tied in cases.GroupBy(c => c.Score).OrderBy(group => group.Key))
        {
            int positive = tied.Count(c => c.Positive), negative = tied.Count() - positive;
            wins += positive * (negatives + (negative / 2.0));
            (negatives, positives) = (negatives + negative, positives + positive);
        }

        return Ratio(wins, positives * negatives);
    }

    private static double Ratio(double part, double whole) => whole == 0 ? 0 : part / whole;

    private ClassScores Mean(Func<int, double> weight)
    {
        double total = Enumerable.Range(0, Labels.Count).Sum(weight);
        double Of(Func<ClassScores, double> score) => Ratio(PerClass.Select((scores, c) => weight(c) * score(scores)).Sum(), total);
        return new ClassScores(Of(s => s.Precision), Of(s => s.Recall), Of(s => s.Specificity), Of(s => s.F1), Windows);
    }
}
