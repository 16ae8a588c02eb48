using System.Text;
using Harken.IO.Tests.Files;
using Harken.Signals;

namespace Harken.IO.Tests.Wearables;

public sealed class WearableTests : IDisposable
{
    private static readonly long Start = (DeviceFiles.Start - DateTime.UnixEpoch).Ticks * 100;

    private const string Calibration = """
        {"isCalibrated": false, "calibrationMethod": 2, "offsetX_25": -50, "offsetY_25": 7, "offsetZ_25": 6,
         "sensitivityXX_25": 20000, "sensitivityYY_25": 25600, "sensitivityZZ_25": 12500,
         "sensitivityXY_25": 0, "sensitivityXZ_25": -5000, "sensitivityYZ_25": 0}
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(0x30, 120)]
    [InlineData(0x32, 80)]
    [InlineData(0x62, 40)]
    public void Axivity_samples_are_timed_by_the_clock_and_not_the_nominal_rate(byte layout, int perBlock)
    {
        var source = Open("a.cwa", DeviceFiles.Cwa(250, layout));

        var (times, values) = source.ReadAll(SensorKind.Accelerometer);

        Assert.Equal(98, source.Tracks[0].RateHz);
        AssertCounts(250 * perBlock, values, 256);
        Assert.All(times.Index(), sample => Assert.Equal(sample.Index / 98.0, Clock.Seconds(sample.Item - Start), 1e-4));
        Assert.Equal(
            layout == 0x62 ? [500, 0, -250] : [],
            source.ReadAll(SensorKind.Gyroscope).Values.Take(3).Select(value => MathF.Round(float.RadiansToDegrees(value))));
    }

    [Fact]
    public void Damaged_Axivity_blocks_are_skipped_counted_and_leave_gaps()
    {
        byte[] file = DeviceFiles.Cwa(20);
        file[1024 + (512 * 3) + 100] ^= 1;
        file[1024 + (512 * 10) + 17] += 4;
        DeviceFiles.Seal(file, 10);
        var source = Open("a.cwa.gz", Archives.Gzip([.. file, .. new byte[512], .. file[1024..1200]]));

        var recording = Recording.Read(source);

        Assert.Equal([3, 6, 9], recording.Runs.Select(run => Math.Round(run.Length / 120.0)));
        Assert.Contains("3 damaged blocks were skipped", Assert.Single(source.Notes.Warnings));
    }

    [Theory]
    [InlineData(0x00)]
    [InlineData(0x1A)]
    [InlineData(0x1B)]
    public void ActiGraph_records_take_the_logs_scale_and_sleep_stays_a_gap(byte type)
    {
        var source = Open("a.gt3x", DeviceFiles.Gt3x("log.bin", DeviceFiles.Gt3xLog(type, 0, 1, 60)));

        var (times, values) = source.ReadAll(SensorKind.Accelerometer);

        AssertCounts(75, values, 256);
        Assert.Equal("2024-03-01T00:00:50.960-04:00", source.Clock.Format(times[^1]));
        Assert.Equal([50, 25], Recording.Read(source).Runs.Select(run => run.Length));
        Assert.Empty(source.Notes.Warnings);
    }

    [Fact]
    public void The_old_ActiGraph_layout_is_one_stream()
    {
        var (times, values) = Open("a.gt3x", DeviceFiles.Gt3x("activity.bin", DeviceFiles.Gt3xSamples(0, 0, 131))).ReadAll(SensorKind.Accelerometer);

        AssertCounts(131, values, 341);
        Assert.Equal(5_200_000_000, times[^1] - times[0]);
    }

    [Fact]
    public void One_ActiGraph_firmware_needs_its_axes_turned()
    {
        var source = Open("a.gt3x", DeviceFiles.Gt3x("log.bin", DeviceFiles.Gt3xLog(0, 0), "Serial Number: MOS2\nFirmware: 1.6.0"));

        Assert.Equal([7, 250, 256], source.ReadAll(SensorKind.Accelerometer).Values[..3].Select(value => MathF.Round(256 * value / Sensor.StandardGravity)));
    }

    [Fact]
    public void Raw_ActiGraph_counts_get_their_factory_calibration()
    {
        // The counts -250, 7 and 256 less their offsets are -200, 0 and 250; x and z lean on each other by 1/200 - 1/250.
        var values = Open("a.gt3x", Uncalibrated(Calibration.Bytes())).ReadAll(SensorKind.Accelerometer).Values;

        Assert.Equal([-0.75, 0, 1.8], values[..3].Select(value => Math.Round(value / Sensor.StandardGravity, 4)));
        Assert.Contains("ActiLife", Assert.Throws<HarkenException>(() => Open("a.gt3x", Uncalibrated(Calibration.Replace("_25", "_30").Bytes()))).Message);
        Fuzzer.Run("a.gt3x", Calibration.Bytes(), path => Recording.Read(RecordingSource.Open(path)), Uncalibrated, rounds: 100);
    }

    [Fact]
    public void A_zone_places_a_wearables_clock_which_ignores_summer_time()
    {
        // Summer time starts in Berlin a month after the recording does.
        byte[] log = DeviceFiles.Gt3xLog(0, 0, 40 * 86_400);
        string path = _folder.Write("a.gt3x", Archives.Zip(("log.bin", log), ("info.txt", "Sample Rate: 25".Bytes())));
        var source = RecordingSource.Open(path, new() { TimeZone = ReadOptions.ParseTimeZone("Europe/Berlin") });

        long[] times = source.ReadAll(SensorKind.Accelerometer).Times;
        Assert.Equal(("2024-02-29T23:59:50.000+01:00", "2024-04-10T00:59:50.000+02:00"), (source.Clock.Format(times[0]), source.Clock.Format(times[25])));
    }

    [Fact]
    public void Reading_resumes_after_a_damaged_ActiGraph_record()
    {
        byte[] log = DeviceFiles.Gt3xLog(0x1A, 0, 1, 2, 3);
        log[^(3 * 160 - 6)] ^= 0x40;
        var source = Open("a.gt3x", DeviceFiles.Gt3x("log.bin", log));

        Assert.Equal(75, source.ReadAll(SensorKind.Accelerometer).Times.Length);
        Assert.Contains("1 damaged block was skipped", Assert.Single(source.Notes.Warnings));
    }

    [Fact]
    public void GeneActiv_pages_are_calibrated_and_a_cut_last_page_is_kept()
    {
        var source = Open("a.bin", DeviceFiles.GeneActiv(3)[..^1000].Bytes());

        var (times, values) = source.ReadAll(SensorKind.Accelerometer);

        AssertCounts(816, values, 256);
        Assert.Equal("2024-02-29T23:59:58.150+05:30", source.Clock.Format(times[^1]));
    }

    [Theory]
    [InlineData("23:59:53:000", "23:5x:53:000")]
    [InlineData("2024-02-29 23:59:53", "2028-02-29 23:59:53")]
    [InlineData("Page Time:2024-02-29 23:59:53", "Pa_e Time:2024-02-29 23:59:53")]
    [InlineData("100\r\n032", "100\r\n0x2")]
    [InlineData("100\r\n032", "100\r\n02")]
    public void A_damaged_GeneActiv_page_is_skipped_and_counted(string sound, string damaged)
    {
        var source = Open("a.bin", DeviceFiles.GeneActiv(4).Replace(sound, damaged).Bytes());

        Assert.Equal(900, source.ReadAll(SensorKind.Accelerometer).Times.Length);
        Assert.Contains("1 damaged block was skipped", Assert.Single(source.Notes.Warnings));
    }

    [Fact]
    public void The_wearer_is_never_named() => Assert.All(
        [Open("a.cwa", DeviceFiles.Cwa(3)), Open("a.gt3x", DeviceFiles.Gt3x("log.bin", DeviceFiles.Gt3xLog(0, 0))), Open("a.bin", DeviceFiles.GeneActiv(1).Bytes())],
        source => Assert.DoesNotContain(
            DeviceFiles.Wearer, string.Join(' ', [Recording.Read(source).ToString(), source.ToString(), .. source.Notes.Assumptions, .. source.Notes.Warnings])));

    [Fact]
    public void A_longer_file_allocates_no_more()
    {
        long Allocated(int blocks)
        {
            var source = Open("a.cwa", DeviceFiles.Cwa(blocks));
            long before = GC.GetAllocatedBytesForCurrentThread();
            Assert.Equal(120 * blocks, source.ReadBlocks().Sum(block => block.Count));
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.InRange(Allocated(300) - Allocated(3000), -2000, 100_000);
    }

    [Fact]
    public void Mutations_give_samples_or_a_clear_error()
    {
        static void Read(string path) => Recording.Read(RecordingSource.Open(path));
        static byte[] Reseal(byte[] cwa)
        {
            for (int block = 0; block < (cwa.Length / 512) - 2; block++)
                DeviceFiles.Seal(cwa, block);
            return cwa;
        }

        Fuzzer.Run("a.cwa", DeviceFiles.Cwa(4), Read, Reseal);
        Fuzzer.Run("a.cwa", DeviceFiles.Cwa(4, 0x62), Read, Reseal);
        Fuzzer.Run("a.gt3x", DeviceFiles.Gt3x("activity.bin", DeviceFiles.Gt3xSamples(0, 0, 60)), Read);
        Fuzzer.Run("a.gt3x", DeviceFiles.Gt3xLog(0, 0, 1, 2), Read, log => DeviceFiles.Gt3x("log.bin", log));
        Fuzzer.Run("a.gt3x", Encoding.UTF8.GetBytes($"Serial Number: NEO\nSample Rate: 25\nStart Date: {DeviceFiles.Start.Ticks}\nTimeZone: 02:00:00"), Read, info =>
            Archives.Zip(("info.txt", info), ("activity.bin", DeviceFiles.Gt3xSamples(0, 0, 60))));
        Fuzzer.Run("a.bin", DeviceFiles.GeneActiv(1)[..700].Bytes(), Read);
        Fuzzer.Run("a.bin", DeviceFiles.GeneActiv(3).Bytes(), Read);
    }

    private static byte[] Uncalibrated(byte[] calibration) =>
        Archives.Zip(("log.bin", DeviceFiles.Gt3xLog(0x1A, 0)), ("info.txt", "Sample Rate: 25".Bytes()), ("calibration.json", calibration));

    private static void AssertCounts(int samples, float[] values, int perG) =>
        Assert.Equal(Enumerable.Range(0, samples).SelectMany(DeviceFiles.Counts), values.Select(value => (int)MathF.Round(value * perG / Sensor.StandardGravity)));

    private RecordingSource Open(string name, byte[] bytes) => RecordingSource.Open(_folder.Write(name, bytes));
}
