using System.Numerics.Tensors;
using System.Text.Json;
using Harken.Signals;

namespace Harken.Server.Protocols;

/// <summary>Reads the messages that the Sensor Logger app pushes over HTTP or MQTT.</summary>
internal static class SensorLoggerJson
{
    private static readonly Sensor Total = new(SensorKind.Accelerometer);
    private static readonly Sensor Linear = new(SensorKind.LinearAcceleration);
    private static readonly Sensor Gravity = new(SensorKind.Gravity);
    private static readonly Sensor Raw = new(SensorKind.Accelerometer, "uncalibrated");

    // The app's "accelerometer" has gravity removed.
    private static readonly (byte[] Name, Sensor Sensor)[] Readings =
    [
        ("accelerometer"u8.ToArray(), Linear),
        ("gravity"u8.ToArray(), Gravity),
        ("totalacceleration"u8.ToArray(), Total),
        ("accelerometeruncalibrated"u8.ToArray(), Raw),
        ("gyroscope"u8.ToArray(), new Sensor(SensorKind.Gyroscope)),
        ("magnetometer"u8.ToArray(), new Sensor(SensorKind.Magnetometer)),
    ];

    /// <summary>Reads one message, or an array of them, giving each with its device.</summary>
    /// <param name="body">UTF-8 JSON.</param>
    /// <param name="fromIos">Whether accelerations have Apple's sign, which the message does not tell.</param>
    public static List<(string Device, SampleBatch Batch)> Parse(ReadOnlySpan<byte> body, bool fromIos) => JsonInput.Read(body, (ref json) =>
    {
        if (json.TokenType != JsonTokenType.StartArray)
            return [ReadMessage(ref json, fromIos)];
        List<(string, SampleBatch)> messages = [];
        while (json.NextItem())
            messages.Add(ReadMessage(ref json, fromIos));
        return messages;
    });

    private static (string Device, SampleBatch Batch) ReadMessage(ref Utf8JsonReader json, bool fromIos)
    {
        json.Expect(JsonTokenType.StartObject, "A Sensor Logger message");
        var builder = new BatchBuilder();
        (string? device, string session, long? sequence, bool hasPayload) = (null, "", null, false);
        while (json.NextKey())
        {
            if (json.At("deviceId"u8))
            {
                device = json.Text("'deviceId'");
            }
            else if (json.At("sessionId"u8))
            {
                session = json.Text("'sessionId'");
            }
            else if (json.At("messageId"u8))
            {
                sequence = json.Count("'messageId'");
            }
            else if (json.At("payload"u8))
            {
                json.Expect(JsonTokenType.StartArray, "'payload'");
                for (hasPayload = true; json.NextItem();)
                    ReadReading(ref json, builder);
            }
            else
            {
                json.Skip();
            }
        }

        return device is null || !hasPayload
            ? throw new HarkenException("A Sensor Logger message needs a 'deviceId' and a 'payload'.")
            : (device, new SampleBatch(Settle(builder.Build().Blocks, fromIos)) { Session = session, Sequence = sequence });
    }

    private static void ReadReading(ref Utf8JsonReader json, BatchBuilder builder)
    {
        json.Expect(JsonTokenType.StartObject, "Each reading of 'payload'");

        // Keys come in any order, and only the name tells whether the rest is of use; so their places are kept till then.
        Utf8JsonReader time = default, values = default;
        Sensor? sensor = null;
        while (json.NextKey())
        {
            if (json.At("name"u8))
                sensor = json.TokenType == JsonTokenType.String ? Named(ref json) : null;
            else if (json.At("time"u8))
                time = json;
            else if (json.At("values"u8))
                values = json;
            json.Skip();
        }

        if (sensor is null)
            return;
        values.Expect(JsonTokenType.StartObject, "A reading's 'values'");
        Span<float> sample = stackalloc float[3];
        int seen = 0;
        while (values.NextKey())
        {
            int axis = values.At("x"u8) ? 0 : values.At("y"u8) ? 1 : values.At("z"u8) ? 2 : -1;
            if (axis < 0)
                values.Skip();
            else
                (sample[axis], seen) = (values.Value(), seen | (1 << axis));
        }

        JsonInput.Require(seen == 0b111, "A reading's 'values' must hold x, y and z.");
        builder.Add(sensor, [time.Time(1, "A reading's 'time' must be nanoseconds since 1970.")], sample);
    }

    private static Sensor? Named(ref Utf8JsonReader json)
    {
        foreach (var (name, sensor) in Readings)
        {
            if (json.ValueTextEquals(name))
                return sensor;
        }

        return null;
    }

    /// <summary>Finds the acceleration with gravity in the best form that was sent, and gives accelerations Android's sign.</summary>
    private static List<SampleBlock> Settle(IReadOnlyList<SampleBlock> read, bool fromIos)
    {
        SampleBlock Find(Sensor sensor) => read.FirstOrDefault(block => block.Sensor == sensor);
        List<SampleBlock> blocks = [.. read.Where(block => block.Sensor != Raw)];
        if (Find(Total).Count == 0)
        {
            // iOS gives the uncalibrated acceleration in g.
            if (Find(Linear).Count > 0 && Find(Gravity).Count > 0)
                blocks.Add(Sum(Find(Linear), Find(Gravity)));
            else if (Find(Raw) is { Count: > 0 } raw)
                blocks.Add(Scaled(raw, fromIos ? Sensor.StandardGravity : 1) with { Sensor = Total });
        }

        return fromIos ? blocks.ConvertAll(block => block.Sensor == Total || block.Sensor == Linear || block.Sensor == Gravity ? Scaled(block, -1) : block) : blocks;
    }

    private static SampleBlock Scaled(SampleBlock block, float factor)
    {
        float[] values = new float[block.Values.Length];
        TensorPrimitives.Multiply(block.Values.Span, factor, values);
        return block with { Values = values };
    }

    private static SampleBlock Sum(SampleBlock linear, SampleBlock gravity)
    {
        var slow = new Stretch(3);
        for (int i = 0; i < gravity.Count; i++)
            slow.Add(gravity.Times.Span[i], gravity.Values.Span.Slice(3 * i, 3));
        float[] values = new float[linear.Values.Length];
        for (int i = 0; i < linear.Count; i++)
            slow.Interpolate(linear.Times.Span[i], values.AsSpan(3 * i), 1);
        TensorPrimitives.Add(values, linear.Values.Span, values);
        return new SampleBlock(Total, linear.Times, values);
    }
}
