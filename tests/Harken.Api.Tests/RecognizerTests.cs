using Harken.Data;
using Harken.IO;
using Harken.Recognition;
using Harken.Signals;
using Harken.Simulation;

namespace Harken.Api.Tests;

public class RecognizerTests
{
    private static readonly Simulator Simulator = new() { RateHz = 25, Sensors = [SensorKind.Accelerometer] };
    private static readonly Recognizer Model = Recipe.Parse("time-domain/lda").Fit(Simulator.Dataset(3, ["walking", "sitting"], 10));

    [Fact]
    public void Samples_pushed_one_by_one_give_what_the_recording_does()
    {
        var day = Simulator.Day(minutes: 0.5, activities: ["walking", "sitting"]);
        var stream = Model.OpenStream();
        List<RecognizedActivity> live = [];

        foreach (var block in day.ReadBlocks())
        {
            for (int i = 0; i < block.Count; i++)
                live.AddRange(stream.Push(block.Sensor, block.Times.Span[i], block.Slice(i, 1).Values.Span));
        }

        live.AddRange(stream.Flush());
        Assert.NotEmpty(live);
        Assert.Equal(Model.Predict(day), live);
    }

    [Fact]
    public void A_sample_that_the_stream_could_never_use_is_refused()
    {
        var stream = Model.OpenStream();

        Assert.Contains("reads pocket_acc, not acc", Assert.Throws<ArgumentException>(() => stream.Push(new Sensor(SensorKind.Accelerometer), 0, 0, 0, 9.8f)).Message);
        Assert.Contains("need 3 values, not 2", Assert.Throws<ArgumentException>(() => stream.Push(Model.Sensors[0], 0, 0, 9.8f)).Message);
    }

    [Fact]
    public void A_model_of_a_table_labels_rows_with_or_without_missing_values()
    {
        using var folder = new TempFolder();
        var rows = Enumerable.Range(0, 40).Select(r => $"{(r % 2 * 10) + (r % 3)},{(r % 2 * 10) + (r % 5)},{(r % 2 == 0 ? "low" : "high")}");
        var model = Recipe.Parse("lda").Fit(Dataset.Open(folder.Write("table.csv", string.Join('\n', ["width,height,label", .. rows]))));

        Assert.Equal(["width", "height"], model.FeatureNames);
        Assert.Equal(["low", "high", "high"], [model.PredictRow([1, 2]).Label, model.PredictRow([11, 12]).Label, model.PredictRow([float.NaN, 30]).Label]);
        Assert.Throws<ArgumentException>(() => model.PredictRow([1]));
        Assert.Contains("trained on recordings", Assert.Throws<HarkenException>(() => Model.PredictRow([1])).Message);
    }

    [Fact]
    public void A_moment_survives_the_way_to_nanoseconds_and_back()
    {
        var moment = new DateTimeOffset(2025, 3, 1, 12, 30, 0, 250, TimeSpan.FromHours(2));

        Assert.Equal(1_740_825_000_250_000_000, Clock.Nanoseconds(moment));
        Assert.True(moment.EqualsExact(Clock.In(moment.Offset).ToDateTime(Clock.Nanoseconds(moment))));
    }
}
