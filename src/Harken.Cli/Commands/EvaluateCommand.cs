using System.CommandLine;
using Harken.Cli.Output;
using Harken.Evaluation;
using Harken.Reports;
using Harken.Reports.Sections;

namespace Harken.Cli.Commands;

internal sealed class EvaluateCommand : Verb
{
    private readonly Option<double?> _adapt = CommonOptions.Parsed(
        "--adapt", "SECONDS|unlabelled", "Adapt to each tested person first, with this much of each activity labelled, or with no labels.", ParseAdapt);

    private readonly Option<string[]?> _unknown =
        CommonOptions.List("--unknown", "A,B", "Keep these activities out of training, and measure how well they are found unknown.");
    private readonly Option<bool> _calibrate = CommonOptions.Flag("--calibrate", "Calibrate each fold's confidence, as training does, and measure it. Slower.");

    public EvaluateCommand()
        : base(
            "evaluate",
            "Measure how well recipes do on people they never saw, and compare them.",
            "harken evaluate recordings --report scores.html",
            "harken evaluate recordings --split loso --recipe fast --recipe stats18/standardize/knn:k=5") =>
        Takes([
            DataOptions.Data, RecipeOptions.Recipes, RecipeOptions.Split, CommonOptions.Report, CommonOptions.Json,
            RecipeOptions.Smooth, _adapt, _unknown, _calibrate, .. DataOptions.All, CommonOptions.Seed, CommonOptions.Threads]);

    public override void Run(Invocation call)
    {
        var (recipes, data) = RecipeOptions.Open(call);
        var options = RecipeOptions.From(call) with { AdaptSeconds = call.Get(_adapt), Unknown = call.Get(_unknown) ?? [], Calibrate = call.Get(_calibrate) };
        call.Status("Evaluating");
        var evaluation = Evaluator.Run(data, recipes, call.Get(RecipeOptions.Split), options);
        call.Tell(data.Notes);

        string title = recipes is [var only] ? $"Evaluation of {only.Name}" : $"Comparison of {recipes.Length} recipes";
        var document = new Document(title, data.Name).Add(EvaluationSections.All(data, evaluation, call.Seed, call.WantsReport));
        call.Show(document, () => EvaluationJson.Of(evaluation, call.Seed));
    }

    private static double? ParseAdapt(string text) =>
        text.ToLowerInvariant() is "unlabelled" or "unlabeled" ? 0
        : CommonOptions.ParseNumber(text) is > 0 and <= 1e6 and var seconds ? seconds
        : throw new UsageException($"--adapt must be a number of seconds above 0, such as 30, or 'unlabelled', not '{text}'.");
}
