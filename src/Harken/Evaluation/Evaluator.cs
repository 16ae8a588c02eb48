using Harken.Data;
using Harken.Numerics;
using Harken.Recognition;
using Harken.Stages;

namespace Harken.Evaluation;

/// <summary>Measures recipes on windows that their models were not fitted, tuned or calibrated on.</summary>
public static class Evaluator
{
    /// <summary>Evaluates one recipe.</summary>
    /// <param name="data">The labelled data.</param>
    /// <param name="recipe">The recipe.</param>
    /// <param name="split">By default by subject, or by stretches of time where there is one subject.</param>
    /// <param name="options">Seed, threads, and what else to measure.</param>
    public static EvaluationResult Run(Dataset data, Recipe recipe, Split? split = null, EvaluationOptions? options = null) => Run(data, [recipe], split, options);

    /// <summary>Evaluates several recipes on the same windows and folds.</summary>
    /// <param name="data">The labelled data.</param>
    /// <param name="recipes">The recipes. Where the data set chooses no windows, the first of them that does chooses for all.</param>
    /// <param name="split">By default by subject, or by stretches of time where there is one subject.</param>
    /// <param name="options">Seed, threads, and what else to measure.</param>
    public static EvaluationResult Run(Dataset data, IReadOnlyList<Recipe> recipes, Split? split = null, EvaluationOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(recipes);
        ArgumentOutOfRangeException.ThrowIfZero(recipes.Count, nameof(recipes));
        options ??= new EvaluationOptions();
        using var limit = Workers.Limit(options.Threads, options.Cancellation);

        var prepared = Prepare(data, recipes);
        var targets = prepared[0].Material.Targets;
        split ??= Split.DefaultFor(targets);
        var folds = split.Divide(targets, options.Seed);
        Warn(data, split, targets, folds);

        var context = options.Context(data);
        int[] unknown = [.. options.Unknown.Select(label => FindLabel(targets, label))];
        RecipeTrial[] trials = [.. recipes.Select((recipe, i) => new RecipeTrial(recipe, prepared[i], unknown, options))];
        foreach (var (i, trial) in trials.Index())
        {
            foreach (var (f, fold) in folds.Index())
            {
                context.Report("folds", (i * folds.Length) + f, trials.Length * folds.Length);
                if (trial.Run(fold, context) is { } model)
                    options.OnModel?.Invoke(i, fold, model);
            }
        }

        context.Report("folds", trials.Length * folds.Length, trials.Length * folds.Length);
        return new EvaluationResult(split, prepared[0].Windowing, targets, [.. trials.Select(trial => trial.Result())]);
    }

    /// <summary>Recipes with the same signal stages share their windows, and so their stateless features.</summary>
    private static PreparedData[] Prepare(Dataset data, IReadOnlyList<Recipe> recipes)
    {
        var windowing = data.Windowing ?? recipes.Select(recipe => recipe.Windowing).FirstOrDefault(w => w is not null);
        List<(SignalStage[] Stages, PreparedData Data)> done = [];
        foreach (var recipe in recipes)
        {
            var same = done.Find(earlier => earlier.Stages.SequenceEqual(recipe.SignalStages)).Data;
            done.Add((recipe.SignalStages, same ?? PreparedData.Of(data, recipe, windowing)));
        }

        return [.. done.Select(entry => entry.Data)];
    }

    private static void Warn(Dataset data, Split split, Targets targets, Fold[] folds)
    {
        if (!split.TestsUnseenSubjects)
        {
            data.Notes.Warn(targets.PresentSubjects().Length > 1
                ? $"With --split {split} the same people are in training and test, so the figure is optimistic for new people."
                : "The data are of one person, so the figure is optimistic for anyone else.");
        }

        int[] unlearnt = [.. folds.SelectMany(fold => fold.Test.Select(r => targets.Labels[r]).Except(fold.Training.Select(r => targets.Labels[r]))).Distinct().Order()];
        if (unlearnt.Length > 0)
            data.Notes.Warn($"In some folds no window of {Names.List(unlearnt.Select(c => targets.Classes[c]), 6)} is left to train on, so those count as errors. Record that from more people.");
    }

    private static int FindLabel(Targets targets, string label) =>
        targets.Classes.Select(Names.Fold).ToList().IndexOf(Names.Fold(label)) is >= 0 and int found
            ? found
            : throw new HarkenException($"--unknown: the data have no label '{label}'. They have {Names.List(targets.Classes, 20)}.");
}
