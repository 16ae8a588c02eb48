using Harken.Numerics;
using Harken.Signals;
using Harken.Stages;
using Harken.Transforms;

namespace Harken.Recognition;

/// <summary>What is fitted besides the recipe's stages. None changes a window's most likely label, so evaluation can skip them.</summary>
[Flags]
internal enum Finish
{
    None = 0,

    /// <summary>A temperature that makes confidence a probability for unseen people.</summary>
    Calibration = 1,

    /// <summary>A summary of the training features, from which the model can later be adapted.</summary>
    Adaptability = 2,

    Everything = Calibration | Adaptability,
}

/// <summary>Turns a recipe and prepared data into a <see cref="Recognizer"/>.</summary>
internal static class Trainer
{
    public static Recognizer Fit(Recipe recipe, PreparedData data, FitContext context, Finish finish)
    {
        var training = data.Material;
        if (training.Targets.ClassCounts.Contains(0))
            training = training.Subset([.. Enumerable.Range(0, training.Count)], out _);

        bool calibrate = finish.HasFlag(Finish.Calibration) || recipe.Smoothing is not null;
        var fitted = PlanFitter.Fit(PlanFor(recipe, training), training, context, calibrate);
        return new Recognizer(new ModelParts
        {
            Recipe = recipe.Name,
            Labels = training.Targets.Classes,
            Level = training.Windows?.Level ?? Annotation.DefaultLevel,
            Signal = data.Layout is null ? null : Signal(recipe, data),
            TableSchema = training.Table?.Schema,
            Predictor = fitted.Predictor,
            Sharpness = fitted.HeldOut is null ? 1 : Calibration.ForConfidence(fitted.HeldOut),
            Gate = recipe.Gate is null ? null : (recipe.Gate, recipe.Gate.Fit(fitted.LeadTable, fitted.LeadClassifier, context)),
            Smoothing = recipe.Smoothing,
            Habits = Habits.Of(training.Targets, timed: data.Layout is not null),
            Population = finish.HasFlag(Finish.Adaptability) ? Population.Fit(fitted.LeadTable, context) : null,
            TrainingWindows = training.Count,
            TrainingSubjects = training.Targets.PresentSubjects().Length,
        });
    }

    /// <summary>The recipe's plan as it applies to windows or to a table; an error if it cannot.</summary>
    public static Plan PlanFor(Recipe recipe, Material data)
    {
        if (data.Table is null)
        {
            return recipe.Plan.MakesFeatures
                ? recipe.Plan
                : throw new UsageException($"'{recipe.Name}' has no feature set, which recordings need. Try stats18/standardize/{recipe.Text}.");
        }

        return recipe.IsNamed || !(recipe.Plan.ReadsWindows || recipe.SignalStages.Length > 0)
            ? new Plan([[new Impute()], .. recipe.Plan.WithoutWindowSteps().Steps])
            : throw new UsageException($"The data are a table of features already. Leave the feature set, and what precedes it, out of '{recipe.Name}'.");
    }

    private static SignalInput Signal(Recipe recipe, PreparedData data)
    {
        var (layout, windowing) = (data.Layout!, data.Windowing!);
        if (windowing.Seconds is not null)
        {
            var (length, step) = windowing.InSamples(layout);
            return new SignalInput(layout, recipe.SignalStages, length, step, OfSegments: false);
        }

        // New recordings come with no segments marked, so a window of the typical segment's length slides over them.
        int typical = Statistics.UpperMedian(data.Material.Windows!.Windows.Select(window => window.Length));
        return new SignalInput(layout, recipe.SignalStages, typical, Math.Max(1, typical / 2), OfSegments: true);
    }
}
