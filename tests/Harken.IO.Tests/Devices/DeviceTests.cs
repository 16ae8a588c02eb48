using Harken.IO.Tests.Files;
using Harken.IO.Tests.Tables;
using Harken.Signals;
using static Harken.IO.Tests.Tables.Reading;

namespace Harken.IO.Tests.Devices;

/// <summary>Each format on a constructed file, including the variants of which there is no real sample.</summary>
public sealed class DeviceTests : IDisposable
{
    private const long Unix = 1_710_410_400;
    private const string Noon = "2024-03-14T10:00:00.000";

    private const string ActiLife = "------------ Data File Created By ActiGraph GT3X+ ActiLife v6.13.4 date format d/M/yyyy at 50 Hz  Filter Normal -----------,,\n"
        + "Serial Number: X1,,\nStart Time 10:00:00,,\nStart Date 4/3/2024,,\nEpoch Period (hh:mm:ss) 00:00:00,,\nDownload Time 12:00:00,,\nDownload Date 4/3/2024,,\n"
        + "Current Memory Address: 0,,\nCurrent Battery Voltage: 4.26     Mode = 12,,\n--------------------------------------------------,,";

    private readonly TempFolder _folder = new();

    /// <summary>Each reads (0, -0.05, 1) g first, at 50 Hz.</summary>
    internal static Dictionary<string, (string Format, string Start, string Text)> Files { get; } = new()
    {
        ["phyphox with decimal commas"] = ("phyphox", "0", Lines("\"Time (s)\",\"Acceleration x (m/s^2)\",\"Acceleration y (m/s^2)\",\"Acceleration z (m/s^2)\"", 60,
            i => $"{i / 50.0:0.000E0},{Wobble(i, G, "0.00000E0")}").Replace(',', ';').Replace('.', ',')),
        ["Physics Toolbox in Europe"] = ("Physics Toolbox", "0", "# recorded at home\n" + Lines("time,gFx,gFy,gFz,TgF,", 60, i => $"{i / 50.0},{Wobble(i, 1)},∞,")
            .Replace(',', ';').Replace('.', ',').Replace('-', '\u2212')),
        ["Physics Toolbox on iOS"] = ("Physics Toolbox", Noon, Lines("\ntime,gFx,gFy,gFz,gFTotal", 60, i => $"2024-03-14 10:00:{i / 50.0:00.0000},{Wobble(i, -1)},1")),
        ["older SensorLog"] = ("SensorLog", Noon + "+02:00", Lines(
            "loggingTime(txt),locationTimestamp_since1970(s),motionTimestamp_sinceReboot(s),motionUserAccelerationX(G),motionUserAccelerationY(G),motionUserAccelerationZ(G),"
            + "motionGravityX(G),motionGravityY(G),motionGravityZ(G),IP_en0(txt),label(N)", 60, i => $"2024-03-14 10:00:0{i / 50}.000 +0200,5,{900 + (i / 50.0)},0,0,0,{Wobble(i, -1)},0.0.0.0,0")),
        ["a few columns of SensorLog"] = ("SensorLog", Noon + "Z", Lines(
            "loggingTime(txt),accelerometerAccelerationX(G),accelerometerAccelerationY(G),accelerometerAccelerationZ(G)", 60,
            i => $"2024-03-14T10:00:{i / 50.0:00.000}Z,{Wobble(i, -1)}")),
        ["HyperIMU"] = ("HyperIMU", Noon + "+01:00", Lines(
            "@ HyperIMU - ianovir - 2017\n@ Date: Thu Mar 14 10:00:00 GMT+01:00 2024, Sampling Time: 20ms\n\nK330_3-axis_Accelerometer.x,K330_3-axis_Accelerometer.y,K330_3-axis_Accelerometer.z", 60, i => $"{Wobble(i, G)}")),
        ["Core Motion"] = ("Core Motion", "0", Lines("time,gravity.x,gravity.y,gravity.z,userAcceleration.x,userAcceleration.y,userAcceleration.z", 60, i => $"{i / 50.0},{Wobble(i, -1)},0,0,0")),
        ["ActiLife with no column names"] = ("ActiLife CSV", "2024-03-04T10:00:00.000", Lines(ActiLife, 60, i => $"{Wobble(i, 1)}")),
        ["ActiLife with times"] = ("ActiLife CSV", "2024-03-04T11:00:00.000", Lines(ActiLife + "\nTimestamp,Accelerometer X,Accelerometer Y,Accelerometer Z", 60, i => $"4/3/2024 11:00:{i / 50.0:00.000},{Wobble(i, 1)}")),
        ["ActiLife with numbered axes"] = ("ActiLife CSV", "2024-03-04T10:00:00.000", Lines(ActiLife + "\nAxis1,Axis2,Axis3", 60, i => $"-0.05,{i / 99.0},1")),
        ["GENEActiv"] = ("GENEActiv CSV", Noon + "-05:00", Lines(
            "Device Type,GENEActiv \0\0\n\nTime Zone,GMT -05\nSubject Code,Private\nHeight,178" + new string('\n', 95), 60, i =>
                $"2024-03-14 10:00:0{i / 50}:{i % 50 * 20:000},{Wobble(i, 1)},48,0,24.5")),
        ["Empatica"] = ("Empatica E4", Noon + "Z", Lines($"{Unix}.000000, {Unix}, {Unix}.000000\n50.000000, 50.000000, 50.000000", 60, i => $"{Wobble(i, 64, "0.#")}")),
        ["MetaWear"] = ("MetaWear", "2024-03-14T06:00:00.000-04:00", Lines("epoc (ms),timestamp (-0400),elapsed (s),x-axis (g),y-axis (g),z-axis (g)", 60, i => $"{(Unix * 1000) + (20 * i)},x,{i / 50.0},{Wobble(i, 1)}")),
        ["Xsens DOT with a wrap"] = ("Xsens DOT", Noon, Lines(
            "sep=,\nDeviceTag:,left\nStartTime: ,2024-03-14_10:00:00_000 CET\n\nPacketCounter,SampleTimeFine,Acc_X,Acc_Y,Acc_Z,Gyr_X,Gyr_Y,Gyr_Z,", 60, i =>
                $"{i},{(uint)(-500_000 + (20_000 * i))},{Wobble(i, G)},1,2,3,")),
        ["Xsens MT with a wrap"] = ("Xsens MT", "0", Lines("// Update Rate: 50.0Hz\nPacketCounter,SampleTimeFine,Year,Acc_X,Acc_Y,Acc_Z", 60, i => $"{(ushort)(65_500 + i):00000},,,{Wobble(i, G)},").Replace(',', '\t')),
        ["Shimmer with tabs"] = ("Shimmer", Noon + "Z", Lines(
            "\"sep=,\"\nS_1_Timestamp_Unix_CAL,S_1_Accel_LN_X_CAL,S_1_Accel_LN_Y_CAL,S_1_Accel_LN_Z_CAL,S_1_Accel_LN_X_UNCAL,\nms,m/(s^2),m/(s^2),m/(s^2),no_units,", 60,
            i => $"{(Unix * 1000.0) + (20 * i):0.############E0},{Wobble(i, G)},2000,").Replace(',', '\t')),
        ["LPMS"] = ("LPMS", "0", Lines("SensorId, TimeStamp (s), FrameNumber, AccX (g), AccY (g), AccZ (g)", 60, i => $"1, {i / 50.0}, {i}, {Wobble(i, -1)}")),
        ["Polar"] = ("Polar Sensor Logger", Noon, Lines("Phone timestamp,sensor timestamp [ns],X [mg],Y [mg],Z [mg] ", 60,
            i => $"2024-03-14T10:00:0{i / 36}.000,{599_616_000_000_000_000 + (20_000_000L * i)},{Wobble(i, 1000, "0")},").Replace(',', ';')),
        ["Edge Impulse"] = ("Edge Impulse", "0", """{"payload":{"interval_ms":20,"sensors":[{"name":"accX","units":"g"},{"name":"accY","units":"g"},{"name":"accZ","units":"g"}],"values":["""
            + string.Join(',', Enumerable.Range(0, 60).Select(i => $"[{Wobble(i, 1)}]")) + "]}}"),
        ["Sensor Logger JSON"] = ("Sensor Logger", "2024-03-14T11:00:00.000+01:00", "[" + Lines("", 61, i => $$"""
            {"sensor":"AccelerometerUncalibrated","time":"{{(i == 0 ? 1_700_000_000 * Clock.Second : (Unix * Clock.Second) + (20_000_000L * (i - 1)))}}","seconds_elapsed":"0","z":"-1","y":"0.05","x":"{{(i - 1) / 99.0}}"},
            """) + """{"sensor":"Metadata","platform":"ios","recording timezone":"Europe/Berlin"}]"""),
        ["SensorLog JSON"] = ("SensorLog", Noon + "Z", "[" + Lines("", 60, i => $$"""
            {"loggingTime":"{{Noon}}Z","accelerometerTimestamp_sinceReboot":"{{9 + (i / 50.0)}}","accelerometerAccelerationX":"{{i / 99.0}}",
            "accelerometerAccelerationY":"0.05","accelerometerAccelerationZ":"-1"},
            """) + "]"),
        ["a stamped serial monitor"] = ("serial monitor", "36000", Lines("09:59:58.000 -> Ready", 60, i => $"10:00:{i / 50.0:00.000} -> {Wobble(i, 1)}")),
        ["a serial plotter"] = ("serial monitor", "0", Lines("Ready", 60, i => $"millis:{20 * i}, ax: {i / 99.0:0.00} ay=-0.05\taz:1.00 g")),
        ["a tagged serial dump"] = ("table", "0", Lines("", 60, i => $"a/g:,{20 * i},{Wobble(i, 16384, "0")}").Replace(',', '\t')),
        ["a serial dump"] = ("table", "0", Lines("Initializing...\n.31,9.7", 60, i => $"{20 * i}, {Wobble(i, G)}") + "1200, 0.1"),
    };

    public static TheoryData<string> Names => [.. Files.Keys];

    internal static byte[] PhyphoxWorkbook() => Archives.Gunzip(Repository.Reference("workbooks").GetProperty("phyphox.xls.gz").GetBytesFromBase64());

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_start_that_is_unreadable_or_ambiguous_is_not_passed_over()
    {
        static string Polar(string start) => Lines(
            "Phone timestamp,sensor timestamp [ns],X [mg],Y [mg],Z [mg]", 60, i => $"{start},{599_616_000_000_000_000 + (20_000_000L * i)},{Wobble(i, 1000, "0")}");

        _folder.Open(Polar("Thursday morning")).Notes.Warns("cannot be tied to the start at 'Thursday morning'");
        Assert.Contains("--dates", _folder.Refusal(Polar("03/04/2024 10:00:00")));
        Assert.Equal("2024-03-04T10:00:00.000", _folder.Open(Polar("03/04/2024 10:00:00"), new ReadOptions { DateOrder = DateOrder.MonthFirst }).Start());
        Assert.Equal("2024-03-14T10:00:00.000", _folder.Open(Polar("03/14/2024 10:00:00")).Start());
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_devices_file_reads_with_no_options(string name)
    {
        var (format, start, text) = Files[name];
        var source = _folder.Open(text, name: "data.txt");
        var read = source.Of();
        read.StartsWith(0, -0.05 * G, G);
        Assert.Equal((format, start, 50.0, 60, 1.18, ""), (source.Format, source.Start(), read.RateHz, read.Count, read.Seconds[^1], source.Subject));
        Assert.DoesNotContain("Private", string.Join(' ', [source.ToString(), .. source.Notes.Assumptions, .. source.Notes.Warnings]));
    }

    [Fact]
    public void A_pause_in_phyphox_becomes_a_gap()
    {
        _folder.Write("r/Accelerometer.csv", Lines("\"Time (s)\";\"X (m/s^2)\";\"Y (m/s^2)\";\"Z (m/s^2)\"", 200, i => $"{i / 50.0};0;0;9.8").Replace('.', ','));
        _folder.Write("r/meta/time.csv", "\"event\";\"experiment time\";\"system time\";\"system time text\"\n\"START\";0,0E0;1,7104104E9;\"2024-03-14 12:00:00.000 UTC+02:00\"\n"
            + "\"PAUSE\";2,0E0;1710410402,000;\"2024-03-14 12:00:02.000 UTC+02:00\"\n\"START\";2,0E0;1710410460,500;\"2024-03-14 12:01:00.500 UTC+02:00\"\n");
        var recording = Recording.Read(RecordingSource.Open(_folder["r"]));
        Assert.Equal(["2024-03-14T12:00:00.000+02:00", "2024-03-14T12:01:00.500+02:00"], recording.Runs.Select(run => recording.Clock.Format(run.Start)));
    }

    [Fact]
    public void A_workbook_from_phyphox_is_one_recording_on_its_clock()
    {
        var source = RecordingSource.Open(_folder.Write("walk.xls", PhyphoxWorkbook()));
        source.Of().StartsWith(0, -0.5, 9.75, 0.125);
        Assert.Equal(("phyphox", "2024-03-14T11:00:00.250+01:00", 12), (source.Format, source.Start(), source.Of("gyro").Count));
        Assert.Empty(source.Notes.Warnings);
    }

    [Fact]
    public void Decimal_commas_between_commas_are_refused() =>
        Assert.Contains("decimal mark", _folder.Refusal(Lines("time,gFx,gFy,gFz,TgF", 60, i => $"{i / 50.0:0.00},{Wobble(i, 1)},1.00").Replace('.', ',')));

    [Fact]
    public void Physics_Toolbox_gives_each_sensor_its_own_reports()
    {
        var source = _folder.Open(Lines("time,gFx,gFy,gFz,wx,wy,wz,", 200, i => $"{i / 100.0},{Wobble(i / 2, 1)},{(i < 5 ? 0 : i / 5)},0,0,"));
        Assert.Equal((50, 20), (source.Of().RateHz, source.Of("gyro").RateHz));
        source.Of("gyro").StartsWith(1, 0, 0);
    }

    [Fact]
    public void Devices_worn_together_become_placements()
    {
        string dot = Files["Xsens DOT with a wrap"].Text;
        _folder.Write("r/a_20240314.csv", dot);
        _folder.Write("r/b_20240314.csv", dot.Replace("left", "right"));
        Assert.Equal(["left_acc", "left_gyro", "right_acc", "right_gyro"], RecordingSource.Open(_folder["r"]).Sensors());
        Assert.Equal(["sensor1_acc", "sensor2_acc"], _folder.Open(Lines("SensorId, TimeStamp (s), FrameNumber, AccX (g), AccY (g), AccZ (g)", 60, i => $"{1 + (i % 2)}, {i / 2 / 50.0}, {i}, {Wobble(i, -1)}")).Sensors());
    }

    [Fact]
    public void Summaries_per_epoch_are_refused() =>
        Assert.Contains("activity counts", _folder.Refusal(Lines(ActiLife.Replace("00:00:00", "00:01:00"), 60, i => $"{i},2,3")));

    [Fact]
    public void Equal_bursts_between_empty_lines_are_kept_apart() =>
        Assert.Equal([40, 40, 40], Recording.Read(_folder.Open(Lines("aX,aY,aZ", 120, i => $"{Wobble(i, 1)}{(i % 40 == 39 ? "\n" : "")}"), new() { RateHz = 50 })).Runs.Select(run => run.Length));
}
