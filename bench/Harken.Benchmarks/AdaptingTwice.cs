using Harken.Data;
using Harken.Evaluation;
using Harken.IO;
using Harken.Numerics;
using Harken.Recognition;
using Harken.Signals;

namespace Harken.Benchmarks;

/// <summary>Adapts to each unseen person with the first 30 s of each activity labelled, and then to their other windows without labels.</summary>
internal static class AdaptingTwice
{
    private const int WindowSeconds = 5, Labelled = 30 / WindowSeconds;

    public static void Print(string path, string recipeText)
    {
        var (data, recipe) = (Dataset.Open(path) with { Windowing = Windowing.Sliding(WindowSeconds, 0) }, Recipe.Parse(recipeText));
        var windows = PreparedData.Of(data, recipe, data.Windowing).Material;
        var targets = windows.Targets;
        int scored = 0, once = 0, twice = 0;

        int Right(Recognizer model, int[] rows)
        {
            var probabilities = model.Classify(windows, rows).Probabilities;
            return rows.Where((r, i) => model.Labels[Statistics.ArgMax(probabilities[i])] == targets.Classes[targets.Labels[r]]).Count();
        }

        void Adapt(int _, Fold fold, Recognizer model)
        {
            foreach (var person in fold.Test.GroupBy(r => targets.Subjects[r]))
            {
                int[] shown = [.. person.GroupBy(r => targets.Labels[r]).SelectMany(rows => rows.Take(Math.Min(Labelled, rows.Count() / 2)))];
                int[] rest = [.. person.Except(shown)];
                var taught = Adapter.WithLabels(model, windows, shown);
                (scored, once, twice) = (scored + rest.Length, once + Right(taught, rest), twice + Right(Adapter.WithoutLabels(taught, windows, rest), rest));
            }
        }

        Evaluator.Run(data, recipe, Split.BySubject(), new EvaluationOptions { AdaptSeconds = Labelled * WindowSeconds, OnModel = Adapt });
        Console.WriteLine($"{100.0 * once / scored:0.00}% with the labels, {100.0 * twice / scored:0.00}% after the unlabelled rest, of {scored} windows");
    }
}
