using System.Numerics;
using Harken.Kinematics;
using Harken.Numerics;
using Harken.Signals;

namespace Harken.Simulation;

/// <summary>An inertial unit on a simulated body: mounted askew, with the noise, bias and gain error of a consumer device.</summary>
/// <remarks>Mounted straight, its y axis points up the segment and its z axis out of the skin.</remarks>
internal sealed class WornDevice
{
    /// <summary>The field at middle northern latitudes, in µT.</summary>
    private static readonly Vector3 EarthField = new(0, 20, -44);

    private static readonly Site[] Sites =
    [
        new("pocket", Segment.RightThigh, new(0.04f, 0.07f, -0.14f), 160, 12),
        new("wrist", Segment.RightForearm, new(0.02f, 0, -0.24f), 90, 8),
        new("waist", Segment.Back, new(0.15f, 0, 0.08f), 90, 8),
        new("chest", Segment.Back, new(0, 0.11f, 0.38f), 180, 6),
        new("back", Segment.Back, new(0, -0.1f, 0.15f), 0, 6),
        .. Limbs("right", Segment.RightUpperArm, 1),
        .. Limbs("left", Segment.LeftUpperArm, -1),
    ];

    private readonly Site _site;
    private readonly Rng _random;
    private readonly float _noise, _rateHz;
    private readonly Quaternion _mounting;
    private readonly Vector3 _accelerometerBias, _gyroscopeBias, _magnetometerBias, _gyroscopeGain;
    private (Vector3 Position, Quaternion Orientation) _before, _now, _next;

    public WornDevice(string placement, Person person, Rng random, double noise, double rateHz)
    {
        (_site, _random, _noise, _rateHz) = (Find(placement), random, (float)noise, (float)rateHz);
        var habit = person.Habit(placement);
        var askew = (float)person.Variety * _site.AskewDegrees * (Normal(habit) + (0.25f * Normal(random)));
        _mounting = Joint.Cardan(new Vector3(0, 0, _site.AroundDegrees)) * Joint.Cardan(new Vector3(90, 0, 0)) * Joint.Cardan(askew);
        _accelerometerBias = 0.04f * _noise * Normal(habit);
        _gyroscopeBias = float.DegreesToRadians(0.4f) * _noise * Normal(habit);
        _magnetometerBias = 0.15f * _noise * Normal(habit);
        _gyroscopeGain = Vector3.One + (0.003f * _noise * Normal(habit));
    }

    public static Segment SegmentAt(string placement) => Find(placement).Segment;

    /// <summary>Follows the body. Readings are of the pose before this one, since acceleration needs a neighbour on each side.</summary>
    public void Follow(Body body) =>
        (_before, _now, _next) = (_now, _next, (body.Position(_site.Segment, _site.Offset), body.Orientation(_site.Segment) * _mounting));

    public void Read(SensorKind kind, Span<float> values)
    {
        var q = _now.Orientation;
        if (kind == SensorKind.Orientation)
        {
            Rotations.Write(q, values);
            return;
        }

        var toSensor = Quaternion.Conjugate(q);
        var gravity = Sensor.StandardGravity * Vector3.UnitZ;
        var acceleration = (_next.Position - _now.Position - (_now.Position - _before.Position)) * (_rateHz * _rateHz);
        var reading = kind switch
        {
            SensorKind.Accelerometer => Vector3.Transform(acceleration + gravity, toSensor) + _accelerometerBias + Noise(0.04f),
            SensorKind.LinearAcceleration => Vector3.Transform(acceleration, toSensor) + Noise(0.04f),
            SensorKind.Gravity => Vector3.Transform(gravity, toSensor),
            SensorKind.Magnetometer => Vector3.Transform(EarthField, toSensor) + _magnetometerBias + Noise(0.5f),

            // The mean rate since the sample before, as a device that averages between its outputs gives.
            _ => (Rotations.ToVector(Quaternion.Conjugate(_before.Orientation) * q) * _rateHz * _gyroscopeGain) + _gyroscopeBias + Noise(0.004f),
        };
        reading.CopyTo(values);
    }

    private static Vector3 Normal(Rng random) => new((float)random.Normal(), (float)random.Normal(), (float)random.Normal());

    private static Site Find(string placement) => Array.Find(Sites, site => site.Name == placement)
        ?? throw new UsageException($"The simulator has no placement '{placement}'. It has {Names.List(Sites.Select(site => site.Name), 20)}.");

    private static Site[] Limbs(string name, Segment upperArm, int side) =>
    [
        new($"{name}_upper_arm", upperArm, new(0.04f * side, 0, -0.21f), 90 * side, 8),
        new($"{name}_forearm", upperArm + 1, new(0.03f * side, 0, -0.16f), 90 * side, 8),
        new($"{name}_wrist", upperArm + 1, new(0.02f * side, 0, -0.24f), 90 * side, 8),
        new($"{name}_thigh", upperArm + 2, new(0.07f * side, 0, -0.22f), 90 * side, 8),
        new($"{name}_shank", upperArm + 3, new(0.05f * side, 0, -0.22f), 90 * side, 8),
        new($"{name}_ankle", upperArm + 3, new(0.04f * side, 0, -0.37f), 90 * side, 8),
    ];

    private Vector3 Noise(float deviation) => deviation * _noise * Normal(_random);

    /// <summary>A place to wear a device: how far round the segment from its back, and the deviation of the mounting about each axis.</summary>
    private sealed record Site(string Name, Segment Segment, Vector3 Offset, float AroundDegrees, float AskewDegrees);
}
