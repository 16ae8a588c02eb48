using System.Numerics;
using Harken.Kinematics;

namespace Harken.Tests.Kinematics;

public class OrientationFilterTests
{
    private const int Rate = 100;

    private static readonly Vector3 Gravity = new(0, 0, 9.81f), Field = new(0, 20, -44);
    private static readonly Quaternion Askew = Joint.Cardan(new Vector3(130, -40, 75));

    private static float Degrees(Quaternion a, Quaternion b) => float.RadiansToDegrees(Rotations.ToVector(a * Quaternion.Conjugate(b)).Length());

    private static Vector3 Tumble(double t) => new((float)Math.Sin(1.1 * t), (float)Math.Cos(0.7 * t), (float)Math.Sin(0.43 * t));

    /// <summary>Turns a perfect sensor, and returns the filter's error at each sample.</summary>
    private static float[] Errors(OrientationFilter filter, double seconds, Func<double, Vector3> rate, Func<double, Vector3>? field = null, Vector3 bias = default)
    {
        var truth = Askew;
        return [.. Enumerable.Range(0, (int)(seconds * Rate)).Select(i =>
        {
            double time = i / (double)Rate;
            truth = Quaternion.Normalize(truth * Rotations.FromVector(rate(time) / Rate));
            var toSensor = Quaternion.Conjugate(truth);
            return Degrees(filter.Update(Vector3.Transform(Gravity, toSensor), rate(time) + bias, Vector3.Transform(field?.Invoke(time) ?? Field, toSensor)), truth);
        })];
    }

    [Fact]
    public void A_sensor_at_rest_is_right_from_its_first_sample() => Assert.InRange(Errors(new(Rate), 5, _ => default).Max(), 0, 0.01);

    [Fact]
    public void Upside_down_is_no_special_case() =>
        Assert.Equal(-1, Vector3.Transform(Vector3.UnitZ, new OrientationFilter(Rate).Update(-Gravity, default)).Z, 1e-6f);

    [Theory]
    [InlineData(0.5f)]
    [InlineData(4)]
    public void Bias_is_found_at_rest(float degreesPerSecond)
    {
        var (filter, bias) = (new OrientationFilter(Rate), float.DegreesToRadians(degreesPerSecond) * new Vector3(1, -1, 0.5f));

        Assert.InRange(Errors(filter, 60, _ => default, bias: bias)[^1], 0, 0.3);
        Assert.InRange(Vector3.Distance(bias, filter.Bias), 0, 0.01 * bias.Length());
    }

    [Fact]
    public void Bias_is_found_with_no_rest()
    {
        var (filter, bias) = (new OrientationFilter(Rate), new Vector3(0.01f, -0.015f, 0.008f));

        Errors(filter, 300, Tumble, bias: bias);

        Assert.InRange(Vector3.Distance(bias, filter.Bias), 0, 0.15 * bias.Length());
    }

    [Fact]
    public void A_slow_even_turn_is_not_taken_for_bias()
    {
        var aboutUp = Vector3.Transform(Vector3.UnitZ, Quaternion.Conjugate(Askew));
        var aboutEast = Vector3.Transform(Vector3.UnitX, Quaternion.Conjugate(Askew));

        Assert.InRange(Errors(new(Rate), 30, _ => 0.07f * aboutUp).Max(), 0, 0.2);
        Assert.InRange(Errors(new(Rate), 30, _ => 0.025f * aboutEast).Max(), 0, 0.2);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_passing_magnet_is_ignored(bool moving)
    {
        var filter = new OrientationFilter(Rate);

        float[] errors = Errors(filter, 30, t => moving ? Tumble(t) : default, t => t > 15 ? Field + new Vector3(35, 0, 0) : Field);

        Assert.True(filter.IsFieldDisturbed);
        Assert.InRange(errors.Max(), 0, 1);
    }

    [Fact]
    public void A_start_beside_a_magnet_is_corrected_by_moving_away() =>
        Assert.InRange(Errors(new(Rate), 20, t => t > 5 ? Tumble(t) : default, t => t < 5 ? Field + new Vector3(35, 0, 0) : Field)[^1], 0, 1);

    [Fact]
    public void Damaged_readings_are_skipped_and_a_restart_finds_the_new_orientation()
    {
        var filter = new OrientationFilter(Rate);
        Errors(filter, 10, Tumble);
        var before = filter.Orientation;

        Assert.InRange(Degrees(before, filter.Update(new(float.NaN), new(float.PositiveInfinity), new(float.NaN))), 0, 1e-3);
        filter.Restart();
        Assert.InRange(Errors(filter, 1, _ => default).Max(), 0, 0.1);
    }
}
