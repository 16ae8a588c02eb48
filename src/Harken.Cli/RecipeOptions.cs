using System.CommandLine;
using Harken.Data;
using Harken.Evaluation;
using Harken.Recognition;

namespace Harken.Cli;

/// <summary>The options that choose recipes and how they are tested.</summary>
internal static class RecipeOptions
{
    public static Option<string[]> Recipes { get; } = new("--recipe")
    {
        HelpName = "RECIPE",
        Description = "A name (default: auto), stages joined by /, or a JSON file; see 'harken recipes'. Repeat it to compare several.",
        Arity = ArgumentArity.OneOrMore,
    };

    public static Option<Split?> Split { get; } = CommonOptions.Parsed<Split?>(
        "--split",
        "SPLIT",
        "subjects:K (default), loso, test-subjects:A,B, subject-halves, holdout:0.3, kfold:5, kfold:10x5, within-subject:0.3 or blocks:K.",
        Evaluation.Split.Parse);

    public static Option<bool> Smooth { get; } = CommonOptions.Flag("--smooth", "Smooth labels over time with a hidden Markov model.");

    /// <summary>Reads the recipes, so that a misspelt one is refused at once, and then DATA with the windows that they are meant for.</summary>
    public static (Recipe[] Recipes, Dataset Data) Open(Invocation call)
    {
        Recipe[] recipes = call.Get(Recipes) is { Length: > 0 } given ? [.. given.Select(Read)] : [Recipe.Auto];
        return (recipes, DataOptions.Open(call, recipes.Select(recipe => recipe.Windowing).FirstOrDefault(windowing => windowing is not null)));
    }

    public static EvaluationOptions From(Invocation call) => new() { Seed = call.Seed, Progress = call.Progress, Warn = call.Warn, Smooth = call.Get(Smooth) };

    private static Recipe Read(string text) => text.Split(',') is [var first, _, ..] && Catalogue.Recipe(first) is not null
        ? throw new UsageException($"Give each recipe its own option: --recipe {text.Replace(",", " --recipe ", StringComparison.Ordinal)}")
        : Recipe.FromArgument(text);
}
