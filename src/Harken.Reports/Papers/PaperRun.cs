using Harken.Data;
using Harken.Evaluation;
using Harken.Recognition;
using Harken.Stages;

namespace Harken.Reports.Papers;

/// <summary>What a paper's experiments are run on.</summary>
/// <param name="Data">The user's data, with the paper's windows and sensors unless the user chose others.</param>
/// <param name="Context">The seed, and where progress and warnings go.</param>
internal sealed record PaperRun(Dataset Data, FitContext Context)
{
    /// <summary>Whether the user asked for a shorter run: a paper then leaves out repeats and its slowest experiments, and says so.</summary>
    public bool Quick { get; init; }

    /// <summary>The user's seed and progress bar, for an experiment to add to.</summary>
    public EvaluationOptions Options => new() { Seed = Context.Seed, Progress = Context.Progress, Warn = Context.Warn };

    /// <summary>Evaluates recipes on the same folds, each under the name that the paper gives it.</summary>
    public EvaluationResult Evaluate(string split, IEnumerable<(string Name, string Recipe)> recipes, EvaluationOptions? options = null) =>
        Evaluator.Run(Data, [.. recipes.Select(row => Recipe.Parse(row.Recipe) with { Name = row.Name })], Split.Parse(split), options ?? Options);

    public EvaluationResult Evaluate(string split, params IEnumerable<string> recipes) => Evaluate(split, recipes.Select(recipe => (recipe, recipe)));
}
