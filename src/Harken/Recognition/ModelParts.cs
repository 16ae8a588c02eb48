using Harken.Data;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Recognition;

/// <summary>How a model gets from samples to windows.</summary>
/// <param name="Layout">The channels and rate to resample to.</param>
/// <param name="Stages">Applied to the frames before windows are cut.</param>
/// <param name="Length">Samples in a window.</param>
/// <param name="Step">Samples from one window to the next.</param>
/// <param name="OfSegments">Whether it was trained on whole segments, and so also takes a run shorter than a window.</param>
internal sealed record SignalInput(SignalLayout Layout, SignalStage[] Stages, int Length, int Step, bool OfSegments)
{
    private const int MostChannels = 4096;
    private const int MostValuesInWindow = 1 << 26;

    public static SignalInput Load(StateReader state)
    {
        var sensors = state.Children("sensors").Select(sensor => new Sensor(
            Sensor.ParseKind(sensor.String("kind")) ?? throw new InvalidDataException("a sensor's kind is unknown"),
            sensor.String("placement"),
            sensor.Strings("axes") is { Length: > 0 } axes ? axes : throw new InvalidDataException("a sensor has no axes")));
        var layout = new SignalLayout(sensors, state.Double("rateHz"));
        StateReader.Require(layout.Channels.Count is > 0 and <= MostChannels && layout.Sensors.Distinct().Count() == layout.Sensors.Count, "its channels are not valid");
        int length = state.Int("windowSamples", 1, MostValuesInWindow / layout.Channels.Count);
        var stages = state.Children("stages");
        StateReader.Require(stages.Length <= 16, "it has too many signal stages");
        return new SignalInput(layout, [.. stages.Select(Catalogue.Load<SignalStage>)], length, state.Int("stepSamples", 1, length), state.Bool("ofSegments"));
    }

    public void Save(StateWriter state)
    {
        state.Write("rateHz", Layout.RateHz);
        state.Children("sensors", Layout.Sensors, (sensor, child) =>
        {
            child.Write("kind", sensor.KindName);
            child.Write("placement", sensor.Placement);
            child.Write("axes", sensor.Axes);
        });
        state.Write("windowSamples", Length);
        state.Write("stepSamples", Step);
        state.Write("ofSegments", OfSegments);
        state.Children("stages", Stages, (stage, child) => Catalogue.Save(child, stage));
    }
}

/// <summary>Everything that a <see cref="Recognizer"/> is made of, and how that is stored.</summary>
internal sealed record ModelParts
{
    private const int MostLabels = 2000;

    public required string Recipe { get; init; }

    public required IReadOnlyList<string> Labels { get; init; }

    public required string Level { get; init; }

    /// <summary>Null if it was trained on a table.</summary>
    public required SignalInput? Signal { get; init; }

    /// <summary>Null if it was trained on recordings.</summary>
    public required FeatureSchema? TableSchema { get; init; }

    public required Predictor Predictor { get; init; }

    /// <summary>The power that calibrates the predictor's probabilities.</summary>
    public required float Sharpness { get; init; }

    public required (Gate Stage, NoveltyDetector Detector)? Gate { get; init; }

    public required HmmSmoothing? Smoothing { get; init; }

    public required Habits Habits { get; init; }

    public required int TrainingWindows { get; init; }

    public required int TrainingSubjects { get; init; }

    /// <summary>Null in a model that is only evaluated, or is part of another.</summary>
    public required Population? Population { get; init; }

    /// <summary>Null until it is adapted. The labels may then outnumber the predictor's classes.</summary>
    public Person? Person { get; init; }

    public ModelScore? Score { get; init; }

    public static ModelParts Load(StateReader state)
    {
        string[] labels = state.Strings("labels");
        StateReader.Require(labels.Length is >= 2 and <= MostLabels, "its labels are not valid");
        int trained = state.Has("person") ? state.Int("trainedLabels", 2, labels.Length) : labels.Length;
        var signal = state.Has("signal") ? SignalInput.Load(state.Child("signal")) : null;
        var schema = signal is null ? new FeatureSchema(state.Strings("columns")) : null;
        var predictor = Predictor.Load(state.Child("predictor"), signal is null ? null : SignalChain.Output(signal.Stages, signal.Layout), schema, trained);
        var gate = state.Has("gate") ? Catalogue.Load<Gate>(state.Child("gate")) : null;
        var score = state.Has("score") ? state.Child("score") : null;
        return new ModelParts
        {
            Recipe = state.String("recipe"),
            Labels = labels,
            Level = state.String("level"),
            Signal = signal,
            TableSchema = schema,
            Predictor = predictor,
            Sharpness = (float)state.Double("sharpness", Calibration.LeastSharpness / 2, Calibration.MostSharpness),
            Gate = gate is null ? null : (gate, gate.Load(state.Child("gate").Child("state"), predictor.LeadSchema, trained)),
            Smoothing = state.Has("smoothing") ? Catalogue.Load<HmmSmoothing>(state.Child("smoothing")) : null,
            Habits = Habits.Load(state.Child("habits"), labels.Length),
            Population = state.Has("population") || state.Has("person") ? Population.Load(state.Child("population"), predictor.LeadSchema, trained) : null,
            Person = state.Has("person") ? Person.Load(state.Child("person"), labels.Length, predictor.LeadSchema.Count) : null,
            TrainingWindows = state.Int("trainingWindows"),
            TrainingSubjects = state.Int("trainingSubjects"),
            Score = score is null ? null : new ModelScore(score.String("protocol"), score.Double("accuracy", 0, 1), score.Double("macroF1", 0, 1)),
        };
    }

    public void Save(StateWriter state)
    {
        state.Write("recipe", Recipe);
        state.Write("labels", Labels);
        state.Write("level", Level);
        state.Write("trainingWindows", TrainingWindows);
        state.Write("trainingSubjects", TrainingSubjects);
        if (Score is not null)
        {
            var score = state.Child("score");
            score.Write("protocol", Score.Protocol);
            score.Write("accuracy", Score.Accuracy);
            score.Write("macroF1", Score.MacroF1);
        }

        Signal?.Save(state.Child("signal"));
        if (TableSchema is not null)
            state.Write("columns", TableSchema.Names);
        Predictor.Save(state.Child("predictor"));
        state.Write("sharpness", Sharpness);
        if (Gate is var (gate, detector))
            Catalogue.Save(state.Child("gate"), gate, detector);
        if (Smoothing is not null)
            Catalogue.Save(state.Child("smoothing"), Smoothing);
        Habits.Save(state.Child("habits"));
        Population?.Save(state.Child("population"));
        if (Person is not null)
        {
            state.Write("trainedLabels", Predictor.ClassCount);
            Person.Save(state.Child("person"));
        }
    }
}
