using System.Text.Json;
using Harken.Recognition;
using Harken.Server.Protocols;
using Harken.Server.Replay;
using Harken.Server.Streams;
using Harken.Signals;
using Harken.Simulation;

namespace Harken.Server.Tests;

/// <summary>A small model, and a simulated person who wears a phone that sends a message a second.</summary>
internal static class Scene
{
    public static readonly DateTimeOffset Start = new(2024, 5, 1, 12, 0, 0, TimeSpan.Zero);

    private static readonly Lazy<Recognizer> Trained = new(() => Train("stats18/standardize/lda"));
    private static readonly Lazy<Recognizer> TrainedWithGate = new(() => Train("stats18/standardize/lda/mahalanobis-gate", third: "standing"));

    /// <summary>Knows walking, running and sitting from the accelerometer and the gyroscope.</summary>
    public static Recognizer Model => Trained.Value;

    /// <summary>Has never seen running, and calls it unknown.</summary>
    public static Recognizer GatedModel => TrainedWithGate.Value;

    public static RecordingSource Day { get; } = Perform(("walking", 40), ("sitting", 25), ("running", 20));

    public static List<SampleBatch> Messages { get; } = Cut(Day);

    /// <summary>What <c>predict</c> gives for the day.</summary>
    public static List<TimelineEntry> Expected => Entries(Model.Predict(Day));

    public static CancellationToken Cancel => TestContext.Current.CancellationToken;

    public static Recognizer Train(string recipe, string third = "running") =>
        Recipe.Parse(recipe).Fit(new Simulator().Dataset(8, ["walking", "sitting", third], 20) with { Windowing = Windowing.Sliding(2) });

    public static RecordingSource Perform(params (string Activity, double Seconds)[] plan) => new Simulator { Start = Start }.Perform(2, plan);

    public static List<SampleBatch> Cut(RecordingSource source, double seconds = 1) => [.. MessageCutter.Cut(source, seconds, "s", null)];

    public static List<TimelineEntry> Entries(IEnumerable<RecognizedActivity> activities) => [.. activities.Select(TimelineEntry.Of)];

    public static double Seconds(string time) => (DateTimeOffset.Parse(time, System.Globalization.CultureInfo.InvariantCulture) - Start).TotalSeconds;

    /// <summary>The same times and labels, and confidences that differ by no more than rounding.</summary>
    public static void AssertSame(IReadOnlyList<TimelineEntry> expected, IReadOnlyList<TimelineEntry> actual)
    {
        Assert.NotEmpty(expected);
        Assert.Equal(expected.Select(entry => entry with { Confidence = 0 }), actual.Select(entry => entry with { Confidence = 0 }));
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First.Confidence, pair.Second.Confidence, 2e-3));
    }

    /// <summary>A batch as Sensor Logger would push it, with gravity apart; iPhones negate both parts.</summary>
    public static string AsSensorLogger(SampleBatch batch, string device, float sign = 1)
    {
        static object Reading(string name, long time, float x, float y, float z) => new { name, time, values = new { z, y, x } };
        List<object> payload = [];
        foreach (var block in batch.Blocks)
        {
            for (int i = 0; i < block.Count; i++)
            {
                (long time, float[] v) = (block.Times.Span[i], block.Slice(i, 1).Values.ToArray());
                payload.AddRange(block.Sensor.Kind == SensorKind.Gyroscope
                    ? [Reading("gyroscope", time, v[0], v[1], v[2])]
                    : [Reading("accelerometer", time, sign * v[0], sign * (v[1] - 8), sign * v[2]), Reading("gravity", time, 0, sign * 8, 0)]);
            }
        }

        return JsonSerializer.Serialize(new { messageId = batch.Sequence, sessionId = batch.Session, deviceId = device, payload });
    }

    /// <summary>Asks until the answer is as wanted, and fails after a minute.</summary>
    public static async Task<T> Eventually<T>(Func<Task<T>> ask, Func<T, bool> wanted)
    {
        for (var clock = System.Diagnostics.Stopwatch.StartNew(); ; await Task.Delay(100, Cancel))
        {
            var answer = await ask();
            if (wanted(answer))
                return answer;
            Assert.True(clock.Elapsed < TimeSpan.FromMinutes(1), $"Still {JsonSerializer.Serialize(answer)}");
        }
    }
}
