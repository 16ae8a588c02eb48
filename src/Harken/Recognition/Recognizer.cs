using Harken.Data;
using Harken.Numerics;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Recognition;

/// <summary>A trained model. Immutable and thread-safe; each stream that it opens has its own state.</summary>
public sealed partial class Recognizer
{
    internal Recognizer(ModelParts parts)
    {
        Parts = parts;
        Lower = parts.Predictor.Stages.Select(stage => stage.Fitted).OfType<ILowerLevel>().FirstOrDefault()?.Lower;
        bool[]? needs = parts.Signal is { Stages.Length: 0 } ? parts.Predictor.Needs : null;
        UnusedChannels = needs is null || !needs.Contains(true) ? [] : [.. parts.Signal!.Layout.Channels.Where((_, c) => !needs[c])];
        Sensors = parts.Signal is null ? [] : [.. parts.Signal.Layout.Sensors.Where(s => s.Axes.Where((_, a) => !UnusedChannels.Contains(s.ChannelName(a))).Any())];
    }

    /// <summary>The name of the recipe it was trained with.</summary>
    public string Recipe => Parts.Recipe;

    /// <summary>The activities it knows.</summary>
    public IReadOnlyList<string> Labels => Parts.Labels;

    /// <summary>The level of annotations that its labels come from.</summary>
    public string Level => Parts.Level;

    /// <summary>The sensors that a recording must have; none if it was trained on a table of features.</summary>
    public IReadOnlyList<Sensor> Sensors { get; }

    /// <summary>Channels it was trained with but does not use, because no selected feature comes from them.</summary>
    public IReadOnlyList<string> UnusedChannels { get; }

    /// <summary>The channels it was trained with, and the rate to which it resamples.</summary>
    /// <exception cref="HarkenException">It was trained on a table of features.</exception>
    public SignalLayout Layout => Signal.Layout;

    /// <summary>The length of the windows it labels, in seconds.</summary>
    public double WindowSeconds => Signal.Length / Layout.RateHz;

    /// <summary>The time from one window to the next, in seconds.</summary>
    public double StepSeconds => Signal.Step / Layout.RateHz;

    /// <summary>The columns it needs if it was trained on a table of features; none if it was trained on recordings.</summary>
    public IReadOnlyList<string> FeatureNames => TableSchema?.Names ?? [];

    /// <summary>How it did when it was evaluated, if <c>harken train</c> recorded that.</summary>
    public ModelScore? Score => Parts.Score;

    internal ModelParts Parts { get; }

    /// <summary>The recogniser of the level below, in a two-level model.</summary>
    internal Recognizer? Lower { get; }

    /// <summary>The columns it needs if it was trained on a table of features; else null.</summary>
    internal FeatureSchema? TableSchema => Parts.TableSchema;

    /// <summary>Its stages as recipe text, with the values that tuning chose.</summary>
    public string Description => string.Join('/', (Parts.Signal?.Stages ?? []).Select(Catalogue.Describe).Append(Parts.Predictor.ToString())
        .Concat(new Stage?[] { Parts.Gate?.Stage, Parts.Smoothing }.OfType<Stage>().Select(Catalogue.Describe)));

    internal SignalInput Signal => Parts.Signal
        ?? throw new HarkenException("This model was trained on a table of features, so it labels such tables and not recordings.");

    /// <summary>Reads a model file. No code is run from it, or found by a name in it.</summary>
    /// <param name="path">The file.</param>
    /// <param name="stages">Any stages of your own that it uses. Their options are set from the file.</param>
    /// <exception cref="HarkenException">The file is missing, damaged, from a newer version of Harken, or needs a stage that is not given.</exception>
    public static Recognizer Load(string path, params IReadOnlyList<CustomStage> stages) => ModelFile.Read(path, StageType.Of(stages));

    /// <summary>Reads a model from a stream, which is left open.</summary>
    /// <param name="stream">The bytes of a model file.</param>
    /// <param name="stages">Any stages of your own that it uses. Their options are set from the file.</param>
    /// <exception cref="HarkenException">The model is damaged, from a newer version of Harken, or needs a stage that is not given.</exception>
    public static Recognizer Load(Stream stream, params IReadOnlyList<CustomStage> stages) => ModelFile.Read(stream, "The model", StageType.Of(stages));

