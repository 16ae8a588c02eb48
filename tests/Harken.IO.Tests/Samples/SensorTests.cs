using Harken.Data;
using Harken.IO.Tests.Tables;
using Harken.Signals;
using static Harken.IO.Tests.Tables.Reading;

namespace Harken.IO.Tests.Samples;

public sealed class SensorTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(1, "0.000", "in g;")]
    [InlineData(G, "0.000", "in m/s^2;")]
    [InlineData(1000, "0", "in mg;")]
    [InlineData(16384, "0", "in g/16384;")]
    public void Gravity_tells_the_unit_of_acceleration(double gravity, string format, string said)
    {
        var source = _folder.Open(Lines("t,ax,ay,az", 150, i => $"{i / 50.0},{Wobble(i, gravity, format)}"));
        source.Of().StartsWith(0, -0.05 * G, G);
        source.Notes.Assumes(said);
    }

    [Theory]
    [InlineData("ACC", "GYR", "acc gyro")]
    [InlineData("left wrist", "ankle", "left_wrist_acc ankle_acc")]
    public void A_column_of_sensors_or_places_tells_rows_apart_whatever_its_name(string first, string second, string sensors)
    {
        var source = _folder.Open(Lines("time,type,x,y,z", 200, i => $"{i / 2 / 50.0},{(i % 2 == 0 ? first : second)},{Wobble(i / 2)}"));
        Assert.Equal(sensors.Split(' '), source.Sensors());
        Assert.All(source.Tracks, track => Assert.Equal(50, track.RateHz));
    }

    [Fact]
    public void Places_in_long_stretches_are_not_sensors() =>
        Assert.Equal(["acc"], _folder.Open(Lines("time,turn,x,y,z", 200, i => $"{i / 50.0},{(i < 50 ? "left" : "right")},{Wobble(i)}")).Sensors());

    [Fact]
    public void Rows_that_alternate_in_an_unknown_column_are_reported_with_an_option_that_works()
    {
        string text = Lines("time,mac,ax,ay,az", 200, i => $"{i / 100.0},{(i % 2 == 0 ? "red" : "blue")},{Wobble(i / 2)}");
        _folder.Open(text).Notes.Warns("--columns 2=sensor");
        Assert.Equal(["red_acc", "blue_acc"], _folder.Open(text, new() { Columns = ["2=sensor"] }).Sensors());
    }

    [Fact]
    public void Labels_that_mark_single_rows_are_reported() =>
        _folder.Open(Lines(Header + ",label", 200, i => $"{i / 50.0},{Wobble(i)},{(i % 100 == 0 ? "walk" : "")}")).Notes.Warns("fill it down");

    [Theory]
    [InlineData("12.000000", "12")]
    [InlineData("1.200000000000000000e+01", "12")]
    [InlineData("1.10", "1.10")]
    public void A_whole_number_is_the_same_label_however_it_is_written(string written, string label) =>
        Assert.Equal(label, Assert.Single(_folder.Open(Lines(Header + ",label", 50, i => $"{i / 50.0},{Wobble(i)},{written}")).Annotations).Label);

    [Fact]
    public void Counts_that_may_have_an_offset_are_reported() =>
        _folder.Open(Lines("time,ax,ay,az", 200, i => $"{i / 50.0},{340 + (i % 5)},340,410")).Notes.Warns("have an offset");

    [Fact]
    public void Linear_acceleration_that_shows_gravity_is_an_accelerometer()
    {
        const string Names = "time,linear_acceleration.x,linear_acceleration.y,linear_acceleration.z";
        Assert.Equal(["acc"], _folder.Open(Lines(Names, 200, i => $"{i / 50.0},{Wobble(i)}")).Sensors());
        Assert.Equal(["linacc"], _folder.Open(Lines(Names, 200, i => $"{i / 50.0},{Wobble(i, 1)}")).Sensors());
    }

    [Fact]
    public void Given_units_override_the_header_and_a_minus_marks_Apples_sign()
    {
        _folder.Open(Clean(), new() { Units = "acc=-g/10" }).Of().StartsWith(0, 0.05 * G, -G);
        Assert.Throws<UsageException>(() => _folder.Open(Clean(), new() { Units = "furlongs" }));
        Assert.Throws<UsageException>(() => _folder.Open(Clean(), new() { Units = "acc=deg/s" }));
        Assert.Contains("wrist", _folder.Refusal(Clean(), new() { Units = "wrist=g" }));
    }

    [Fact]
    public void A_header_that_gravity_contradicts_is_reported() => _folder.Open(Lines(Header, 150, i => $"{i / 50.0},{Wobble(i, 1)}")).Notes.Warns("--units acc=g");

    [Fact]
    public void Acceleration_without_gravity_is_recognised() =>
        Assert.Equal(["linacc"], _folder.Open(Lines(Header, 200, i => $"{i / 50.0},{3 * Math.Sin(i / 4.0):0.00},{Math.Cos(i / 4.0):0.00},0.01")).Sensors());

    [Theory]
    [InlineData(2, 1, "in rad/s;")]
    [InlineData(2 * 180 / Math.PI, Math.PI / 180, "in deg/s;")]
    public void Turning_tells_degrees_from_radians(double reading, double scale, string said)
    {
        var source = _folder.Open(Lines("t,ax,ay,az,gx,gy,gz", 300, i => $"{i / 50.0},0,{G * Math.Sin(i / 25.0):0.00},{G * Math.Cos(i / 25.0):0.00},{reading},0.1,0"));
        source.Of("gyro").StartsWith(2, 0.1 * scale);
        source.Notes.Assumes(said);
    }

    [Fact]
    public void A_gyroscope_at_rest_asks_for_its_unit_unless_other_recordings_tell_it()
    {
        static string Spinning(double rate) => Lines("t,ax,ay,az,gx,gy,gz", 150, i => $"{i / 50.0},0.1,0.2,9.8,{rate},0.1,0");
        _folder.Open(Spinning(0.5), name: "p1/sit/1.csv").Notes.Warns("--units gyro=");
        _folder.Write("p1/run/1.csv", Spinning(200.5));

        var sitting = Dataset.Open(_folder.Path).Recordings.Single(recording => recording.Annotations[0].Label == "sit");
        Assert.Equal(0.5 * Math.PI / 180, sitting.Runs[0].Samples[3, 0], 1e-6);
    }

    [Fact]
    public void Recordings_in_different_units_each_get_their_own()
    {
        foreach (var (name, gravity) in new[] { ("a", 1), ("b", G), ("c", G) })
            _folder.Write($"{name}/sit/1.csv", Lines("t,ax,ay,az", 150, i => $"{i / 50.0},{Wobble(i, gravity)}"));
        Assert.All(Dataset.Open(_folder.Path).Recordings, recording => Assert.Equal(G, recording.Runs[0].Samples[2, 0], 0.01));
    }

    [Fact]
    public void Gravity_and_the_rest_add_up_to_the_accelerometer_even_at_other_times()
    {
        _folder.Write("walk/Gravity.csv", Lines("time,x,y,z", 60, i => $"{i / 25.0},{i / 25.0},0,9.8"));
        _folder.Write("walk/Linear Acceleration.csv", Lines("time,x,y,z", 100, i => $"{i / 50.0},1,2,{i % 2}"));
        _folder.Open(Clean(), name: "other.csv");
        RecordingSource.Open(_folder["walk"]).Of().StartsWith(1, 2, 9.8, 1.02, 2, 10.8);
    }

    [Fact]
    public void Sensors_may_share_a_table_in_sparse_rows_or_in_rows_of_their_own()
    {
        var sparse = _folder.Open(Lines(Header + ",gyro_x (rad/s),gyro_y,gyro_z", 100, i => $"{i / 50.0},{Wobble(i)},{(i % 2 == 0 ? "1,2,3" : ",,")}"));
        Assert.Equal((50, 25), (sparse.Of().RateHz, sparse.Of("gyro").RateHz));

        var kinds = _folder.Open(Lines("time,sensor,x,y,z", 200, i => $"{i / 2 / 50.0},{(i % 2 == 0 ? "ACC" : "Gyroscope")},{Wobble(i)}"));
        Assert.Equal((100, 100), (kinds.Of().Count, kinds.Of("gyro").Count));
        Assert.Equal(["wrist_acc", "ankle_acc"], _folder.Open(Lines("time,placement,ax,ay,az", 200, i => $"{i / 2 / 50.0},{(i % 2 == 0 ? "wrist" : "ankle")},{Wobble(i)}")).Sensors());
    }

    [Fact]
    public void An_empty_column_costs_only_its_sensor()
    {
        var source = _folder.Open(Lines(Header + ",gyro_x,gyro_y,gyro_z", 100, i => $"{i / 50.0},{Wobble(i)},1,2,"));
        Assert.Equal(["acc"], source.Sensors());
        source.Notes.Warns("'gyro_z' is empty");
        Assert.Contains("'az' is empty", _folder.Refusal(Lines("time,ax,ay,az", 100, i => $"{i / 50.0},1,2,")));
    }

    [Fact]
    public void A_magnetometer_in_no_unit_is_kept_with_a_note() =>
        _folder.Open(Lines("time,mag_x,mag_y,mag_z", 100, i => $"{i / 50.0},{Wobble(i, 0.5)}")).Notes.Assumes("--units mag=gauss");

    [Fact]
    public void Joint_angles_are_in_degrees_and_other_series_stay_as_they_are()
    {
        _folder.Open(Lines("time,knee.flexion (rad)", 20, i => $"{i / 50.0},{Math.PI / 2}")).Of("knee_angle").StartsWith(90);
        var scores = _folder.Open(Lines("time,lift,carry", 20, i => $"{2.5 * i},0.25,{i}"));
        Assert.Equal((new Sensor(SensorKind.Other, "", ["lift", "carry"]), 0.4), (scores.Tracks[0].Sensor, scores.Tracks[0].RateHz));
    }

    [Fact]
    public void Columns_can_be_named_in_order_or_renamed()
    {
        string text = Lines("ch0,ch1,ch2,ch3,ch4", 50, i => $"{i / 50.0},7,{Wobble(i)}");
        Assert.Contains("--columns", _folder.Refusal(text));
        _folder.Open(text, new() { Columns = ["time", "-", "acc_x", "acc_y", "acc_z"], Units = "m/s2" }).Of().StartsWith(0, -0.5, 10);
        _folder.Open(text, new() { Columns = ["ch0=time", "ch4=acc_x", "ch3=acc_y", "3=acc_z"], Units = "m/s2" }).Of().StartsWith(10, -0.5, 0);
        Assert.Contains("axis z", _folder.Refusal(Lines("time,acc_x,acc_y", 50, i => $"{i / 50.0},1,2")));
    }

    [Theory]
    [InlineData("start,end,label\n1,2.5,walk\n")]
    [InlineData("1\t2.5\twalk\n")]
    [InlineData("start,end,label,level\n-,-,,\n1,2.5,walk\u00A0,ＡＣＴＩＶＩＴＹ\n")]
    [InlineData("Label;Start (ms);Duration (ms)\nwalk;1000;1500\n")]
    [InlineData("time,label\n1,walk\n2.5,stop\n")]
    [InlineData("start,end,label\n2024-03-04T09:00:01Z,2024-03-04T09:00:02.5Z,walk\n")]
    [InlineData("start,end,label\n1709542801000,1709542802500,walk\n")]
    [InlineData("start,end,label\n03/04/2024 10:00:01,03/04/2024 10:00:02.5,walk\n")]
    [InlineData("start,end,label\n04/03/2024 10:00:01,04/03/2024 10:00:02.5,walk\n")]
    [InlineData("start,end,label\n10:00:01,10:00:02.5,walk\n")]
    [InlineData("start,end,label\n00:00:01,00:00:02.5,walk\n")]
    [InlineData("start,end,label\n0:01,0:02.5,walk\n")]
    [InlineData("onset\tduration\ttrial_type\n1\t1.5\twalk\n")]
    [InlineData("file,start,end,label\nmy-data.csv,0,2,run\nDATA.csv,1,2.5,walk\nother/data,0,3,sit\n")]
    [InlineData("subject,file,start,end,label\nann,first,0,2,run\n,,2,3,sit\nbob,data,1,2.5,walk\n")]
    public void A_table_of_labels_may_be_in_clock_or_elapsed_time(string labels)
    {
        var source = _folder.Open(
            Lines("time,ax,ay,az", 200, i => $"2024-03-04T10:00:{i / 50.0:00.00}+01:00,{Wobble(i)}"), new() { AnnotationFile = _folder.Write("l.csv", labels) });
        Assert.Equal([new Annotation(1_709_542_801_000_000_000, 1_709_542_802_500_000_000, "walk")], source.Annotations);
    }

    [Theory]
    [InlineData("start,end,label\n0:00,0:01,walk\n0:01,0:02,run\n")]
    [InlineData("trial,start,end,label\n1,0:00:00,0:01:00,walk\n2,0:01:00,0:02:00,run\n")]
    public void Times_from_a_video_are_minutes_and_seconds_even_after_a_spreadsheet_has_saved_them(string labels)
    {
        var source = _folder.Open(Clean(), new() { AnnotationFile = _folder.Write("l.csv", labels) });
        Assert.Equal([new Annotation(0, Clock.Second, "walk"), new Annotation(Clock.Second, 2 * Clock.Second, "run")], source.Annotations);
        source.Notes.Assumes("minutes and seconds");
    }

    [Fact]
    public void A_table_of_labels_for_several_people_gives_each_only_their_own()
    {
        var options = new ReadOptions { AnnotationFile = _folder.Write("l.csv", "subject,start,end,label\nann,0,1,walk\nBob,1,2,run\n") };
        RecordingSource Of(string subject) => _folder.Open(Lines("subject," + Header, 120, i => $"{subject},{i / 50.0},{Wobble(i)}"), options);

        Assert.Equal("run", Assert.Single(Of("bob").Annotations).Label);
        Assert.Empty(Of("cy").Annotations);
        Of("cy").Notes.Warns("its labels are for 'ann', 'Bob'");
    }

    [Theory]
    [InlineData("start_sample,end_sample,label\n0,2,walk\n", "counts rows or frames")]
    [InlineData("start,end,label\n2,1,walk\n", "line 2: the span ends before")]
    [InlineData("start,end,label\n0,1,walk\n1,soon,run\n2,3,sit\n", "line 3: 'soon'")]
    [InlineData("start,end,label\n0,1,walk\n#REF!,2,run\n2,3,sit\n", "line 3: '#REF!'")]
    [InlineData("start,end,label\n0,2000,walk\n", "start (ms)")]
    [InlineData("start,end,label\n2024-03-04 10:00:01,2024-03-04 10:00:02,walk\n", "only elapsed time")]
    public void Labels_that_cannot_be_placed_are_refused(string labels, string cause) =>
        Assert.Contains(cause, _folder.Refusal(Clean(), new() { AnnotationFile = _folder.Write("l.csv", labels) }));
}
