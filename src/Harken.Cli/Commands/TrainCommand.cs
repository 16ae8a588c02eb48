using System.CommandLine;
using Harken.Cli.Output;
using Harken.Data;
using Harken.Evaluation;
using Harken.Recognition;
using Harken.Reports;
using Harken.Reports.Sections;

namespace Harken.Cli.Commands;

internal sealed class TrainCommand : Verb
{
    private readonly Option<string?> _out = CommonOptions.ModelOutput("The model file to write.");
    private readonly Option<bool> _noEvaluate = CommonOptions.Flag("--no-evaluate", "Only train; do not first measure how it does on unseen people.");

    public TrainCommand()
        : base(
            "train",
            "Train a model on labelled data, and say how it does on new people.",
            "harken train recordings -o gym.harken",
            "harken train recordings -o phone.harken --recipe fast --channels acc --window 2") =>
        Takes([
            DataOptions.Data, _out, RecipeOptions.Recipes, RecipeOptions.Split, _noEvaluate, RecipeOptions.Smooth,
            CommonOptions.Report, CommonOptions.Json, .. DataOptions.All, CommonOptions.Seed, CommonOptions.Threads]);

    public override void Run(Invocation call)
    {
        if (call.Get(_noEvaluate) && (call.Has(RecipeOptions.Split) || call.Get(RecipeOptions.Recipes) is { Length: > 1 }))
            throw new UsageException("--split and choosing among several recipes need the evaluation. Leave them or --no-evaluate out.");

        var (recipes, data) = RecipeOptions.Open(call);
        var (evaluation, obstacle) = call.Get(_noEvaluate) ? default : Evaluate(call, data, recipes);
        var best = evaluation is null ? null : new Comparison(evaluation).Reference;

        call.Status("Training on all the data");
        var model = (best?.Recipe ?? recipes[0]).Fit(data, RecipeOptions.From(call));
        model = call.Get(RecipeOptions.Smooth) ? model.WithSmoothing() : model;
        model = best is null ? model : model.WithScore(best.Score(evaluation!.Split));
        string path = call.Get(_out)!;
        model.Save(path);
        call.Tell(data.Notes);
        if (obstacle is not null)
            call.Warn($"The model was trained, but could not be evaluated: {obstacle}");

        var document = new Document($"A model trained with {model.Recipe}", data.Name);
        if (evaluation is not null)
            document.Add(EvaluationSections.All(data, evaluation, call.Seed, call.WantsReport)).Add(new Heading("The model"));
        if (recipes.Length > 1)
            document.Add(new Caution($"{model.Recipe} was chosen for having the best of {recipes.Length} scores, so its own is a little optimistic."));
        call.Show(document.Add(ModelSections.Summary(model, path)).Add(HydrocarbonSections.Molecules(model)), () =>
        {
            var json = ModelJson.Of(model, path);
            json["evaluation"] = evaluation is null ? null : EvaluationJson.Of(evaluation, call.Seed);
            return json;
        });
    }

    /// <summary>Data too few to hold any back can still train a model, so only an evaluation that was asked for in so many words must succeed.</summary>
    private static (EvaluationResult? Result, string? Obstacle) Evaluate(Invocation call, Dataset data, Recipe[] recipes)
    {
        call.Status("Evaluating (--no-evaluate skips this)");
        try
        {
            return (Evaluator.Run(data, recipes, call.Get(RecipeOptions.Split), RecipeOptions.From(call)), null);
        }
        catch (HarkenException error) when (recipes.Length == 1 && !call.Has(RecipeOptions.Split))
        {
            return (null, error.Message);
        }
    }
}
