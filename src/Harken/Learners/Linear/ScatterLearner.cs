using Harken.Data;
using Harken.Numerics;
using Harken.Stages;
using Harken.Transforms;

namespace Harken.Learners;

/// <summary>A linear learner that follows from the classes' means and scatter, and so is validated at little more than the cost of a fit.</summary>
internal abstract record ScatterLearner : Learner
{
    /// <summary>The score of a class that a fold left without rows.</summary>
    protected const float Impossible = -1e6f;

    public sealed override Classifier Fit(FeatureTable training, FitContext context) =>
        Solve(training, new ClassScatter(training, RowWeights(training.Targets)), -1);

    public sealed override (Classifier Classifier, Matrix HeldOut) FitValidated(FeatureTable training, InnerFolds folds, FitContext context)
    {
        var scatter = new ClassScatter(training, RowWeights(training.Targets), folds);
        var heldOut = new Matrix(training.Rows, training.ClassCount);
        for (int fold = 0; fold < folds.Count; fold++)
        {
            var classifier = Solve(training, scatter, fold);
            foreach (var (first, count) in folds.HeldOutRuns(fold))
                classifier.PredictAll(training.Values.SliceRows(first, count)).CopyTo(heldOut.SliceRows(first, count));
        }

        return (Solve(training, scatter, -1), heldOut);
    }

    public sealed override Classifier Load(StateReader state, FeatureSchema input, int classCount) => LinearClassifier.Load(state, input, classCount);

    /// <summary>How much a row of each class counts in the scatter; null for 1.</summary>
    protected virtual float[]? RowWeights(Targets targets) => null;

    /// <summary>The model with one fold left out, or with -1 none.</summary>
    protected abstract LinearClassifier Solve(FeatureTable training, ClassScatter scatter, int without);
}
