using System.Diagnostics;
using Harken.Data;
using Harken.Numerics;
using Harken.Recognition;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Evaluation;

/// <summary>Runs one recipe fold by fold, and gathers its results.</summary>
internal sealed class RecipeTrial
{
    private readonly Recipe _recipe;
    private readonly PreparedData _data;
    private readonly Targets _targets;
    private readonly Plan _plan;
    private readonly int[] _unknown;
    private readonly EvaluationOptions _options;
    private readonly List<Prediction> _predictions = [];
    private readonly List<Prediction> _unadapted = [];
    private readonly List<string> _foldNames = [];
    private readonly List<(string Text, int Features, (string Branch, float Weight)[] Weights)> _models = [];
    private readonly Stopwatch _fitting = new();
    private readonly Stopwatch _predicting = new();

    public RecipeTrial(Recipe recipe, PreparedData data, int[] unknown, EvaluationOptions options)
    {
        (_data, _targets, _unknown, _options) = (data, data.Material.Targets, unknown, options);
        _recipe = recipe with
        {
            Smoothing = recipe.Smoothing ?? (options.Smooth ? new HmmSmoothing() : null),
            Gate = recipe.Gate ?? (unknown.Length > 0 ? new MahalanobisGate() : null),
        };
        _plan = Trainer.PlanFor(recipe, data.Material);
        if (options.AdaptSeconds is < 0 or double.NaN)
            throw new UsageException("--adapt takes a number of seconds above 0, or 'unlabelled'.");
        if (options.AdaptSeconds > 0 && data.Layout is null)
            throw new HarkenException("--adapt SECONDS needs recordings; the rows of a feature table have no duration.");
        if (_targets.ClassCount - unknown.Distinct().Count() < 2)
            throw new HarkenException("--unknown must leave at least two activities to train on.");
    }

    /// <summary>Trains and tests; gives the model, or null if the fold had just one activity to learn and so always answers that.</summary>
    public Recognizer? Run(Fold fold, FitContext context)
    {
        foreach (var set in _plan.SharedSets)
            _data.Material.Share(set);
        _foldNames.Add(fold.Name);

        _fitting.Start();
        var training = _data.Material.Subset([.. fold.Training.Where(r => !_unknown.Contains(_targets.Labels[r]))], out int[] classes);
        var finish = _options.AdaptSeconds is not null ? Finish.Everything : _options.Calibrate ? Finish.Calibration : Finish.None;
        var model = classes.Length < 2 ? null : Trainer.Fit(_recipe, _data with { Material = training }, context, finish);
        _fitting.Stop();
        if (model is null)
        {
            int only = classes.Length == 1 ? classes[0] : _targets.ClassCount;
            _predictions.AddRange(fold.Test.Select(r => new Prediction(r, _foldNames.Count - 1, _targets.Labels[r], only, 1, 0)));
            return null;
        }

        _models.Add((model.Description, model.Parts.Predictor.FeatureCount, [.. model.Parts.Predictor.Weights]));
        _predicting.Start();
        if (_options.AdaptSeconds is { } seconds)
        {
            foreach (var person in fold.Test.GroupBy(r => _targets.Subjects[r]))
                TestAdapted(model, [.. person], seconds);
        }
        else
        {
            _predictions.AddRange(Test(model, fold.Test));
        }

        _predicting.Stop();
        return model;
    }

    public RecipeResult Result()
    {
        Prediction[] known = [.. _predictions.Where(p => !_unknown.Contains(p.Truth))];
        if (known.Length == 0)
            throw new HarkenException("No window is left to test. Record more, or choose another --split.");
        bool calibrated = _options.Calibrate || _plan.Steps[^1][0] is Branches { Combiner: Combiner.Blend };
        return new RecipeResult(_recipe, Score(known))
        {
            Folds = [.. known.GroupBy(p => p.Fold).Select(fold => new PartResult(_foldNames[fold.Key], Score(fold)))],
            Subjects = [.. known.GroupBy(p => _targets.Subjects[p.Row]).OrderBy(s => s.Key).Select(s => new PartResult(_targets.SubjectNames[s.Key], Score(s)))],
            Features = _models.Select(model => (double)model.Features).DefaultIfEmpty().Average(),
            FitSeconds = _fitting.Elapsed.TotalSeconds,
            PredictSeconds = _predicting.Elapsed.TotalSeconds,
            CalibrationError = calibrated && _recipe.Smoothing is null ? CalibrationError(known) : null,
            Unknown = _unknown.Length == 0 ? null : Unknowns(known),
            BeforeAdapting = _options.AdaptSeconds is null ? null : Score(_unadapted.Where(p => !_unknown.Contains(p.Truth))),
            Predictions = [.. _predictions],
            FoldModels = [.. _models.Select(model => model.Text)],
            BranchWeights = [.. _models.SelectMany(model => model.Weights.Index()).GroupBy(w => w.Index, w => w.Item)
                .Select(branch => (branch.First().Branch, branch.Average(w => (double)w.Weight)))],
            UsefulFeatures = () => FeatureRanking.Of(_data.Material, _plan),
        };
    }

