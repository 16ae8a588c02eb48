using Harken.Data;
using Harken.Numerics;
using Harken.Stages;
using Harken.Transforms;

namespace Harken.Recognition;

/// <summary>Probabilities for training rows from models that did not see them.</summary>
internal sealed record HeldOut(Matrix Probabilities, Targets Targets, InnerFolds Folds);

/// <summary>A fitted plan, with the rows that reached its first learner.</summary>
internal sealed record FittedPlan(Predictor Predictor, HeldOut? HeldOut, FeatureTable LeadTable, Classifier LeadClassifier);

/// <summary>Fits the stages of a plan in turn, tuning and validating inside the training rows where that is asked for.</summary>
internal static class PlanFitter
{
    public const int InnerFoldCount = 4;

    /// <param name="plan">The stages, or a grid of them.</param>
    /// <param name="training">What they are fitted on.</param>
    /// <param name="context">The seed, and where to report.</param>
    /// <param name="validate">Whether held-out probabilities are wanted.</param>
    /// <param name="alone">Whether no later fit on this material begins with the same stage, and so wants its output.</param>
    public static FittedPlan Fit(Plan plan, Material training, FitContext context, bool validate, bool alone = true)
    {
        var candidates = Plan.Product(plan.Steps);
        if (candidates.Length == 1)
            return Fit(candidates[0], training, context, validate, alone);

        var heldOut = CrossValidate(candidates, training, context);
        int best = heldOut is null ? 0 : Enumerable.Range(0, candidates.Length).MaxBy(c => Merit(heldOut[c]));
        return Fit(candidates[best], training, context, validate: false) with { HeldOut = heldOut?[best] };
    }

    private static FittedPlan Fit(Stage[] chain, Material training, FitContext context, bool validate, bool alone = false)
    {
        // A stage that has seen the labels has seen those of every inner fold, so it too must be refitted without each.
        // Window stages are exempt: their training output is out-of-fold already.
        if (validate && chain[0] is Transform or FeatureUnion && chain[0].UsesLabels)
            return Fit(chain, training, context, validate: false) with { HeldOut = CrossValidate([chain], training, context)?[0] };

        FittedPlan Then(Material next, Func<Predictor, Predictor> wrap)
        {
            var rest = Fit(chain[1..], next, context, validate);
            return rest with { Predictor = wrap(rest.Predictor) };
        }

        switch (chain[0])
        {
            case WindowStage stage:
                var (windowMapping, windows) = training.Derive(stage, () =>
                {
                    var (fitted, output) = stage.Fit(training.Windows!, context);
                    return (fitted, new Material(output));
                });
                return Then(windows, next => new WindowPredictor(stage, windowMapping, next));
            case FeatureUnion union:
                var (extractors, features) = alone && chain[1] is Transform { UsesLabels: false } && !training.HasDerived(union)
                    ? FitFeatures(union, training, context, spare: !training.Lends(union.Sets))
                    : training.Derive(union, () => FitFeatures(union, training, context, spare: false));
                return Then(features, next => new FeaturePredictor(union.Sets, extractors, training.Windows!.Layout, next));
            case Transform stage:
                var (mapping, mapped) = training.Derive(stage, () =>
                {
                    var fitted = stage.Fit(training.Table!, context);
                    return (fitted, new Material(fitted.ApplyAll(training.Table!, inPlace: training.IsSpare && fitted is ColumnwiseMapping)));
                });
                return Then(mapped, next => new TransformPredictor(stage, mapping, next));
            case Learner learner:
                return FitLearner(learner, training.Table!, context, validate);
            default:
                return FitBranches((Branches)chain[0], training, context, validate, alone);
        }
    }

    private static (FeatureExtractor[], Material) FitFeatures(FeatureUnion union, Material training, FitContext context, bool spare)
    {
        FeatureExtractor[] extractors = [.. union.Sets.Select(set => set.Fit(training.Windows!, context))];
        var schema = FeaturePredictor.Join(union.Sets, extractors);
        return (extractors, new Material(new FeatureTable(training.Features(union.Sets, extractors), schema, training.Targets)) { IsSpare = spare });
    }

    private static FittedPlan FitLearner(Learner learner, FeatureTable table, FitContext context, bool validate)
    {
        if (validate && InnerFolds.For(table.Targets, InnerFoldCount) is { Count: >= 2 } folds)
        {
            var (validated, probabilities) = learner.FitValidated(table, folds, context);
            return new FittedPlan(new LearnerPredictor(learner, validated, table.Schema), new HeldOut(probabilities, table.Targets, folds), table, validated);
        }

        var classifier = learner.Fit(table, context);
        return new FittedPlan(new LearnerPredictor(learner, classifier, table.Schema), null, table, classifier);
    }

