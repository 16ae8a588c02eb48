using System.Numerics;

namespace Harken.Kinematics;

/// <summary>Tells when a sensor lies still, so that what its gyroscope reads is bias.</summary>
/// <remarks>
/// Steady readings are not enough, because a slow even turn gives them too. So gravity must also keep its direction, and
/// so must the magnetic field where the rate is more than a usual bias. A person who sits quietly still turns by fractions of
/// a degree a second, so once the bias has been seen at rest, a rate that disagrees with it must last much longer.
/// </remarks>
internal sealed class RestDetector(double rateHz)
{
    private const double SmoothingSeconds = 0.5, LeastSeconds = 1.5, SecondsToOverrule = 10;
    private const float Degree = MathF.PI / 180, RateTremor = 2 * Degree, AccelerationTremor = 0.5f, UsualBias = 2 * Degree, MostTurn = Degree;
    private const float Agreement = 0.15f * Degree;

    private readonly VectorFilter _rate = VectorFilter.Smoothing(SmoothingSeconds, rateHz);
    private readonly VectorFilter _acceleration = VectorFilter.Smoothing(SmoothingSeconds, rateHz);
    private readonly VectorFilter _field = VectorFilter.Smoothing(SmoothingSeconds, rateHz);
    private Vector3 _firstAcceleration, _firstField;
    private long _stillSamples, _restSamples;

    public bool IsAtRest { get; private set; }

    /// <summary>The angular rate without its noise, in rad/s.</summary>
    public Vector3 SmoothRate => _rate.Value;

    public void Restart()
    {
        (_stillSamples, IsAtRest) = (0, false);
        _rate.Restart();
        _acceleration.Restart();
        _field.Restart();
    }

    public void Update(Vector3 acceleration, Vector3 angularRate, Vector3 field, Vector3 bias)
    {
        bool steady = Vector3.Distance(angularRate, _rate.Step(angularRate)) < RateTremor
            & Vector3.Distance(acceleration, _acceleration.Step(acceleration)) < AccelerationTremor;
        if (field != default)
            _field.Step(field);
        if (_stillSamples == 0 || !_acceleration.IsWarm)
            (_firstAcceleration, _firstField) = (_acceleration.Value, _field.Value);

        float fastest = Math.Max(Math.Abs(SmoothRate.X), Math.Max(Math.Abs(SmoothRate.Y), Math.Abs(SmoothRate.Z)));
        bool turned = HasTurned(_firstAcceleration, _acceleration.Value) || (fastest > UsualBias && HasTurned(_firstField, _field.Value));
        _stillSamples = steady && !turned && fastest < GyroscopeBias.Largest ? _stillSamples + 1 : 0;
        bool surprising = _restSamples > rateHz && Vector3.Distance(SmoothRate, bias) > Agreement;
        IsAtRest = _stillSamples >= (surprising ? SecondsToOverrule : LeastSeconds) * rateHz;
        _restSamples += IsAtRest ? 1 : 0;
    }

    private static bool HasTurned(Vector3 first, Vector3 now) => Vector3.Cross(first, now).Length() > MostTurn * Vector3.Dot(first, now);
}
