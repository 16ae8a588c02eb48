using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.Json;
using Harken.Signals;

namespace Harken.Server.Protocols;

/// <summary>Reads and writes Harken's own message, which docs/server.md describes.</summary>
internal static class BatchJson
{
    public const int MostSensors = 64;
    public const string Example = """{"session":"a","sequence":0,"sensors":[{"sensor":"acc","start":1700000000,"rateHz":50,"values":[[0.1,0.2,9.8],[0.1,0.3,9.7]]}]}""";

    private const string BadTime = "Times must be seconds since 1970, such as 1700000000.02.";

    public static SampleBatch Parse(ReadOnlySpan<byte> body) => JsonInput.Read(body, ReadBatch);

    public static byte[] Write(SampleBatch batch)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(bytes);
        json.WriteStartObject();
        json.WriteString("session", batch.Session);
        if (batch.Sequence is { } sequence)
            json.WriteNumber("sequence", sequence);
        if (batch.Ends)
            json.WriteBoolean("end", true);
        json.WriteStartArray("sensors");
        foreach (var block in batch.Blocks)
            WriteBlock(json, block);
        json.WriteEndArray();
        json.WriteEndObject();
        json.Flush();
        return bytes.WrittenSpan.ToArray();
    }

    private static void WriteBlock(Utf8JsonWriter json, SampleBlock block)
    {
        json.WriteStartObject();
        json.WriteString("sensor", block.Sensor.KindName);
        json.WriteString("placement", block.Sensor.Placement);
        json.WriteStartArray("axes");
        foreach (string axis in block.Sensor.Axes)
            json.WriteStringValue(axis);
        json.WriteEndArray();
        json.WriteStartArray("times");
        foreach (long time in block.Times.Span)
            json.WriteNumberValue((decimal)time / Clock.Second);
        json.WriteEndArray();
        json.WriteStartArray("values");
        for (int i = 0; i < block.Count; i++)
        {
            json.WriteStartArray();
            foreach (float value in block.Slice(i, 1).Values.Span)
            {
                if (float.IsFinite(value))
                    json.WriteNumberValue(value);
                else
                    json.WriteNullValue();
            }

            json.WriteEndArray();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static SampleBatch ReadBatch(ref Utf8JsonReader json)
    {
        json.Expect(JsonTokenType.StartObject, "The message");
        var builder = new BatchBuilder();
        (string session, long? sequence, bool ends, int? sensors) = ("", null, false, null);
        while (json.NextKey())
        {
            if (json.At("session"u8))
            {
                session = json.Text("'session'");
            }
            else if (json.At("sequence"u8))
            {
                sequence = json.Count("'sequence'");
            }
            else if (json.At("end"u8))
            {
                JsonInput.Require(json.TokenType is JsonTokenType.True or JsonTokenType.False, "'end' must be true or false.");
                ends = json.GetBoolean();
            }
            else if (json.At("sensors"u8))
            {
                json.Expect(JsonTokenType.StartArray, "'sensors'");
                for (sensors ??= 0; json.NextItem(); sensors++)
                {
                    if (sensors == MostSensors)
                        throw new HarkenException($"A message may hold at most {MostSensors} sensors.");
                    ReadSensor(ref json, builder);
                }
            }
            else
            {
                throw UnknownKey(json.GetString()!, "session", "sequence", "end", "sensors");
            }
        }

        JsonInput.Require(sensors is not null || ends, "The message has no 'sensors'. Send one such as " + Example);
        return builder.Build() with { Session = session, Sequence = sequence, Ends = ends };
    }

    private static void ReadSensor(ref Utf8JsonReader json, BatchBuilder builder)
    {
        json.Expect(JsonTokenType.StartObject, "Each of 'sensors'");
        (string name, string placement, long? start, double rateHz, int width) = ("", "", null, 0, 0);
        (List<string>? axes, List<long> times, List<float> values) = (null, [], []);
        while (json.NextKey())
        {
            if (json.At("sensor"u8))
                name = json.Text("'sensor'");
            else if (json.At("placement"u8))
                placement = json.Text("'placement'");
            else if (json.At("axes"u8))
                axes = ReadList(ref json, "'axes'", static (ref item) => item.Text("An axis"));
            else if (json.At("times"u8))
                times = ReadList(ref json, "'times'", static (ref item) => item.Time(Clock.Second, BadTime));
            else if (json.At("start"u8))
                start = json.Time(Clock.Second, BadTime);
            else if (json.At("rateHz"u8))
                rateHz = json.TokenType == JsonTokenType.Number ? json.GetDouble() : 0;
            else if (json.At("values"u8))
                width = ReadRows(ref json, values);
            else
                throw UnknownKey(json.GetString()!, "sensor", "placement", "axes", "times", "start", "rateHz", "values");
        }

        var kind = Sensor.ParseKind(name) ?? throw new HarkenException($"'sensor' is '{name}', not one of acc, gyro, mag, linacc, gravity, quat, angle and other.");
        JsonInput.Require(axes is not { Count: 0 or > 256 }, "'axes' must name from 1 to 256 values.");
        var sensor = new Sensor(kind, placement, axes);
        if (width != 0 && width != sensor.Axes.Count)
            throw new HarkenException($"Each sample of {sensor} needs {sensor.Axes.Count} values ({Names.List(sensor.Axes)}), not {width}.");
        int count = values.Count / sensor.Axes.Count;
        if (times.Count == 0 && start is { } first && rateHz is >= 0.01 and <= 10_000)
            times.AddRange(Enumerable.Range(0, count).Select(i => first + Clock.Nanoseconds(i / rateHz)));
        if (times.Count != count)
            throw new HarkenException($"{sensor} has {count} samples and {times.Count} times. Give 'times', or 'start' and a 'rateHz' from 0.01 to 10000.");
        JsonInput.Require(count == 0 || times[^1] is >= 0 and < BlockTimes.Latest, BadTime);
        builder.Add(sensor, CollectionsMarshal.AsSpan(times), CollectionsMarshal.AsSpan(values));
    }

    private static List<T> ReadList<T>(ref Utf8JsonReader json, string what, JsonInput.Reading<T> read)
    {
        json.Expect(JsonTokenType.StartArray, what);
        List<T> items = [];
        while (json.NextItem())
            items.Add(read(ref json));
        return items;
    }

    /// <summary>Gives the length that the rows share; 0 if there are none.</summary>
    private static int ReadRows(ref Utf8JsonReader json, List<float> values)
    {
        json.Expect(JsonTokenType.StartArray, "'values'");
        values.Clear();
        int width = 0;
        while (json.NextItem())
        {
            json.Expect(JsonTokenType.StartArray, "Each sample in 'values'");
            int before = values.Count;
            while (json.NextItem())
                values.Add(json.Value());
            width = width == 0 ? values.Count : width;
            JsonInput.Require(width > 0 && values.Count - before == width, "The samples in 'values' must all have the same number of values.");
        }

        return width;
    }

    // A key that is passed over, such as "unit", would be a silent misreading.
    private static HarkenException UnknownKey(string key, params string[] known) =>
        new($"'{key[..Math.Min(key.Length, 40)]}' is not one of {Names.List(known)}.{Names.Suggest(key, known)}");
}
