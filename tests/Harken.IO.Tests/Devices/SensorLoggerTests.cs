using Harken.IO.Tests.Tables;
using Harken.Signals;
using static Harken.IO.Tests.Tables.Reading;

namespace Harken.IO.Tests.Devices;

public sealed class SensorLoggerTests : IDisposable
{
    private const string Columns = "time,seconds_elapsed,z,y,x";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("android", "true", 1)]
    [InlineData("ios", "false", -1)]
    [InlineData("ios", "true", 1)]
    public void The_metadata_give_the_sign_and_the_notes_give_labels(string platform, string standardised, int sign)
    {
        _folder.Write(
            "r/Metadata.csv", $"version,device name,platform,sensors,sampleRateMs,standardisation\n3,Phone,{platform},Gravity|Accelerometer,20|20,{standardised}\n");
        _folder.Write("r/Accelerometer.csv", Lines(Columns, 100, i => $"{Time(i)},{i / 50.0},{sign * 0.5},0,{sign * 1}"));
        _folder.Write("r/Gravity.csv", Lines(Columns, 100, i => $"{Time(i)},{i / 50.0},{sign * 9.8},0,0"));
        _folder.Write("r/Gyroscope.csv", Lines(Columns, 100, i => $"{Time(i)},{i / 50.0},3,2,1"));
        _folder.Write("r/Magnetometer.csv", Columns + "\n");
        _folder.Write("r/Barometer.csv", Lines("time,seconds_elapsed,pressure", 3, i => $"{Time(50 * i)},{i},1013"));
        _folder.Write("r/WristMotion.csv", Lines(
            "time,seconds_elapsed,accelerationX,accelerationY,accelerationZ,gravityX,gravityY,gravityZ", 100, i => $"{Time(i)},0,0,0,0,0,0,-1"));
        _folder.Write("r/Annotation.csv", $"time,seconds_elapsed,text,millisecond_press_duration\n{Time(10)},0.2,walk,80\n{Time(50)},1,run,90\n");

        var source = RecordingSource.Open(_folder["r"]);
        source.Of().StartsWith(1, 0, 10.3);
        source.Of("gyro").StartsWith(1, 2, 3);
        source.Of("wrist_acc").StartsWith(0, 0, G);
        Assert.Equal([("walk", Time(10), Time(50)), ("run", Time(50), Time(99) + 1)], source.Annotations.Select(span => (span.Label, span.Start, span.End)));
        Assert.Empty(source.Notes.Warnings);
        RecordingSource.Open(_folder["r/Gravity.csv"]).Of("gravity").StartsWith(0, 0, 9.8);
    }

    [Fact]
    public void An_Android_watch_is_a_second_placement()
    {
        foreach (var (name, z) in new[] { ("TotalAcceleration", 9), ("WatchAccelerometer", 1), ("WatchTotalAcceleration", 10), ("WatchGyroscope", 2) })
            _folder.Write($"r/{name}.csv", Stream(z));

        var source = RecordingSource.Open(_folder["r"]);
        Assert.Equal(["acc", "wrist_acc", "wrist_gyro", "wrist_linacc"], source.Sensors());
        source.Of("wrist_acc").StartsWith(0, 0, 10);
    }

    [Fact]
    public void An_Apple_Watch_may_stay_in_g_when_told_to_standardise()
    {
        _folder.Write("r/Metadata.csv", "version,platform,standardisation\n3,ios,true\n");
        _folder.Write("r/WatchAccelerometerUncalibrated.csv", Stream(-1));
        RecordingSource.Open(_folder["r"]).Of("wrist_acc").StartsWith(0, 0, G);
    }

    [Theory]
    [InlineData("totalAcceleration", G)]
    [InlineData("accelerometerUncalibrated", -1)]
    public void A_combined_table_shows_its_platform_by_its_streams(string stream, double z)
    {
        string header = $"time,seconds_elapsed,accelerometer_z,accelerometer_y,accelerometer_x,{stream}_z,{stream}_y,{stream}_x";
        var source = _folder.Open(Lines(header, 100, i => $"{Time(i)},{i / 50.0},{Math.Sign(z)},0,0,{z},0,0"));
        source.Of().StartsWith(0, 0, G);
        source.Of("linacc").StartsWith(0, 0, 1);
        Assert.Empty(source.Notes.Warnings);
    }

    [Fact]
    public void A_renamed_file_asks_for_its_sign()
    {
        _folder.Open(Stream(-G), name: "walk.csv").Notes.Warns("--units acc=-m/s2");
        _folder.Open(Stream(-G), new() { Units = "acc=-m/s2" }).Of().StartsWith(0, 0, G);
    }

    [Fact]
    public void The_elapsed_time_serves_where_a_spreadsheet_has_rounded_the_clock() =>
        Assert.Equal(50, _folder.Open(Lines(Columns, 100, i => $"1.71041E+18,{i / 50.0},9.8,0,0"), name: "TotalAcceleration.csv").Of().RateHz);

    private static long Time(int i) => (1_710_410_400 * Clock.Second) + (20_000_000L * i);

    private static string Stream(double z) => Lines(Columns, 100, i => $"{Time(i)},{i / 50.0},{z},0,0");
}
