using Harken.Features;
using Harken.Numerics;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Tests.Features;

public class MovementFeatureTests
{
    private static readonly SignalLayout Elbow = new([new Sensor(SensorKind.JointAngle, "right_elbow", ["flexion"])], 20);
    private static readonly System.Text.Json.JsonElement Reference = Repository.Reference("movement");

    /// <summary>A second of flexion by 100°, two held, and half a second of extension.</summary>
    private static readonly float[] Curl = [.. Enumerable.Range(0, 70).Select(i => Math.Min(Math.Min(5f * i, 100), 10f * (70 - i)))];

    private static Dictionary<string, float> Extract(StatelessFeatureSet set, float[] signal, SignalLayout? layout = null)
    {
        var extractor = set.Create(layout ?? Elbow);
        return extractor.Schema.Names.Zip(extractor.ExtractAll([new Window(new Matrix(signal, 1, signal.Length))])[0].ToArray()).ToDictionary();
    }

    private static void AssertMatches(string name, StatelessFeatureSet set, double tolerance) =>
        Toy.AssertClose(Reference.Floats(name), [.. Extract(set, Reference.Floats("angle")).Values], tolerance);

    [Fact]
    public void As_printed_it_counts_what_a_full_warping_table_does() => AssertMatches("printed", new HighLevelFeatures { Printed = true, Seconds = 0.35 }, 0);

    [Fact]
    public void Centred_shares_match_a_full_warping_table() => AssertMatches("centred", new HighLevelFeatures(), 0);

    [Fact]
    public void Time_domain_features_match_NumPy() => AssertMatches("time", new TimeDomainFeatures(), 1e-5);

    [Fact]
    public void Band_powers_match_SciPy() => AssertMatches("bands", new BandPowerFeatures(), 1e-4);

    [Theory]
    [InlineData(60)]
    [InlineData(333)]
    public void A_sine_puts_half_its_squared_amplitude_in_its_band(int samples) => Toy.AssertClose(
        [0, 50, 0], [.. Extract(new BandPowerFeatures(), [.. Enumerable.Range(0, samples).Select(i => 60 + (10 * float.SinPi(6f * i / 20)))]).Values], 0.03);

    [Fact]
    public void A_joint_held_bent_is_held_unless_the_algorithm_is_as_printed()
    {
        float[] bent = [.. Enumerable.Repeat(60.1f, 20)];

        Assert.All(Extract(new HighLevelFeatures(), bent), feature => Assert.Equal(feature.Key.Contains("held") ? 1 : 0, feature.Value));
        Assert.Equal(0, Extract(new HighLevelFeatures { Printed = true }, bent)["right_elbow.flexion_held@15"]);
    }

    [Fact]
    public void Durations_and_order_tell_how_a_curl_was_done()
    {
        var features = Extract(new HighLevelFeatures { Magnitude = "15", Durations = true, Order = true }, Curl);

        Assert.Equal(4 / 14f, features["right_elbow.flexion"], 1e-6f);
        Assert.Equal((1, 2, 0.5f), (features["right_elbow.flexion.seconds"], features["right_elbow.flexion_held.seconds"], features["right_elbow.extension.seconds"]));
        Assert.Equal(
            ["right_elbow.flexion.then_flexion_held", "right_elbow.flexion_held.then_extension"],
            features.Where(feature => feature.Key.Contains("then") && feature.Value > 0).Select(feature => feature.Key));
        Assert.Equal((2 / 14f) - 0.5f, features["right_elbow.flexion.when"], 1e-6f);
    }

    [Fact]
    public void An_accelerometer_is_measured_by_the_tilt_that_would_change_it_as_much()
    {
        var layout = new SignalLayout([new Sensor(SensorKind.Accelerometer, "", ["x"])], 20);

        var features = Extract(new HighLevelFeatures(), [.. Curl.Select(degrees => 9.81f * float.DegreesToRadians(degrees))], layout);

        Assert.Equal("acc_x.rise@15", features.Keys.First());
        Assert.Equal(Extract(new HighLevelFeatures(), Curl).Values, features.Values);
    }

    [Fact]
    public void A_magnitude_of_the_other_mode_is_refused() =>
        Assert.Contains("full, half", Assert.Throws<UsageException>(new HighLevelFeatures { Mode = TemplateMode.Dynamic, Magnitude = "15" }.Validate).Message);

    [Fact]
    public void A_summary_finds_each_stroke_and_the_range_of_motion()
    {
        var summary = new MovementSummary(Elbow);
        foreach (float degrees in Curl)
            summary.Add([degrees]);
        summary.Break();

        var angle = summary.Angles[0];
        Assert.Equal(100, angle.Range);
        Assert.Equal([(0, 1, 95), (3, 0.5, -90)], angle.First.Select(stroke => (stroke.Start, Math.Round(stroke.Seconds, 3), stroke.Degrees)));
    }
}
