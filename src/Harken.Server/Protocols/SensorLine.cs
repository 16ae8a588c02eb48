using System.Globalization;
using Harken.Signals;

namespace Harken.Server.Protocols;

/// <summary>One record of comma-separated text from the HyperIMU or Sensorstream IMU+GPS app. Both use Android's units and sign.</summary>
/// <param name="Time">Nanoseconds on the phone's clock; null if the record has no time.</param>
/// <param name="IsUnixTime">Whether that clock counts from 1970.</param>
/// <param name="Address">The phone's MAC address, if it was sent.</param>
/// <param name="Readings">Three values for each sensor.</param>
internal sealed record SensorLine(long? Time, bool IsUnixTime, string? Address, IReadOnlyList<(Sensor Sensor, float[] Values)> Readings)
{
    private static readonly Sensor Accelerometer = new(SensorKind.Accelerometer);

    private static readonly Dictionary<string, (int Values, Sensor? Sensor)> SensorstreamIds = new(StringComparer.Ordinal)
    {
        ["3"] = (3, Accelerometer),
        ["4"] = (3, new Sensor(SensorKind.Gyroscope)),
        ["5"] = (3, new Sensor(SensorKind.Magnetometer)),
        ["82"] = (3, new Sensor(SensorKind.LinearAcceleration)),
        ["83"] = (3, new Sensor(SensorKind.Gravity)),
        ["1"] = (3, null),
        ["6"] = (3, null),
        ["7"] = (3, null),
        ["81"] = (3, null),
        ["84"] = (3, null),
        ["8"] = (1, null),
        ["85"] = (1, null),
        ["86"] = (1, null),
    };

    /// <summary>Reads the order of HyperIMU's sensors, in which <c>skip</c> stands for one that is of no use.</summary>
    public static Sensor?[] ParseOrder(IEnumerable<string> names) => [.. names.Select(name =>
        name == "skip" ? null
        : Sensor.ParseKind(name) is < SensorKind.Orientation and var kind ? new Sensor(kind)
        : throw new UsageException($"--udp-sensors: '{name}' is not one of acc, gyro, mag, linacc, gravity and skip."))];

    /// <summary>Reads the records of a datagram, which end with a line break or <c>#</c>.</summary>
    public static List<SensorLine> Parse(string datagram, IReadOnlyList<Sensor?> order) =>
        [.. datagram.Split(['\r', '\n', '#'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(record => record.TrimEnd(',').Split(',', StringSplitOptions.TrimEntries))
            .Select(fields => (order.Count == 0 ? Sensorstream(fields) : null) ?? HyperImu(fields, order))];

    /// <summary>A time in seconds, then groups of a sensor's number and its values; null if the fields are not that.</summary>
    private static SensorLine? Sensorstream(string[] fields)
    {
        if (fields.Length < 4 || !decimal.TryParse(fields[0], NumberStyles.Float, CultureInfo.InvariantCulture, out decimal seconds) || seconds is < 0 or > 4e9m)
            return null;
        List<(Sensor, float[])> readings = [];
        for (int at = 1; at < fields.Length;)
        {
            if (!SensorstreamIds.TryGetValue(fields[at++], out var group) || at + group.Values > fields.Length)
                return null;
            if (group.Sensor is not null)
                readings.Add((group.Sensor, Triple(fields, at)));
            at += group.Values;
        }

        return new SensorLine((long)(seconds * Clock.Second), IsUnixTime: false, null, readings);
    }

    /// <summary>Perhaps Unix milliseconds and a MAC address, then three values for each sensor, which the record does not name.</summary>
    private static SensorLine HyperImu(string[] fields, IReadOnlyList<Sensor?> order)
    {
        (long? time, string? address, int at) = (null, null, 0);
        for (; at < Math.Min(2, fields.Length); at++)
        {
            if (long.TryParse(fields[at], CultureInfo.InvariantCulture, out long ms) && ms is > 100_000_000_000 and < BlockTimes.Latest / 1_000_000)
                time = ms * 1_000_000;
            else if (fields[at].Length == 17 && fields[at].All(c => c == ':' || char.IsAsciiHexDigit(c)))
                address = fields[at];
            else
                break;
        }

        int values = fields.Length - at;
        if (order.Count == 0 ? values != 3 : values < 3 * order.Count)
            throw new HarkenException(
                $"A record has {values} values, not {3 * Math.Max(1, order.Count)}. For HyperIMU, name its sensors in order, as in --udp-sensors gyro,acc,skip.");
        order = order.Count == 0 ? [Accelerometer] : order;
        return new SensorLine(
            time, IsUnixTime: true, address, [.. order.Index().Where(s => s.Item is not null).Select(s => (s.Item!, Triple(fields, at + (3 * s.Index))))]);
    }

    private static float[] Triple(string[] fields, int at) => Array.ConvertAll(fields[at..(at + 3)], field =>
        float.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out float value)
            ? value
            : throw new HarkenException("A record holds something other than numbers where a sensor's values should be."));
}
