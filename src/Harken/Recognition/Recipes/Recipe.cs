using Harken.Data;
using Harken.Numerics;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Recognition;

/// <summary>The stages that turn recordings into activities, not yet fitted. Immutable.</summary>
public sealed record Recipe
{
    internal Recipe(string text, StageType[] supplied)
    {
        ArgumentNullException.ThrowIfNull(text);
        text = text.Trim();
        var parser = new RecipeParser(supplied);
        var steps = parser.Parse(text);
        Name = text;
        Text = Catalogue.Recipe(text)?.Text ?? text;
        (Windowing, IsNamed) = (parser.Named?.Windowing, parser.Named is not null);
        SignalStages = [.. steps.Select(step => step[0]).OfType<SignalStage>()];
        Gate = steps.Select(step => step[0]).OfType<Gate>().SingleOrDefault();
        Smoothing = steps.Select(step => step[0]).OfType<HmmSmoothing>().SingleOrDefault();
        Plan = new Plan([.. steps.Where(step => step[0] is not (SignalStage or Stages.Gate or HmmSmoothing))]);
    }

    /// <summary>The most accurate recipe, for any placement, rate, set of sensors and amount of data.</summary>
    public static Recipe Auto => Parse("auto");

    /// <summary>The best single cheap model, for phones and long recordings.</summary>
    public static Recipe Fast => Parse("fast");

    /// <summary>What results call it: the text it was parsed from, unless it is given another name.</summary>
    public string Name { get; init; }

    /// <summary>Its stages, written out.</summary>
    public string Text { get; }

    /// <summary>The windows it is meant for, used where the data set chooses none.</summary>
    public Windowing? Windowing { get; init; }

    internal SignalStage[] SignalStages { get; }

    internal Plan Plan { get; }

    internal Gate? Gate { get; init; }

    internal HmmSmoothing? Smoothing { get; init; }

    /// <summary>Whether it comes from the catalogue, and so skips its own feature stages on a table of features.</summary>
    internal bool IsNamed { get; }

    /// <summary>
    /// Reads a name such as <c>auto</c>, or stages such as <c>stats18/standardize/pca/knn:k=5</c>. Values in brackets
    /// (<c>knn:k=[1,3,5]</c>) are tuned by cross-validation inside the training data.
    /// </summary>
    /// <exception cref="UsageException">The text is not a recipe.</exception>
    public static Recipe Parse(string text) => new(text, []);

    /// <summary>Reads a recipe that may name stages of your own, as in <c>stats18+my.jerk/standardize/my.nearest-mean</c>.</summary>
    /// <param name="text">The recipe.</param>
    /// <param name="stages">Your stages. Options that the text does not set keep the values they have here.</param>
    /// <exception cref="UsageException">The text is not a recipe.</exception>
    public static Recipe Parse(string text, params IReadOnlyList<CustomStage> stages) => new(text, StageType.Of(stages));

    /// <summary>Reads a recipe from a JSON file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="stages">Any stages of your own that it names.</param>
    /// <exception cref="HarkenException">The file is missing, or is not a recipe.</exception>
    public static Recipe Load(string path, params IReadOnlyList<CustomStage> stages) => RecipeFile.Read(path, StageType.Of(stages));

    /// <summary>Trains on all of a data set. The same data and seed give the same model, whatever the number of threads.</summary>
    /// <param name="data">The labelled data. Warnings that arise in training are added to its <see cref="Dataset.Notes"/>.</param>
    /// <param name="options">Seed, threads, progress and cancellation.</param>
    /// <exception cref="HarkenException">The data do not suit the recipe, or have fewer than two activities.</exception>
    public Recognizer Fit(Dataset data, TrainingOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(data);
        options ??= new TrainingOptions();
        using var limit = Workers.Limit(options.Threads, options.Cancellation);
        var prepared = PreparedData.Of(data, this, data.Windowing ?? Windowing);
        return Trainer.Fit(this, prepared, options.Context(data), Finish.Everything);
    }

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>What <c>--recipe</c> takes: a JSON file, or text.</summary>
    internal static Recipe FromArgument(string argument) =>
        argument.EndsWith(".json", StringComparison.OrdinalIgnoreCase) ? Load(argument) : Parse(argument);

    /// <summary>
    /// Trains inside another stage, on windows that are already cut, at least two classes of them. Classes with no windows are
    /// left out of the result's labels.
    /// </summary>
    internal Recognizer Fit(WindowSet training, Windowing windowing, FitContext context, bool calibrate = true) => SignalStages.Length == 0
        ? Trainer.Fit(this, new PreparedData(new Material(training), training.Layout, windowing), context, calibrate ? Finish.Calibration : Finish.None)
        : throw new UsageException($"Signal stages cannot be part of an inner recipe ({Name}). Put them at the start of the outer one.");
}
