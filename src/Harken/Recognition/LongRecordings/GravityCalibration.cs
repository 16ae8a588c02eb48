using System.Numerics;
using Harken.Signals;

namespace Harken.Recognition;

/// <summary>A gain and an offset for each axis, which make a resting accelerometer read 1 g in every posture.</summary>
/// <param name="Gain">Multiplies a reading.</param>
/// <param name="Offset">Is then added, in m/s².</param>
/// <param name="ErrorBefore">The mean distance of resting readings from 1 g, in g.</param>
/// <param name="ErrorAfter">The same once they are corrected.</param>
internal sealed record GravityCalibration(Vector3 Gain, Vector3 Offset, double ErrorBefore, double ErrorAfter)
{
    /// <summary>Each axis must have read this much, in g, with either sign; else its gain and offset cannot be told apart.</summary>
    private const float Coverage = 0.3f;

    private const double LargestError = 0.01;
    private const int FewestPostures = 12, MostRounds = 1000;

    /// <summary>
    /// The iterative closest-point fit of van Hees et al. (2014), without their temperature term. Null if the postures do not
    /// cover the sphere, or if no gain and offset bring them within 10 mg of it.
    /// </summary>
    /// <param name="postures">Mean accelerations at rest, in m/s².</param>
    public static GravityCalibration? Fit(IEnumerable<Vector3> postures)
    {
        Vector3[] points = [.. postures.Select(posture => posture / Sensor.StandardGravity)];
        if (points.Length < FewestPostures
            || !Vector3.LessThanAll(points.Aggregate(Vector3.Min), new Vector3(-Coverage))
            || !Vector3.GreaterThanAll(points.Aggregate(Vector3.Max), new Vector3(Coverage)))
        {
            return null;
        }

        Vector3 gain = Vector3.One, offset = Vector3.Zero;
        for (int round = 0; round < MostRounds; round++)
        {
            var (slope, intercept) = RegressOntoSphere(points, gain, offset);
            (gain, offset) = (gain * slope, (offset * slope) + intercept);
            if ((slope - Vector3.One).Length() + intercept.Length() < 1e-6f)
                break;
        }

        double Error(Vector3 scale, Vector3 shift) => points.Average(point => Math.Abs(((point * scale) + shift).Length() - 1));
        var fitted = new GravityCalibration(gain, offset * Sensor.StandardGravity, Error(Vector3.One, Vector3.Zero), Error(gain, offset));

        // Shrinking all points onto one spot of the sphere would also fit, so the gains must stay believable.
        return fitted.ErrorAfter < Math.Min(LargestError, fitted.ErrorBefore) && Vector3.LessThanAll(Vector3.Abs(gain - Vector3.One), new Vector3(0.25f))
            ? fitted
            : null;
    }

    /// <summary>Dropped samples stay as they are, so that they are still known as such.</summary>
    public void Apply(ReadOnlySpan<Vector3> samples, Span<Vector3> corrected)
    {
        for (int i = 0; i < samples.Length; i++)
            corrected[i] = samples[i] == Vector3.Zero ? Vector3.Zero : (samples[i] * Gain) + Offset;
    }

    /// <summary>Weighted least squares, axis by axis, from each point to its nearest on the sphere. Far points weigh less.</summary>
    private static (Vector3 Slope, Vector3 Intercept) RegressOntoSphere(Vector3[] points, Vector3 gain, Vector3 offset)
    {
        // The residual is regressed, not the target, so that rounding does not hide the last small steps.
        Vector3 x = default, y = default, xx = default, xy = default;
        float total = 0;
        foreach (var raw in points)
        {
            var point = (raw * gain) + offset;
            var residual = Vector3.Normalize(point) - point;
            float weight = Math.Min(100, 1 / residual.Length());
            (total, x, y) = (total + weight, x + (weight * point), y + (weight * residual));
            (xx, xy) = (xx + (weight * point * point), xy + (weight * point * residual));
        }

        var slope = (xy - (x * y / total)) / (xx - (x * x / total));
        return (Vector3.One + slope, (y - (slope * x)) / total);
    }
}
