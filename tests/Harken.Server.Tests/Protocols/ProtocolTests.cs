using System.Text;
using Harken.Numerics;
using Harken.Server.Protocols;
using Harken.Server.Transports;
using Harken.Signals;

namespace Harken.Server.Tests.Protocols;

public class ProtocolTests
{
    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, -1)]
    public void Sensor_Logger_acceleration_is_the_sum_of_its_parts_with_Androids_sign(bool fromIos, int sign)
    {
        var batch = Logger(fromIos, Reading("gravity", 100, 8), Reading("accelerometer", 150, 1), Reading("gravity", 200, 10), Reading("gyroscope", 150, 3));

        Assert.Equal([sign * 10f, 0, 0], Values(batch, "acc"));
        Assert.Equal([3f, 0, 0], Values(batch, "gyro"));
        Assert.Equal(("s", 7L), (batch.Session, batch.Sequence));
    }

    [Fact]
    public void Sensor_Logger_prefers_total_acceleration_and_falls_back_on_the_uncalibrated()
    {
        Assert.Equal(5, Values(Logger(false, Reading("gravity", 1, 8), Reading("accelerometer", 1, 1), Reading("totalacceleration", 1, 5)), "acc")[0]);
        Assert.Equal(2, Values(Logger(false, Reading("accelerometeruncalibrated", 1, 2)), "acc")[0]);
        Assert.Equal(Sensor.StandardGravity, Values(Logger(true, Reading("accelerometeruncalibrated", 1, -1)), "acc")[0]);
        Assert.DoesNotContain(Logger(false, Reading("accelerometer", 1, 1)).Blocks, block => block.Sensor.Name == "acc");
    }

    [Fact]
    public void Sensor_Logger_readings_are_sorted_keep_every_digit_and_skip_what_is_not_motion()
    {
        const long Time = 1716760513715797501;
        var batch = Logger(false, Reading("gyroscope", Time + 1, 2), """{"values":{"uri":["a",{"x":1}]},"name":"camera"}""", Reading("gyroscope", Time, 1));

        Assert.Equal([Time, Time + 1], Assert.Single(batch.Blocks).Times.ToArray());
        Assert.Equal([1f, 0, 0, 2, 0, 0], Values(batch, "gyro"));
    }

    [Fact]
    public void A_real_Sensor_Logger_push_is_read()
    {
        var (_, batch) = Assert.Single(SensorLoggerJson.Parse(File.ReadAllBytes(RealData.Sample("sensor-logger-push/imu-message.json")), fromIos: true));

        Assert.Equal(17, batch.Sequence);
        Assert.Equal(Sensor.StandardGravity, System.Numerics.Tensors.TensorPrimitives.Norm(Values(batch, "acc")), 0.2f);
    }

    [Fact]
    public void A_batch_survives_its_JSON_and_its_packing()
    {
        var sensor = new Sensor(SensorKind.JointAngle, "left_knee", ["flexion"]);
        var batch = new SampleBatch([new SampleBlock(sensor, new long[] { 1700000000123456789, 1700000000223456789 }, new[] { 0.1f, float.NaN })]) { Sequence = 3, Ends = true };

        var back = SampleBatch.Unpack(SampleBatch.Pack(BatchJson.Parse(BatchJson.Write(batch))))[0];

        Assert.Equal((sensor, 3L, true), (back.Blocks[0].Sensor, back.Sequence, back.Ends));
        Assert.Equal(batch.Blocks[0].Times.ToArray(), back.Blocks[0].Times.ToArray());
        Assert.Equal([0.1f, float.NaN], back.Blocks[0].Values.ToArray());
    }

    [Fact]
    public void A_start_and_a_rate_stand_for_times() =>
        Assert.Equal([1700000000_000000000, 1700000000_020000000], BatchJson.Parse(Encoding.UTF8.GetBytes(BatchJson.Example)).Blocks[0].Times.ToArray());

    [Theory]
    [InlineData("", "not valid JSON")]
    [InlineData("""{"sensors":[]} x""", "not valid JSON")]
    [InlineData("[]", "must be an object")]
    [InlineData("{}", "no 'sensors'")]
    [InlineData("""{"sensors":[],"sequence":-1}""", "whole number")]
    [InlineData("""{"sensors":[{"sensor":"acc","unit":"g"}]}""", "'unit' is not one of")]
    [InlineData("""{"sensors":[{"sensor":"accel"}]}""", "not one of acc")]
    [InlineData("""{"sensors":[{"sensor":"acc","times":[1700000000000],"values":[[1,2,3]]}]}""", "seconds since 1970")]
    [InlineData("""{"sensors":[{"sensor":"acc","times":[1],"values":[[1,2]]}]}""", "needs 3 values")]
    [InlineData("""{"sensors":[{"sensor":"acc","times":[1,2],"values":[[1,2,3],[1,2]]}]}""", "same number")]
    [InlineData("""{"sensors":[{"sensor":"acc","times":[1,2],"values":[[1,2,3]]}]}""", "1 samples and 2 times")]
    [InlineData("""{"sensors":[{"sensor":"acc","times":[1],"values":[[1,"0,5",3]]}]}""", "must be numbers")]
    public void A_faulty_batch_is_explained(string json, string fault) =>
        Assert.Contains(fault, Assert.Throws<HarkenException>(() => BatchJson.Parse(Encoding.UTF8.GetBytes(json))).Message);

    [Fact]
    public void Damaged_messages_are_read_or_refused_and_never_crash_a_parser()
    {
        var random = new Rng(1);
        var small = Scene.Cut(Scene.Perform(("walking", 1)), 0.04)[0];
        (byte[] Whole, Action<byte[]> Parse)[] parsers =
        [
            (BatchJson.Write(small), bytes => BatchJson.Parse(bytes)),
            (Encoding.UTF8.GetBytes(Scene.AsSensorLogger(small, "d")), bytes => SensorLoggerJson.Parse(bytes, true)),
            ("12.5, 3, 1,2,3, 85, 990\r\n1510411143791,1,2,3#"u8.ToArray(), bytes => SensorLine.Parse(Encoding.Latin1.GetString(bytes), [])),
        ];
        foreach (var (whole, parse) in parsers)
        {
            var errors = Enumerable.Range(0, 1500).Select(_ =>
            {
                byte[] bytes = [.. whole];
                bytes[random.Next(bytes.Length)] = (byte)"09e-,:\"[]{}x \u00ff"[random.Next(14)];
                return Record.Exception(() => parse(bytes));
            }).OfType<Exception>().ToList();

            Assert.NotEmpty(errors);
            Assert.All(errors, error => Assert.IsType<HarkenException>(error));
        }
    }

    [Fact]
    public void Sensorstream_groups_are_found_by_their_numbers()
    {
        var line = Assert.Single(SensorLine.Parse("890.71558, 1, 48.1, 11.5, 520.0, 86, 31, 4,  0.1, 0.2,-0.3, 3,   0.076, 9.809, 0.565", []));

        Assert.Equal((890_715_580_000, false), (line.Time, line.IsUnixTime));
        Assert.Equal(["gyro", "acc"], line.Readings.Select(reading => reading.Sensor.Name));
        Assert.Equal([0.076f, 9.809f, 0.565f], line.Readings[1].Values);
    }

    [Fact]
    public void HyperIMU_records_are_read_in_the_stated_order()
    {
        var lines = SensorLine.Parse(
            "1510411143791,02:00:00:00:00:0A,1,2,3,7,7,7,4,5,6,48.1,11.5,520#1,2,3,7,7,7,4,5,6.5\r\n", SensorLine.ParseOrder(["gyro", "skip", "acc"]));

        Assert.Equal((1510411143791_000000, "02:00:00:00:00:0A"), (lines[0].Time, lines[0].Address));
        Assert.Equal(["gyro", "acc"], lines[0].Readings.Select(reading => reading.Sensor.Name));
        Assert.Null(lines[1].Time);
        Assert.Equal([4, 5, 6.5f], lines[1].Readings[1].Values);
        Assert.Contains("--udp-sensors", Assert.Throws<HarkenException>(() => SensorLine.Parse("1510411143791,1.0,2.0,3.0,4.0,5.0,6.0", [])).Message);
    }

    [Fact]
    public void A_datagram_that_was_overtaken_finds_its_place_and_a_reset_clock_starts_a_session()
    {
        const long Now = 1_700_000_000 * Clock.Second;
        var sender = new UdpSender();
        void Hear(string record) => sender.Add(SensorLine.Parse(record, []), Now);

        Hear("100.00,3,1,0,0");
        Hear("100.04,3,3,0,0");
        Assert.Null(sender.Take());
        Hear("100.02,3,2,0,0");
        var first = sender.Take()!;
        Hear("2.00,3,4,0,0");
        sender.Take();

        Assert.Equal([Now, Now + 20_000_000, Now + 40_000_000], first.Blocks[0].Times.ToArray());
        Assert.Equal([1f, 0, 0, 2, 0, 0, 3, 0, 0], Values(first, "acc"));
        Assert.NotEqual(first.Session, sender.Take()!.Session);
    }

    private static string Reading(string name, long time, float x) => FormattableString.Invariant($$"""{"values":{"z":0,"y":0,"x":{{x}}},"time":{{time}},"name":"{{name}}"}""");

    private static SampleBatch Logger(bool fromIos, params string[] readings) =>
        SensorLoggerJson.Parse(Encoding.UTF8.GetBytes($$"""{"payload":[{{string.Join(',', readings)}}],"messageId":7,"userId":"u","sessionId":"s","deviceId":"d"}"""), fromIos)[0].Batch;

    private static float[] Values(SampleBatch batch, string sensor) => batch.Blocks.Single(block => block.Sensor.Name == sensor).Values.ToArray();
}
