using System.Numerics;
using Harken.Data;
using Harken.Features;
using Harken.Numerics;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Tests.Features;

public sealed class OrientationFreeTests
{
    private static readonly SignalLayout Phone = new([new Sensor(SensorKind.Accelerometer), new Sensor(SensorKind.Gyroscope)], 20);

    [Fact]
    public void Turning_the_device_changes_no_feature()
    {
        var turned = Augmented(new Augment { Copies = 30, Rotation = 180 }, Phone, Steps());
        var features = new OrientationFreeFeatures().Create(Phone).ExtractAll(turned);

        Assert.Contains(turned, window => window[2][0] < -5);
        for (int r = 1; r < features.Rows; r++)
            Toy.AssertClose(features[0], features[r], 2e-3);
    }

    [Fact]
    public void A_steady_bounce_has_the_size_and_rhythm_of_its_sine()
    {
        var extractor = new OrientationFreeFeatures().Create(Phone);
        var row = extractor.ExtractAll([Steps(noise: 0)]);
        float Feature(string name) => row[0, extractor.Schema.Names.ToList().IndexOf(name)];

        Assert.Equal(Math.Log(3 / Math.Sqrt(2)), Feature("acc_vertical_log_std"), 1e-3);
        Assert.Equal(Math.Log(1 / Math.Sqrt(2)), Feature("acc_forward_log_std"), 1e-2);
        Assert.Equal(Math.Log(0.05), Feature("acc_lateral_log_std"), 1e-3);
        Assert.Equal(Math.Log(2.5), Feature("acc_vertical_kurtosis"), 1e-2);
        Assert.Equal(1, Feature("acc_vertical_regularity"), 1e-2);
        Assert.Equal(-1, Feature("acc_vertical_autocorr250ms"), 1e-2);
        Assert.True(Feature("acc_vertical_with_forward_before100ms") > 0.7);
    }

    [Fact]
    public void Data_with_no_accelerometer_are_refused() => Assert.Contains(
        "needs an accelerometer",
        Assert.Throws<HarkenException>(() => new OrientationFreeFeatures().Create(new SignalLayout([new Sensor(SensorKind.Gyroscope)], 20))).Message,
        StringComparison.Ordinal);

    [Fact]
    public void Turns_stay_within_the_limit_and_a_full_turn_points_every_way()
    {
        float[] Heights(double limit) =>
            [.. Augmented(new Augment { Copies = 100, Rotation = limit }, Phone, Steps(noise: 0)).Select(w => w[2].ToArray().Average() / 9.81f)];

        Assert.InRange(Heights(30).Min(), Math.Cos(Math.PI / 6) - 1e-4, Math.Cos(Math.PI / 9));
        Assert.InRange(Heights(180).Average(), -0.2, 0.2);
    }

    [Fact]
    public void A_turned_orientation_still_takes_gravity_upwards()
    {
        var layout = new SignalLayout([new Sensor(SensorKind.Accelerometer), new Sensor(SensorKind.Orientation)], 20);
        foreach (var w in Augmented(new Augment { Rotation = 180, Sway = 20 }, layout, new Window(new Matrix([0, 0, 1, 1, 0, 0, 0], 7, 1))))
        {
            var world = Vector3.Transform(new Vector3(w[0][0], w[1][0], w[2][0]), new Quaternion(w[4][0], w[5][0], w[6][0], w[3][0]));
            Assert.InRange(Vector3.Distance(Vector3.UnitZ, world), 0, 1e-5);
        }
    }

    [Fact]
    public void Pace_and_vigour_change_the_steps_but_not_gravity()
    {
        var copies = Augmented(new Augment { Copies = 50, Rotation = 0, Pace = 0.25, Vigour = 0.5 }, Phone, Steps(noise: 0)).Select(w => w[2].ToArray()).ToArray();
        double[] hertz = [.. copies.Select(z => z.Skip(1).Zip(z).Count(pair => pair.First > 9 != pair.Second > 9) * 10.0 / z.Length)];

        Assert.InRange(hertz.Min(), 1.5, 1.8);
        Assert.InRange(hertz.Max(), 2.25, 2.6);
        Assert.True(copies.Max(z => z.Max() - z.Min()) > 1.5 * copies.Min(z => z.Max() - z.Min()));
        Assert.All(copies, z => Assert.Equal(9.81, z.Average(), 0.12));
    }

    private static Window[] Augmented(Augment stage, SignalLayout layout, Window window) =>
        stage.Fit(new WindowSet(layout, [window], Targets.FromNames(["walking"])), new FitContext()).Training.Windows;

    /// <summary>Five seconds of two steps a second along x, with z up.</summary>
    private static Window Steps(float noise = 0.3f)
    {
        var samples = Toy.Normal(6, 100);
        foreach (ref float value in samples.Span)
            value *= noise;
        for (int i = 0; i < samples.Columns; i++)
        {
            samples[0, i] += MathF.Cos(MathF.Tau * i / 10);
            samples[2, i] += 9.81f + (3 * MathF.Sin(MathF.Tau * i / 10));
        }

        return new Window(samples);
    }
}
