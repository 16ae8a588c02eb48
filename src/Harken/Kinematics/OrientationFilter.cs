using System.Numerics;

namespace Harken.Kinematics;

/// <summary>
/// Follows the orientation of one inertial sensor, sample by sample. It estimates the gyroscope's bias and ignores a
/// disturbed magnetic field. Each stream needs its own; it is not thread-safe and allocates nothing once made.
/// </summary>
/// <remarks>
/// The method and its time constants are those of Laidig and Seel (2023). The gyroscope is integrated into a frame that
/// drifts only slowly. In that frame the accelerations of movement average out, so a low-pass leaves gravity, which gives
/// the inclination. The magnetometer turns the result about the vertical only, so it can never spoil the inclination.
/// </remarks>
public sealed class OrientationFilter
{
    internal const double GravitySeconds = 3;

    private readonly float _step;
    private readonly VectorFilter _gravity;
    private readonly RestDetector _rest;
    private readonly GyroscopeBias _bias;
    private readonly Compass _compass;
    private Quaternion _integrated = Quaternion.Identity, _levelling = Quaternion.Identity;
    private bool _started;

    /// <summary>Starts a filter for evenly spaced samples.</summary>
    public OrientationFilter(double rateHz)
    {
        if (!(rateHz is > 0 and <= 1e5))
            throw new ArgumentOutOfRangeException(nameof(rateHz), rateHz, "The rate must be above 0 and at most 100,000 Hz.");
        _step = (float)(1 / rateHz);
        (_gravity, _rest, _bias, _compass) = (VectorFilter.Smoothing(GravitySeconds, rateHz), new(rateHz), new(rateHz), new(rateHz));
    }

    /// <summary>Turns the sensor's frame into east-north-up. Without a magnetometer, north is arbitrary and drifts slowly.</summary>
    public Quaternion Orientation { get; private set; } = Quaternion.Identity;

    /// <summary>What the gyroscope is thought to read when it does not turn, in rad/s.</summary>
    public Vector3 Bias => _bias.Value;

    /// <summary>Whether the magnetic field differs from the one that has been trusted.</summary>
    public bool IsFieldDisturbed => _compass.IsDisturbed;

    /// <summary>Takes the next sample and returns the new <see cref="Orientation"/>. A reading that is not finite is skipped.</summary>
    /// <param name="acceleration">In m/s², with gravity.</param>
    /// <param name="angularRate">In rad/s.</param>
    /// <param name="field">The magnetic field in any unit, on the same axes; zero if there is none.</param>
    public Quaternion Update(Vector3 acceleration, Vector3 angularRate, Vector3 field = default)
    {
        bool turns = float.IsFinite(angularRate.LengthSquared()), hasField = IsReading(field);
        if (turns && _started)
            _integrated = Quaternion.Normalize(_integrated * Rotations.FromVector((angularRate - Bias) * _step));
        if (IsReading(acceleration))
        {
            _started = true;
            if (turns)
                _rest.Update(acceleration, angularRate, hasField ? field : default, Bias);
            CorrectInclination(acceleration);
        }

        var level = _levelling * _integrated;
        if (hasField && _started)
            _compass.Update(Vector3.Transform(field, level), _rest.SmoothRate.Length());
        var orientation = Rotations.AboutUp(_compass.Heading) * level;
        return Orientation = Quaternion.Dot(orientation, Orientation) < 0 ? -orientation : orientation;
    }

    /// <summary>Call after a gap in the samples. The orientation is found afresh; the bias and the trusted field are kept.</summary>
    public void Restart()
    {
        _started = false;
        _gravity.Restart();
        _rest.Restart();
        _bias.Restart();
        _compass.Restart();
    }

    private static bool IsReading(Vector3 vector) => vector.LengthSquared() is > 0 and < float.PositiveInfinity;

    private void CorrectInclination(Vector3 acceleration)
    {
        var gravity = Vector3.Transform(_gravity.Step(Vector3.Transform(acceleration, _integrated)), _levelling);
        if (!IsReading(gravity))
            return;
        var up = Vector3.Normalize(gravity);
        _levelling = Quaternion.Normalize(Rotations.Levelling(up) * _levelling);

        // Until the low-pass is warm, corrections come from the unknown start and say nothing about bias.
        _bias.Follow(_levelling * _integrated);
        if (_rest.IsAtRest)
            _bias.ObserveRest(_rest.SmoothRate);
        else if (_gravity.IsWarm)
            _bias.ObserveCorrection(new Vector2(up.Y, -up.X) / _step);
    }
}