    /// <summary>Writes the model file. If that fails, any earlier file of the name is left as it was.</summary>
    public void Save(string path) => AtomicFile.Write(path, Save);

    /// <summary>Writes the model to a stream, which is left open.</summary>
    public void Save(Stream stream) => ModelFile.Write(this, stream);

    /// <summary>The same model with a record of how it scored.</summary>
    internal Recognizer WithScore(ModelScore score) => new(Parts with { Score = score });

    /// <summary>The same model with its labels smoothed over time by a hidden Markov model, or not.</summary>
    public Recognizer WithSmoothing(bool smooth = true) => new(Parts with { Smoothing = smooth ? Parts.Smoothing ?? new HmmSmoothing() : null });

    /// <summary>Starts a live stream.</summary>
    /// <param name="sensors">The sensors whose samples will be pushed, at any rate; by default the model's own <see cref="Sensors"/>.</param>
    /// <exception cref="HarkenException">A sensor that the model needs is not among them.</exception>
    public RecognitionStream OpenStream(IReadOnlyList<Sensor>? sensors = null) =>
        new(this, sensors ?? Sensors, "The stream", live: true) { TakesOnlyModelSensors = sensors is null };

    /// <summary>Labels each window of a recording as it is read, so memory does not grow with its length.</summary>
    /// <seealso cref="Bouts.Merge"/>
    public IEnumerable<RecognizedActivity> Predict(RecordingSource recording) => Predict(recording, null);

    /// <summary>Labels one row, for a model that was trained on a table of features.</summary>
    /// <param name="features">A value for each of <see cref="FeatureNames"/>; NaN is a missing one.</param>
    /// <exception cref="HarkenException">It was trained on recordings.</exception>
    public (string Label, float Confidence) PredictRow(ReadOnlySpan<float> features)
    {
        if (TableSchema is not null && features.Length != TableSchema.Count)
            throw new ArgumentException($"The model takes {TableSchema.Count} features, not {features.Length}.", nameof(features));
        float[] row = [.. features.ToArray().Select(value => float.IsFinite(value) ? value : float.NaN)];
        var answer = Predict(new Matrix(row, 1, row.Length), new FeatureSchema(FeatureNames))[0];
        return (answer.Label, answer.Confidence);
    }

    /// <summary>As the public overload, showing each window with its samples to <paramref name="observer"/>.</summary>
    internal IEnumerable<RecognizedActivity> Predict(RecordingSource recording, WindowObserver? observer)
    {
        ArgumentNullException.ThrowIfNull(recording);
        var stream = new RecognitionStream(this, [.. recording.Tracks.Select(track => track.Sensor)], recording.Name, live: false) { Observer = observer };
        return stream.Read(recording);
    }

    /// <summary>Labels rows of a feature table, found by their columns' names. Each row's start is its number.</summary>
    internal RecognizedActivity[] Predict(Matrix rows, FeatureSchema schema)
    {
        var features = InTrainedOrder(rows, schema);
        var (probabilities, novelty) = (new Matrix(rows.Rows, Labels.Count), new float[rows.Rows]);
        Workers.ForChunks(rows.Rows, Batch.UsualSize, (first, count) =>
            Classify(new Batch(features.SliceRows(first, count)), probabilities.SliceRows(first, count), novelty.AsSpan(first, count)));
        return [.. Enumerable.Range(0, rows.Rows).Select(r => Describe(r, r + 1, Decide(probabilities[r], novelty[r])))];
    }

    /// <summary>Writes each label's calibrated probability for each window, on the caller's thread.</summary>
    internal void Probabilities(ReadOnlySpan<Window> windows, Matrix probabilities) => Classify(new Batch(windows), probabilities, default);