    private static FittedPlan FitBranches(Branches branches, Material training, FitContext context, bool validate, bool alone)
    {
        validate |= branches.Combiner == Combiner.Blend;
        FittedPlan? lead = null;
        List<(Predictor Predictor, HeldOut? HeldOut)> members = [];

        // A function of its own, so that no variable keeps one member's table alive while the next is fitted.
        void FitMember(int i, Plan plan)
        {
            context.Report("branches", i, branches.Members.Length);
            Stage[] later = [.. branches.Members.Skip(i + 1).SelectMany(member => member.Steps[0])];
            var member = Fit(plan, training, context.Child(i), validate, alone && !plan.Steps[0].Any(later.Contains));

            // A branch that augments its windows has held-out scores for other rows than its siblings have.
            bool aligned = member.HeldOut is null || member.HeldOut.Targets.Count == training.Count;
            members.Add((member.Predictor, aligned ? member.HeldOut : CrossValidate([Plan.Product(plan.Steps)[0]], training, context.Child(i))?[0]));
            lead ??= member;
            training.KeepDerived(later);
        }

        foreach (var (i, plan) in branches.Members.Index())
            FitMember(i, plan);
        context.Report("branches", members.Count, members.Count);
        HeldOut[] heldOut = [.. members.Select(member => member.HeldOut).OfType<HeldOut>()];
        bool validated = heldOut.Length == members.Count;
        var mixture = validated && branches.Combiner == Combiner.Blend ? Mixture.Fit(heldOut) : Mixture.Equal(branches.Combiner, members.Count);
        return lead! with
        {
            Predictor = new BranchPredictor(mixture, [.. members.Select(member => member.Predictor)]),
            HeldOut = validated ? mixture.Combine(heldOut) : null,
        };
    }

    /// <summary>Held-out probabilities for each candidate. Within a fold, candidates share the stages they begin with.</summary>
    private static HeldOut[]? CrossValidate(Stage[][] candidates, Material training, FitContext context)
    {
        var folds = InnerFolds.For(training.Targets, InnerFoldCount);
        if (folds.Count < 2)
            return null;

        HeldOut[] results = [.. candidates.Select(_ => new HeldOut(new Matrix(training.Count, training.Targets.ClassCount), training.Targets, folds))];
        Matrix reached = default;
        for (int fold = 0; fold < folds.Count; fold++)
        {
            int[] rows = folds.HeldOut(fold);
            var part = training.Subset(folds.Training(fold), out int[] classes);
            foreach (var (c, chain) in candidates.Index())
            {
                part.KeepDerived([chain[0]]);
                Matrix? scores = classes.Length < 2 ? null : Score(Fit(chain, part, context.Child(fold), validate: false), c, rows);
                Classifier.Scatter(scores, rows, classes, results[c].Probabilities);
                context.Report(candidates.Length > 1 ? "tuning" : "calibrating", (fold * candidates.Length) + c + 1, folds.Count * candidates.Length);
            }
        }

        return results;

        // Candidates that differ only in their learner follow one another, and the held-out rows pass through the rest once.
        bool SharesInput(int c) => c > 0 && c < candidates.Length && candidates[c - 1][^1] is Learner && candidates[c][^1] is Learner
            && candidates[c].AsSpan(..^1).SequenceEqual(candidates[c - 1].AsSpan(..^1));

        Matrix Score(FittedPlan fitted, int c, int[] rows)
        {
            var scores = new Matrix(rows.Length, fitted.Predictor.ClassCount);
            if (SharesInput(c))
            {
                Workers.ForChunks(rows.Length, Batch.UsualSize, (first, count) => fitted.LeadClassifier.Predict(reached.SliceRows(first, count), scores.SliceRows(first, count)));
                return scores;
            }

            if (!SharesInput(c + 1))
                return fitted.Predictor.PredictAll(training, rows);
            reached = Matrix.Uninitialized(rows.Length, fitted.Predictor.LeadSchema.Count);
            training.ForBatches(rows, (first, batch) => fitted.Predictor.Predict(batch, scores.SliceRows(first, batch.Count), reached.SliceRows(first, batch.Count)));
            return scores;
        }
    }

    /// <summary>Windows got right, and then, to settle ties, the probability given to the truth.</summary>
    private static (int Right, double Belief) Merit(HeldOut heldOut)
    {
        var (p, labels) = (heldOut.Probabilities, heldOut.Targets.Labels);
        return (labels.Where((label, r) => Statistics.ArgMax(p[r]) == label).Count(), labels.Select((label, r) => (double)p[r, label]).Sum());
    }
}
