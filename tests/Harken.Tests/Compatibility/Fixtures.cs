using System.Globalization;
using Harken.Recognition;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Tests.Compatibility;

/// <summary>Reads tests/compatibility, and runs its models through the public API alone.</summary>
internal static class Fixtures
{
    public static string Folder { get; } = Path.Combine(Repository.Root, "tests", "compatibility");

    /// <summary>A time in seconds and a value for each axis of <see cref="Sensors"/>, a row a sample.</summary>
    public static string InputPath => Path.Combine(Folder, "input.csv");

    public static string ExpectedPath => Path.Combine(Folder, "expected.csv");

    public static Sensor[] Sensors { get; } =
    [
        new(SensorKind.Accelerometer, "right_thigh"), new(SensorKind.Gyroscope, "right_thigh"),
        new(SensorKind.Accelerometer, "right_shank"), new(SensorKind.Gyroscope, "right_shank"),
    ];

    public static CustomStage[] CustomStages { get; } = [new Extremes(), new NearestFirstRow()];

    public static string ModelPath(string name) => Path.Combine(Folder, "models", name + ".harken");

    public static string[] Names() =>
        [.. Directory.GetFiles(Path.Combine(Folder, "models"), "*.harken").Select(path => Path.GetFileNameWithoutExtension(path)).Order(StringComparer.Ordinal)];

    public static Recognizer Load(string name) => Recognizer.Load(ModelPath(name), CustomStages);

    public static RecordingSource Recording()
    {
        float[][] rows = Input();
        long[] times = [.. rows.Select(row => (long)Math.Round(1000 * row[0]) * 1_000_000)];
        return RecordingSource.FromBlocks(
            "input", [.. Sensors.Select((sensor, s) => new SampleBlock(sensor, times, rows.SelectMany(row => row.Skip(1 + (3 * s)).Take(3)).ToArray()))]);
    }

    /// <summary>A model of a table is given every fortieth sample as a row, with one value missing.</summary>
    public static RecognizedActivity[] Answers(Recognizer model) => model.FeatureNames.Count == 0
        ? [.. model.Predict(Recording()).OrderBy(window => window.Level, StringComparer.Ordinal).ThenBy(window => window.Start)]
        : [.. Input().Where((_, r) => r % 40 == 0).Select(row => model.PredictRow([float.NaN, .. row[2..]]))
            .Select(answer => new RecognizedActivity(0, 0, answer.Label, answer.Confidence))];

    public static ILookup<string, RecognizedActivity> Expected() => File.ReadLines(ExpectedPath).Skip(1).Select(line => line.Split(',')).ToLookup(
        cells => cells[0],
        cells => new RecognizedActivity(Clock.Nanoseconds(Number(cells[1])), Clock.Nanoseconds(Number(cells[2])), cells[4], (float)Number(cells[5]), cells[3]));

    private static float[][] Input() => [.. File.ReadLines(InputPath).Skip(1).Select(line => line.Split(',').Select(cell => (float)Number(cell)).ToArray())];

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private sealed record Extremes() : CustomFeatureSet("test.extremes")
    {
        [Option("Whether to take the largest value, or else the smallest.")]
        public bool Largest { get; init; }

        public override IReadOnlyList<string> FeatureNames(SignalLayout layout) => layout.Channels;

        public override void Extract(WindowSamples window, Span<float> features)
        {
            for (int c = 0; c < features.Length; c++)
                features[c] = Largest ? window[c].ToArray().Max() : window[c].ToArray().Min();
        }
    }

    private sealed record NearestFirstRow() : CustomLearner("test.nearest-first-row")
    {
        public override ICustomClassifier Fit(TrainingRows training) => new Rows(
            [.. training.Labels.SelectMany((_, label) => training.Features(Enumerable.Range(0, training.Count).First(r => training.Label(r) == label)).ToArray())]);

        public override ICustomClassifier Load(BinaryReader state, int featureCount, int labelCount) =>
            new Rows([.. Enumerable.Range(0, featureCount * labelCount).Select(_ => state.ReadSingle())]);

        private sealed class Rows(float[] values) : ICustomClassifier
        {
            public void Predict(ReadOnlySpan<float> features, Span<float> scores)
            {
                for (int label = 0; label < scores.Length; label++)
                    scores[label] = 1 / (1 + System.Numerics.Tensors.TensorPrimitives.Distance(features, values.AsSpan(label * features.Length, features.Length)));
            }

            public void Save(BinaryWriter state) => Array.ForEach(values, state.Write);
        }
    }
}