    /// <summary>The probabilities and novelty of the given rows, using all workers.</summary>
    internal (Matrix Probabilities, float[] Novelty) Classify(Material data, int[] rows)
    {
        var (probabilities, novelty) = (new Matrix(rows.Length, Labels.Count), new float[rows.Length]);
        data.ForBatches(rows, (first, batch) => Classify(batch, probabilities.SliceRows(first, batch.Count), novelty.AsSpan(first, batch.Count)));
        return (probabilities, novelty);
    }

    /// <summary>Writes calibrated probabilities and, unless it is empty, novelty: above 0 is unknown, and with no gate all is 0.</summary>
    internal void Classify(Batch batch, Matrix probabilities, Span<float> novelty)
    {
        var (detector, person) = (novelty.IsEmpty ? null : Parts.Gate?.Detector, Parts.Person);
        using var leadScratch = Matrix.Rent(detector is null && person is null ? 0 : batch.Count, Parts.Predictor.LeadSchema.Count, out var lead);
        using var trainedScratch = Matrix.Rent(person is null ? 0 : batch.Count, Parts.Predictor.ClassCount, out var trained);
        PredictAsTrained(batch, person is null ? probabilities : trained, lead);
        novelty.Clear();
        detector?.Score(lead, person is null ? probabilities : trained, novelty);
        if (person is null)
            return;

        using var whitenedScratch = Matrix.Rent(lead.Rows, lead.Columns, out var whitened);
        Parts.Population!.Gaussian.Whiten(lead, whitened);
        for (int r = 0; r < batch.Count; r++)
        {
            person.Combine(Parts.Population, whitened[r], trained[r], probabilities[r]);
            if (detector is not null)
                novelty[r] = person.Novelty(whitened[r], Statistics.ArgMax(probabilities[r]), novelty[r]);
        }
    }

    /// <summary>The calibrated probabilities before any adaptation, and the features at the first learner if there is room for them.</summary>
    internal void PredictAsTrained(Batch batch, Matrix probabilities, Matrix lead)
    {
        Parts.Predictor.Predict(batch, probabilities, lead);
        for (int r = 0; r < probabilities.Rows; r++)
            Calibration.Apply(probabilities[r], Parts.Sharpness);
    }

    /// <summary>A window's label and confidence, taken alone.</summary>
    internal Decision Decide(ReadOnlySpan<float> probabilities, float novelty)
    {
        int best = Statistics.ArgMax(probabilities);
        return novelty > 0 ? new Decision(Labels.Count, Decision.UnknownShare(novelty)) : new Decision(best, probabilities[best]);
    }

    internal RecognizedActivity Describe(long start, long end, Decision decision) =>
        new(start, end, decision.Label < Labels.Count ? Labels[decision.Label] : RecognizedActivity.Unknown, decision.Confidence, Level);

    /// <summary>The fitted stages of a type, such as a network whose values are to be shown.</summary>
    internal IEnumerable<T> Fitted<T>() => Parts.Predictor.Stages.Select(stage => stage.Fitted).Append(Parts.Gate?.Detector).OfType<T>();

    private Matrix InTrainedOrder(Matrix rows, FeatureSchema schema)
    {
        var wanted = TableSchema ?? throw new HarkenException("This model was trained on recordings, so it cannot label a table of features.");
        var offered = schema.Names.Index().DistinctBy(column => Names.Fold(column.Item)).ToDictionary(column => Names.Fold(column.Item), column => column.Index);
        string[] missing = [.. wanted.Names.Where(name => !offered.ContainsKey(Names.Fold(name)))];
        if (missing.Length > 0)
            throw new HarkenException($"The table lacks features that the model needs: {Names.List(missing, 6)}.");
        return schema.Names.SequenceEqual(wanted.Names) ? rows : rows.TakeColumns([.. wanted.Names.Select(name => offered[Names.Fold(name)])]);
    }
}

/// <summary>A label's number, one past the last meaning unknown, and the confidence in it.</summary>
internal readonly record struct Decision(int Label, float Confidence)
{
    /// <summary>Maps a gate's novelty into 0 to 1, with the threshold at a half.</summary>
    public static float UnknownShare(float novelty) => 1 / (1 + MathF.Exp(-2 * novelty));
}
