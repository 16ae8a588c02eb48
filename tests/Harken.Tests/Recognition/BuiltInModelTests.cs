using System.Numerics;
using Harken.Numerics;
using Harken.Recognition;
using Harken.Signals;
using Harken.Simulation;

namespace Harken.Tests.Recognition;

public sealed class BuiltInModelTests
{
    [Fact]
    public void It_is_small_needs_one_accelerometer_and_was_trained_with_the_everyday_recipe()
    {
        using var file = new MemoryStream();
        Recognizer.BuiltIn.Save(file);
        var recipe = Recipe.Parse("everyday");

        Assert.InRange(file.Length, 1, 2_000_000);
        Assert.Equal([new Sensor(SensorKind.Accelerometer)], Recognizer.BuiltIn.Sensors);
        Assert.Equal(["cycling", "running", "stairs", "still", "walking"], Recognizer.BuiltIn.Labels);
        Assert.Equal(recipe.Gate, Recognizer.BuiltIn.Parts.Gate?.Stage);
        Assert.Equal(recipe.Plan.Steps[^1][0], Recognizer.BuiltIn.Parts.Predictor.Stages.Last().Stage);
    }

    [Theory]
    [InlineData("pocket", 100)]
    [InlineData("waist", 50)]
    [InlineData("chest", 20)]
    public void A_simulated_person_at_rest_is_still_at_any_rate(string placement, double rateHz) => Assert.All(
        Recognizer.BuiltIn.Predict(new Simulator { Placements = [placement], RateHz = rateHz }.Perform(1, [("sitting", 40)])).Skip(3),
        window => Assert.Equal("still", window.Label));

    [Fact]
    public void A_device_that_reads_the_same_all_the_time_is_still() => Assert.Equal(["still"], Labels(_ => new Vector3(0, 0, 9.81f)).Distinct());

    [Fact]
    public void A_device_on_a_spinning_wheel_is_unknown() =>
        Assert.Equal([RecognizedActivity.Unknown], Labels(t => new Vector3(40 + (9.81f * MathF.Cos(20 * t)), 9.81f * MathF.Sin(20 * t), 0)).Distinct());

    [Fact]
    public void Turning_the_device_changes_no_answer()
    {
        var day = new Simulator { Sensors = [SensorKind.Accelerometer] }.Day(minutes: 3);
        var turn = Quaternion.CreateFromYawPitchRoll(2, -1, 0.5f);
        float[] Turned(float[] axes)
        {
            Vector3.Transform(new Vector3(axes), turn).CopyTo(axes);
            return axes;
        }

        var turned = day with
        {
            ReadBlocks = () => day.ReadBlocks()
            .Select(block => block with { Values = block.Values.ToArray().Chunk(3).SelectMany(Turned).ToArray() })
        };
        string[] labels = [.. Recognizer.BuiltIn.Predict(day).Select(window => window.Label)];

        Assert.True(labels.Distinct().Count() >= 3);
        Assert.Equal(labels, Recognizer.BuiltIn.Predict(turned).Select(window => window.Label));
    }

    private static IEnumerable<string> Labels(Func<float, Vector3> at)
    {
        var samples = new Matrix(3, 1000);
        for (int i = 0; i < samples.Columns; i++)
            (samples[0, i], samples[1, i], samples[2, i]) = (at(i / 50f).X, at(i / 50f).Y, at(i / 50f).Z);
        var recording = Recording.FromSamples("test", new SignalLayout([new Sensor(SensorKind.Accelerometer)], 50), samples);
        return Recognizer.BuiltIn.Predict(recording.AsSource()).Select(window => window.Label);
    }
}
