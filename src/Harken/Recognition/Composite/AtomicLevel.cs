using Harken.Data;
using Harken.Features;
using Harken.Numerics;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Recognition;

/// <summary>
/// The lower half of a two-level model (Amjad et al. 2021). Later stages are trained on scores from recognisers that did not see
/// the window: a recogniser is nearly always right on its own training data, and they would learn to trust it too much.
/// </summary>
[Stage("atomic", "Turns each window into a sequence of the scores of short, atomic activities, from an inner recipe or a saved model.")]
internal sealed record AtomicLevel : WindowStage
{
    public override bool UsesLabels => Model.Length == 0;

    [Option("The recipe of the atomic level, in parentheses.")]
    public string Recipe { get; init; } = Codebook.Published + "/linear-svm";

    [Option("A model file to use in place of training one. It is copied into the new model, and must not have seen the test data.")]
    public string Model { get; init; } = "";

    [Option("The level of labels that names the atomic activities; by default the other level that has the most spans.")]
    public string Level { get; init; } = "";

    [Option("The length of the stretch that one score describes, in seconds. A saved model keeps its own.", Min = 0.01, Max = 3600)]
    public double Seconds { get; init; } = 2;

    [Option("The time from one score to the next, in seconds.", Min = 0.01, Max = 3600)]
    public double Step { get; init; } = 0.5;

    [Option("Folds for the scores that later stages train on; 1 takes them from the final recogniser, which has seen those windows.", Min = 1, Max = 100)]
    public int Folds { get; init; } = 4;

    private StageType[] Supplied { get; init; } = [];

    public override Stage Knowing(StageType[] supplied) => this with { Supplied = supplied };

    public override void Validate() => _ = new Recipe(Recipe, Supplied);

    public override (WindowMapping Mapping, WindowSet Training) Fit(WindowSet training, FitContext context)
    {
        int stride = Math.Max(1, training.Layout.Samples(Step));
        if (Model.Length > 0)
        {
            var saved = new AtomicScores(ModelFile.Read(Model, Supplied), training.Layout, stride);
            return (saved, training with { Layout = saved.Output, Windows = Workers.Map(training.Count, w => saved.Map(training.Windows[w])) });
        }

        var steps = new AtomicSteps(training, new StepGrid(training.Layout, Math.Max(2, training.Layout.Samples(Seconds)), stride), ChooseLevel(training, context));
        var (model, scores) = steps.Train(new Recipe(Recipe, Supplied), InnerFolds.For(training.Targets, Folds), context);
        var mapping = new AtomicScores(model, training.Layout, stride);
        return (mapping, training with { Layout = mapping.Output, Windows = [.. training.Windows.Select((window, w) => new Window(scores[w], window.Start))] });
    }

    public override WindowMapping Load(StateReader state, SignalLayout input) =>
        new AtomicScores(new Recognizer(ModelParts.Load(state.Child("model"))), input, Math.Max(1, input.Samples(Step)));

    /// <summary>Null if the windows carry no other level.</summary>
    private string? ChooseLevel(WindowSet training, FitContext context)
    {
        string[] others = [.. Enumerable.Range(0, training.Count).SelectMany(training.AnnotationsIn).Where(span => span.Level != training.Level)
            .CountBy(span => span.Level).OrderByDescending(level => level.Value).Select(level => level.Key)];
        if (Level.Length > 0)
        {
            return others.FirstOrDefault(level => Names.Fold(level) == Names.Fold(Level))
                ?? throw new HarkenException($"atomic:level={Level}: within the spans of '{training.Level}' there are labels of {(others.Length == 0 ? "no other level" : Names.List(others))}.");
        }

        if (others.Length == 0)
        {
            context.Warn?.Invoke("The data have one level of labels, so the atomic level learns those. Add a level of shorter actions, or give atomic:model=FILE.");
            return null;
        }

        int filled = training.Targets.Examples.Where((window, w) => training.AnnotationsIn(w).Any(s => s.Level == others[0] && s.End - s.Start == window.End - window.Start)).Count();
        if (filled > 0.8 * training.Count)
            context.Warn?.Invoke($"Most windows lie within one span of '{others[0]}', which is taken as the atomic level. Give a longer --window, or --level {others[0]} if that is the composite one.");
        return others[0];
    }
}
