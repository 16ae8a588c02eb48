using System.Numerics;

namespace Harken.Kinematics;

/// <summary>
/// A Kalman filter for a gyroscope's bias, after Laidig and Seel (2023). At rest the bias is read directly. In motion, an error
/// in it makes the integrated frame drift, which shows as a steady correction of the inclination.
/// </summary>
internal sealed class GyroscopeBias
{
    /// <summary>The largest bias believed on any axis, in rad/s. Uncalibrated hobby boards reach it.</summary>
    public const float Largest = 5 * Degree;

    private const float Degree = MathF.PI / 180, LargestSurprise = 2 * Degree;

    // Deviations of the estimate: at the start, and once settled in motion and at rest. The bias wanders by the second in 100 s.
    private const float AtStart = 0.5f * Degree, InMotion = 0.1f * Degree, AtRest = 0.03f * Degree, WanderSeconds = 100;

    private readonly Vector3[] _covariance = [AtStart * AtStart * Vector3.UnitX, AtStart * AtStart * Vector3.UnitY, AtStart * AtStart * Vector3.UnitZ];
    private readonly float _wander, _motionNoise, _restNoise;

    // East, north and up in the sensor's frame, and the bias removed so far in the earth's, all delayed as gravity is by its low-pass.
    private readonly VectorFilter[] _axes;
    private readonly VectorFilter _removed;

    public GyroscopeBias(double rateHz)
    {
        _wander = (float)(InMotion * InMotion / (WanderSeconds * rateHz));
        float NoiseThatSettlesAt(float deviation) => deviation * deviation * (1 + (deviation * deviation / _wander));
        (_motionNoise, _restNoise) = (NoiseThatSettlesAt(InMotion), NoiseThatSettlesAt(AtRest));
        VectorFilter Delayed() => VectorFilter.Smoothing(OrientationFilter.GravitySeconds, rateHz);
        (_axes, _removed) = ([Delayed(), Delayed(), Delayed()], Delayed());
    }

    /// <summary>In rad/s.</summary>
    public Vector3 Value { get; private set; }

    public void Restart()
    {
        _removed.Restart();
        foreach (var axis in _axes)
            axis.Restart();
    }

    /// <summary>Moves on by one sample, at which the sensor has this orientation.</summary>
    public void Follow(Quaternion orientation)
    {
        _removed.Step(Vector3.Transform(Value, orientation));
        for (int i = 0; i < 3; i++)
        {
            _axes[i].Step(Vector3.Transform(Rotations.Axis(i), Quaternion.Conjugate(orientation)));
            if (_covariance[i][i] < AtStart * AtStart)
                _covariance[i] += _wander * Rotations.Axis(i);
        }
    }

    public void ObserveRest(Vector3 angularRate)
    {
        for (int i = 0; i < 3; i++)
            Observe(Rotations.Axis(i), angularRate[i], _restNoise);
    }

    /// <summary>Takes the rate, about east and north, at which the inclination is being corrected.</summary>
    public void ObserveCorrection(Vector2 rate)
    {
        Observe(_axes[0].Value, _removed.Value.X - rate.X, _motionNoise);
        Observe(_axes[1].Value, _removed.Value.Y - rate.Y, _motionNoise);

        // Gravity says nothing about the vertical axis. A faint pull towards zero keeps that part from wandering off.
        Observe(_axes[2].Value, 0, 1e4f * _motionNoise);
    }

    /// <summary>The update for one measurement of the bias along a direction.</summary>
    private void Observe(Vector3 direction, float measured, float noise)
    {
        var spread = (_covariance[0] * direction.X) + (_covariance[1] * direction.Y) + (_covariance[2] * direction.Z);
        var gain = spread / (Vector3.Dot(direction, spread) + noise);
        float surprise = Math.Clamp(measured - Vector3.Dot(direction, Value), -LargestSurprise, LargestSurprise);
        Value = Vector3.Clamp(Value + (gain * surprise), new Vector3(-Largest), new Vector3(Largest));
        for (int i = 0; i < 3; i++)
            _covariance[i] -= gain[i] * spread;
    }
}
