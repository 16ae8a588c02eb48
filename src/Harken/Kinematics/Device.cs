using System.Numerics;
using Harken.Signals;

namespace Harken.Kinematics;

/// <summary>The sensors at one placement of a layout, and the orientation that they give frame by frame.</summary>
internal sealed class Device
{
    private const int Absent = -1;

    private readonly int _quaternion, _acceleration, _gravity, _rate, _field;
    private readonly OrientationFilter? _filter;

    private Device(SignalLayout layout, string placement)
    {
        int Channel(SensorKind kind) => layout.Find(kind, placement) is { } sensor && sensor == new Sensor(kind, placement) ? layout.FirstChannel(sensor) : Absent;
        (Placement, _quaternion, _rate, _field) = (placement, Channel(SensorKind.Orientation), Channel(SensorKind.Gyroscope), Channel(SensorKind.Magnetometer));
        (_acceleration, _gravity) = (Channel(SensorKind.Accelerometer), Absent);
        if (_acceleration == Absent && Channel(SensorKind.Gravity) != Absent)
            (_acceleration, _gravity) = (Channel(SensorKind.LinearAcceleration), Channel(SensorKind.Gravity));
        _filter = !HasOwnOrientation && HasAcceleration && _rate != Absent ? new OrientationFilter(layout.RateHz) : null;
        int[] used = [_quaternion, _acceleration, _gravity, _rate, _field];
        Sensors = [.. layout.Sensors.Where(sensor => sensor.Placement == placement && used.Contains(layout.FirstChannel(sensor)))];
    }

    public string Placement { get; }

    /// <summary>Those that it reads.</summary>
    public IReadOnlyList<Sensor> Sensors { get; }

    public bool HasOwnOrientation => _quaternion != Absent;

    public bool HasAcceleration => _acceleration != Absent;

    public bool HasMagnetometer => _field != Absent;

    /// <summary>From the sensor's frame to east-north-up.</summary>
    public Quaternion Orientation { get; private set; } = Quaternion.Identity;

    /// <summary>In the sensor's frame, with gravity.</summary>
    public Vector3 Acceleration { get; private set; }

    /// <summary>One for each placement that has its own orientation, or an accelerometer and a gyroscope.</summary>
    public static Device[] In(SignalLayout layout) =>
    [
        .. layout.Sensors.Where(sensor => sensor.Kind <= SensorKind.Orientation).Select(sensor => sensor.Placement).Distinct()
            .Select(placement => new Device(layout, placement)).Where(device => device.HasOwnOrientation || device._filter is not null),
    ];

    public void Restart() => _filter?.Restart();

    public void Update(ReadOnlySpan<float> frame)
    {
        Acceleration = Read(frame, _acceleration) + Read(frame, _gravity);
        if (_filter is not null)
            Orientation = _filter.Update(Acceleration, Read(frame, _rate), Read(frame, _field));
        else if (Rotations.Read(frame[_quaternion..]) is var own && own.LengthSquared() is > 0 and < float.PositiveInfinity)
            Orientation = Quaternion.Normalize(own);
    }

    private static Vector3 Read(ReadOnlySpan<float> frame, int channel) => channel == Absent ? default : new Vector3(frame[channel..]);
}
