using System.CommandLine;
using System.Text.Json.Nodes;
using Harken.Recognition;
using Harken.Reports;
using Harken.Stages;

namespace Harken.Cli.Commands;

internal sealed class RecipesCommand : Verb
{
    private static readonly (string Kind, string Title)[] Kinds =
    [
        ("signal", "Signal stages"), ("window", "Window stages"), ("features", "Feature sets"), ("transform", "Transforms"),
        ("learner", "Learners"), ("gate", "Gates, which say 'unknown'"), ("smoother", "Smoothers"),
    ];

    private readonly Argument<string?> _name = new("NAME") { Description = "A recipe or stage to show with its options.", Arity = ArgumentArity.ZeroOrOne };

    public RecipesCommand()
        : base("recipes", "List the named recipes, and the stages that recipes are made of.", "harken recipes", "harken recipes knn") =>
        Takes(_name, CommonOptions.Json);

    public override void Run(Invocation call)
    {
        if (call.Get(_name) is not { } name)
        {
            call.Show(Overview(), () => AsJson(Catalogue.Recipes, Catalogue.Stages));
            return;
        }

        NamedRecipe[] recipes = Catalogue.Recipe(name) is { } found ? [found] : [];
        var stages = Catalogue.Named(name);
        if (recipes.Length + stages.Length == 0)
        {
            string hint = Names.Suggest(name, Catalogue.Recipes.Select(recipe => recipe.Name).Concat(Catalogue.Stages.Select(stage => stage.Name)));
            throw new UsageException($"There is no recipe or stage '{name}'.{hint} 'harken recipes' lists them.");
        }

        call.Show(new Document(name).Add(recipes.SelectMany(Describe)).Add(stages.SelectMany(Describe)), () => AsJson(recipes, stages));
    }

    private static Document Overview() =>
        new Document("Recipes", "Give one to --recipe, by name or as stages in the order below: stats18/standardize/pca/knn:k=5")
        .Add(new Facts([.. Catalogue.Recipes.Select(recipe => (recipe.Name, (Cell)recipe.Summary))]))
        .Add(Kinds.Where(kind => Catalogue.Stages.Any(stage => stage.Kind == kind.Kind)).Select(kind =>
            new Table(kind.Title, ["Name", "What it does"],
                Catalogue.Stages.Where(stage => stage.Kind == kind.Kind).Select(stage => new Cell[] { stage.Name, stage.Summary }))))
        .Add(new Paragraph("Join feature sets with +, tune with knn:k=[1,3,5], and combine with vote(a|b), average(a|b) or blend(a|b). "
            + "'harken recipes NAME' shows a stage's options."));

    private static IEnumerable<Block> Describe(NamedRecipe recipe) =>
        [new Facts(("Recipe", recipe.Summary), ("Stages", recipe.Text), ("Windows", recipe.Windowing?.ToString() ?? "chosen from the data"))];

    private static IEnumerable<Block> Describe(StageType stage)
    {
        yield return new Facts(($"Stage ({stage.Kind})", stage.Summary));
        if (stage.Options.Count > 0)
            yield return new Table("Options", ["Name", "Default", "Meaning"],
                stage.Options.Select(o => new Cell[] { o.Name, o.Get(stage.Default), $"{o.Summary} ({o.Expected})" }));
    }

    private static JsonObject AsJson(IEnumerable<NamedRecipe> recipes, IEnumerable<StageType> stages) => new()
    {
        ["recipes"] = Json.Array(recipes, recipe => new JsonObject { ["name"] = recipe.Name, ["summary"] = recipe.Summary, ["stages"] = recipe.Text }),
        ["stages"] = Json.Array(stages, stage => new JsonObject
        {
            ["name"] = stage.Name,
            ["kind"] = stage.Kind,
            ["summary"] = stage.Summary,
            ["options"] = Json.Array(stage.Options, option =>
                new JsonObject { ["name"] = option.Name, ["default"] = option.Get(stage.Default), ["values"] = option.Expected, ["summary"] = option.Summary }),
        }),
    };
}
