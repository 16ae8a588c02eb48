using System.Numerics;

namespace Harken.Kinematics;

/// <summary>
/// Finds the turn about the vertical that points a levelled frame north, after Laidig and Seel (2023). The earth's field has
/// the same strength and dip everywhere nearby, so a field that differs in either is a disturbance and is not steered by.
/// </summary>
internal sealed class Compass(double rateHz)
{
    private const double HeadingSeconds = 9, FieldSeconds = 20, CalmSeconds = 0.5, LongestRejection = 60, PatiencePerCalmSecond = 8;

    // A field is trusted once it has stayed the same while the sensor turned, which a magnet's nearby or on the sensor does not.
    private const double TurningSecondsToConfirm = 2, TurningSecondsForFirst = 5, TurningSecondsForNew = 20, LeastTurningRate = 20 * Math.PI / 180;

    private readonly double _step = 1 / rateHz, _headingGain = 1 - Math.Exp(-1 / (rateHz * HeadingSeconds));
    private readonly float _fieldGain = (float)(1 - Math.Exp(-1 / (rateHz * FieldSeconds)));
    private readonly VectorFilter _shape = VectorFilter.Smoothing(0.05, rateHz);

    // Each is a strength and a dip.
    private Vector3 _trusted, _former, _candidate;
    private bool _confirmed;
    private double _calmSeconds = CalmSeconds, _candidateSeconds, _patienceSeconds;
    private long _samples;

    /// <summary>In radians, anticlockwise.</summary>
    public double Heading { get; private set; }

    public bool IsDisturbed => _calmSeconds < CalmSeconds;

    public void Restart()
    {
        _samples = 0;
        _shape.Restart();
    }

    /// <summary>Takes the field in the levelled frame, and how fast the sensor turns in rad/s.</summary>
    public void Update(Vector3 field, float turningRate)
    {
        float strength = field.Length();
        Judge(_shape.Step(new Vector3(strength, MathF.Asin(Math.Clamp(-field.Z / strength, -1, 1)), 0)), turningRate);

        // The first samples are averaged, so that north is found at once.
        bool starting = _samples * _step < 1;
        if (IsDisturbed && _patienceSeconds > 0 && !starting)
        {
            _patienceSeconds -= _step;
            return;
        }

        // Calm earns patience. When that runs out, a doubtful north is better than the gyroscope's drift, but at half the pace.
        if (!IsDisturbed)
            _patienceSeconds = Math.Min(LongestRejection, _patienceSeconds + (PatiencePerCalmSecond * _step));
        double gain = Math.Max(1.0 / ++_samples, IsDisturbed || !_confirmed ? _headingGain / 2 : _headingGain);
        Heading = Math.IEEERemainder(Heading + (gain * Math.IEEERemainder(Math.Atan2(field.X, field.Y) - Heading, Math.Tau)), Math.Tau);
    }

    private static bool Alike(Vector3 shape, Vector3 known) => Math.Abs(shape.X - known.X) < 0.1f * known.X && Math.Abs(shape.Y - known.Y) < float.DegreesToRadians(10);

    private void Judge(Vector3 shape, float turningRate)
    {
        // The first second's field is trusted for the time being, so that a sensor that never turns is protected too.
        if (!_confirmed && _samples * _step < 1)
            _trusted = shape;

        // Back from a place whose field was taken for the earth's, the one before needs no new trial.
        if (!Alike(shape, _trusted) && Alike(shape, _former))
            (_trusted, _former) = (_former, default);
        _calmSeconds = Alike(shape, _trusted) ? _calmSeconds + _step : 0;
        if (!IsDisturbed)
            _trusted += _fieldGain * (shape - _trusted);

        if (!Alike(shape, _candidate))
            (_candidate, _candidateSeconds) = (shape, 0);
        _candidate += _fieldGain * (shape - _candidate);
        _candidateSeconds += turningRate >= LeastTurningRate ? _step : 0;
        _confirmed |= !IsDisturbed && _candidateSeconds >= TurningSecondsToConfirm;
        if (_confirmed ? IsDisturbed && _candidateSeconds >= TurningSecondsForNew : _candidateSeconds >= TurningSecondsForFirst)
        {
            // If the provisional field was the false one, so was the north found from it.
            (_samples, _former) = (_confirmed ? _samples : 0, _trusted);
            (_trusted, _confirmed, _calmSeconds) = (_candidate, true, CalmSeconds);
        }
    }
}
