using System.Numerics;

namespace Harken.Kinematics;

/// <summary>
/// Finds each device's orientation in the pose at which all angles are zero: the first second in which every device is
/// still, from a given time on. If there is none within ten seconds, the steadiest is taken. Until then the best so far serves.
/// </summary>
internal sealed class CalibrationPose(Device[] devices, double rateHz, double fromSeconds)
{
    private const double SearchSeconds = 10, StillDegrees = 1.5;

    private readonly int _length = Math.Max(2, (int)Math.Round(rateHz));
    private readonly Quaternion[] _sums = new Quaternion[devices.Length], _best = new Quaternion[devices.Length];
    private readonly long _from = (long)(fromSeconds * rateHz);
    private long _samples;
    private int _count;

    /// <summary>How far the least steady device strayed from its mean in the chosen second, as a root mean square in degrees.</summary>
    public double Sway { get; private set; } = double.PositiveInfinity;

    public bool WasStill => _samples > _from && Sway <= StillDegrees;

    /// <summary>When the chosen second began, counted over the samples seen.</summary>
    public double StartSeconds { get; private set; }

    public bool IsFinal => WasStill || (_samples - _from >= SearchSeconds * rateHz && double.IsFinite(Sway));

    public Quaternion this[int device] => _best[device];

    /// <summary>Forgets a second that a gap cut short.</summary>
    public void Restart() => _count = 0;

    /// <summary>Takes the devices' current orientations.</summary>
    public void Update()
    {
        if (IsFinal)
            return;
        if (_samples == _from)
            (Sway, _count) = (double.PositiveInfinity, 0);
        float shortest = float.PositiveInfinity;
        (_samples, _count) = (_samples + 1, _count + 1);
        for (int d = 0; d < devices.Length; d++)
        {
            var q = devices[d].Orientation;
            _sums[d] = _count == 1 ? q : _sums[d] + (Quaternion.Dot(q, _sums[d]) < 0 ? -q : q);
            shortest = Math.Min(shortest, _sums[d].Length() / _count);
        }

        // Unit quaternions that stray by an angle a have a mean of length cos(a / 2).
        double sway = _count < _length ? double.PositiveInfinity : double.RadiansToDegrees(2 * Math.Acos(Math.Min(1, shortest)));
        if (sway <= Sway)
        {
            (Sway, StartSeconds) = (sway, (_samples - _count) / rateHz);
            for (int d = 0; d < devices.Length; d++)
                _best[d] = Quaternion.Normalize(_sums[d]);
        }

        _count %= _length;
    }
}
