using System.Numerics;
using Harken.Signals;

namespace Harken.Kinematics;

/// <summary>
/// The acceleration of any point of a rigid segment, from one device on it. A point at r in the device's frame is at
/// p + Rr, so its acceleration is a + R''r: the sum of four <see cref="Terms"/> weighted by 1 and the parts of r.
/// </summary>
internal sealed class SegmentMotion(Device device, double rateHz)
{
    // The high-pass removes gravity, and with it any error of inclination; the low-pass, impacts and the noise of differencing.
    private readonly VectorFilter[] _lows = Four(Butterworth.LowPass(2, Math.Min(4, 0.3 * rateHz), rateHz));
    private readonly VectorFilter[] _highs = Four(Butterworth.HighPass(1, Math.Min(0.3, 0.1 * rateHz), rateHz));
    private readonly Vector3[] _last = new Vector3[4], _beforeLast = new Vector3[4];
    private int _seen;

    /// <summary>In the device's earth frame, one sample late.</summary>
    public Vector3[] Terms { get; } = new Vector3[4];

    public void Restart()
    {
        _seen = 0;
        for (int i = 0; i < 4; i++)
        {
            Terms[i] = default;
            _lows[i].Restart();
            _highs[i].Restart();
        }
    }

    public void Update()
    {
        for (int i = 0; i < 4; i++)
        {
            var now = Vector3.Transform(i == 0 ? device.Acceleration : Rotations.Axis(i - 1), device.Orientation);
            if (_seen == 2)
            {
                var term = i == 0 ? _last[i] : (now - _last[i] - (_last[i] - _beforeLast[i])) * (float)(rateHz * rateHz);
                Terms[i] = _highs[i].Step(_lows[i].Step(term));
            }

            (_beforeLast[i], _last[i]) = (_last[i], now);
        }

        _seen = Math.Min(2, _seen + 1);
    }

    private static VectorFilter[] Four(Butterworth filter) => [new(filter), new(filter), new(filter), new(filter)];
}
