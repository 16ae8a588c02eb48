using Harken.Data;
using Harken.Numerics;

namespace Harken.Stages;

/// <summary>Learns to tell classes apart from rows of features.</summary>
internal abstract record Learner : Stage
{
    public sealed override bool UsesLabels => true;

    /// <summary>The table is finite and has two classes or more, each with a row or more. Columns may be constant.</summary>
    public abstract Classifier Fit(FeatureTable training, FitContext context);

    public abstract Classifier Load(StateReader state, FeatureSchema input, int classCount);

    /// <summary>
    /// Fits, and also gives each row's probabilities from a model that did not see its fold; recipes calibrate and weight by
    /// them. Override it where that can be had for less than a refit per fold.
    /// </summary>
    public virtual (Classifier Classifier, Matrix HeldOut) FitValidated(FeatureTable training, InnerFolds folds, FitContext context) =>
        (Fit(training, context), CrossValidate(training, folds, context));

    /// <summary>Each row's probabilities from a model fitted on the other folds.</summary>
    public Matrix CrossValidate(FeatureTable table, InnerFolds folds, FitContext context)
    {
        var heldOut = new Matrix(table.Rows, table.ClassCount);
        for (int fold = 0; fold < folds.Count; fold++)
        {
            int[] rows = folds.HeldOut(fold);
            var part = table.Subset(folds.Training(fold));
            part = part with { Targets = part.Targets.Compact(out int[] classes) };
            Matrix? scores = classes.Length < 2 ? null : Fit(part, context.Child(fold)).PredictAll(table.Values.TakeRows(rows));
            Classifier.Scatter(scores, rows, classes, heldOut);
        }

        return heldOut;
    }
}

/// <summary>A fitted <see cref="Learner"/>.</summary>
internal abstract class Classifier(int classCount) : FittedStage
{
    public int ClassCount => classCount;

    /// <summary>
    /// Copies the probabilities of a model that knew only some classes into the given rows of a zeroed table of all.
    /// Null stands for a model that knew one class, or none.
    /// </summary>
    public static void Scatter(Matrix? probabilities, int[] rows, int[] classes, Matrix destination)
    {
        for (int r = 0; r < rows.Length; r++)
        {
            for (int c = 0; c < classes.Length; c++)
                destination[rows[r], classes[c]] = probabilities?[r, c] ?? 1;
        }
    }

    /// <summary>
    /// Overwrites each row of <paramref name="probabilities"/> with values that sum to 1, the largest being the answer. They
    /// should be graded rather than 0 or 1, since the recipe calibrates them by a temperature. It stays on the caller's
    /// thread and should allocate nothing; a row's result does not depend on the others.
    /// </summary>
    public abstract void Predict(Matrix features, Matrix probabilities);

    /// <summary>Predicts many rows, using all workers.</summary>
    public Matrix PredictAll(Matrix features)
    {
        var probabilities = Matrix.Uninitialized(features.Rows, ClassCount);
        Workers.ForChunks(features.Rows, 96, (first, count) => Predict(features.SliceRows(first, count), probabilities.SliceRows(first, count)));
        return probabilities;
    }
}