    private static double CalibrationError(Prediction[] predictions) => predictions
        .GroupBy(p => Math.Min(9, (int)(10 * p.Confidence)))
        .Sum(bin => Math.Abs(bin.Sum(p => p.Confidence - (p.Predicted == p.Truth ? 1.0 : 0)))) / predictions.Length;

    private void TestAdapted(Recognizer model, int[] rows, double seconds)
    {
        int[] shown = seconds > 0
            ? [.. rows.Where(r => !_unknown.Contains(_targets.Labels[r])).GroupBy(r => _targets.Labels[r]).SelectMany(g => First([.. g], seconds)).Order()]
            : [];
        var adapted = seconds == 0 ? Adapter.WithoutLabels(model, _data.Material, rows) : shown.Length > 0 ? Adapter.WithLabels(model, _data.Material, shown) : model;
        int[] scored = Folds.Apart(_targets, rows, shown);
        _unadapted.AddRange(Test(model, scored));
        _predictions.AddRange(Test(adapted, scored));
    }

    /// <summary>The first windows of one activity that together cover at most so many seconds, but never more than half of them.</summary>
    private IEnumerable<int> First(int[] rows, double seconds)
    {
        long covered = 0;
        return rows.Take(rows.Length / 2).TakeWhile((r, i) =>
        {
            Example now = _targets.Examples[r], before = _targets.Examples[rows[Math.Max(0, i - 1)]];
            covered += now.End - (i > 0 && now.Recording == before.Recording ? Math.Max(now.Start, before.End) : now.Start);
            return Clock.Seconds(covered) <= seconds + 1e-3;
        });
    }

    private IEnumerable<Prediction> Test(Recognizer model, int[] rows)
    {
        var (probabilities, novelty) = model.Classify(_data.Material, rows);
        var decisions = model.Parts.Smoothing is { } smoothing
            ? Smooth(model, smoothing, rows, probabilities, novelty)
            : [.. rows.Select((_, i) => model.Decide(probabilities[i], novelty[i]))];
        var all = _targets.Classes.Index().ToDictionary(c => c.Item, c => c.Index);
        int[] classes = [.. model.Labels.Select(label => all[label]), _targets.ClassCount];
        int fold = _foldNames.Count - 1;
        return rows.Select((r, i) => new Prediction(r, fold, _targets.Labels[r], classes[decisions[i].Label], decisions[i].Confidence, novelty[i]));
    }

    private List<Decision> Smooth(Recognizer model, HmmSmoothing smoothing, int[] rows, Matrix probabilities, float[] novelty)
    {
        List<Decision> decisions = [];
        var viterbi = smoothing.Open(model, live: false, (_, _, decision) => decisions.Add(decision));
        for (int i = 0; i < rows.Length; i++)
        {
            // Windows leave a hole wherever a label ends. Shown as a gap, it would tell the smoother when the activity changes.
            Example now = _targets.Examples[rows[i]], before = _targets.Examples[rows[Math.Max(0, i - 1)]];
            if (now.Recording != before.Recording || now.Start - before.End > 60 * Clock.Second)
                viterbi.Flush();
            viterbi.Push(i, i + 1, probabilities[i], novelty[i]);
        }

        viterbi.Flush();
        return decisions;
    }

    private Metrics Score(IEnumerable<Prediction> predictions) => new(_targets.Classes, predictions.Select(p => (p.Truth, p.Predicted)));

    private UnknownResult Unknowns(Prediction[] known)
    {
        double Rejected(IEnumerable<Prediction> windows) => windows.Select(p => p.Predicted == _targets.ClassCount ? 1.0 : 0).DefaultIfEmpty().Average();
        return new UnknownResult(
            Metrics.Auroc(_predictions.Select(p => (p.Novelty, _unknown.Contains(p.Truth)))),
            1 - Rejected(known),
            _unknown.Distinct().ToDictionary(c => _targets.Classes[c], c => Rejected(_predictions.Where(p => p.Truth == c))));
    }
}
