using Harken.Data;
using Harken.IO.Datasets;
using Harken.IO.Tests.Files;
using Harken.Signals;

namespace Harken.IO.Tests.Datasets;

/// <summary>Each published layout, on a few made-up rows in which column c holds c + 1.</summary>
public sealed class ConstructedSetsTests : IDisposable
{
    private const float G = Sensor.StandardGravity;

    private const string MotionSenseHeader = ",attitude.roll,attitude.pitch,attitude.yaw,gravity.x,gravity.y,gravity.z,"
        + "rotationRate.x,rotationRate.y,rotationRate.z,userAcceleration.x,userAcceleration.y,userAcceleration.z\r\n";

    private const string WisdmRaw = "3,Walking,1000000000,10,0,-5;\n3,Walking,1050000000,10,0,-5;3,Walking,1100000000,10,0,-5,;\n\n3,Walking,0,0,0,0.0;\n"
        + "3,Walking,1100000000,10,0,-5;\n3,Walking,1150000000,4.4,4.4,\n3,Walking,1200000000,10,0,-5;\n4,Sitting,70000000,1,2,3;\n4,Sitting,120000000,1,2,3";

    private const string OpenPackSpans = "uuid,operation,action,start,end\n"
        + "\"a,b\",Picking,Walk,2022-01-01 09:00:00.030000+09:00,2022-01-01 09:00:00.300000+09:00\nc,Null,Ignore,2022-01-01 09:00:01+09:00,2022-01-01 09:00:02+09:00\n";

    private static readonly string OpenPackUnit =
        "unixtime,gyro_x,gyro_y,gyro_z,acc_x,acc_y,acc_z\n" + string.Concat(Enumerable.Range(0, 20).Select(i => $"{1640995200000 + (30 * i)},180,0,0,0,0,1\n"));

    private static readonly string SarFile =
        "Left_pocket,,,\ntime_stamp,Ax,Ay,Az,Lx,Ly,Lz,Gx,Gy,Gz,Mx,My,Mz,\n" + string.Concat("walking walking upsatirs upstairs".Split(' ')
        .Select(label => string.Join(',', Enumerable.Range(0, 69).Select(c => (c % 14) switch { 0 => "1.39E+12", 13 => "", _ => $"{c + 1}" })) + $",{label}\r\n"));

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Dsads_is_read_from_a_zip_in_a_zip_and_its_zero_rows_are_bridged()
    {
        string zeros = string.Concat(Enumerable.Repeat(string.Join(',', new int[45]) + "\n", 25));
        byte[] inner = Archives.Zip(("data/a12/p3/s01.txt", (Grid(100, 45) + zeros).Bytes()), ("data/a02/p8/s60.txt", Grid(125, 45).Bytes()));

        var data = KnownDatasets.TryOpen(_folder.Write("download.zip", Archives.Zip(("set.zip", inner))), ["left_leg", "gyro"])!;

        Assert.Equal([("8", "standing"), ("3", "running_on_treadmill")], Labels(data));
        Assert.Equal(["left_leg_gyro_x", "left_leg_gyro_y", "left_leg_gyro_z"], data.Layout.Channels);
        Assert.Equal(Enumerable.Repeat(40f, 125), Assert.Single(data.Recordings[1].Runs).Samples[0].ToArray());
    }

    [Fact]
    public void Two_copies_of_a_set_or_two_sets_are_refused_and_other_files_are_left_alone()
    {
        _folder.Write("mine/ann/walk/s01.txt", Grid(5, 3));
        _folder.Write("one/a01/p1/s01.txt", Grid(5, 45));
        _folder.Write("two/a01/p1/s01.txt", Grid(5, 45));

        Assert.Null(KnownDatasets.TryOpen(_folder["mine"]));
        Assert.Null(KnownDatasets.TryOpenRecording(_folder["mine/ann/walk/s01.txt"]));
        Assert.Contains("two copies", Assert.Throws<HarkenException>(() => KnownDatasets.TryOpen(_folder.Path)).Message);
        _folder.Write("acc_exp01_user01.txt", Grid(5, 3));
        Assert.Contains("dsads, hapt", Assert.Throws<HarkenException>(() => KnownDatasets.TryOpen(_folder.Path)).Message);
    }

    [Fact]
    public void MotionSense_sums_gravity_and_motion_in_the_Android_sign_wherever_its_file_lies()
    {
        _folder.Write("set/A_DeviceMotion_data/jog_9/sub_12.csv", MotionSenseHeader + Grid(4, 13));
        _folder.Write("set/B_Accelerometer_data/jog_9/sub_12.csv", ",x,y,z\n" + Grid(4, 4));

        var data = KnownDatasets.TryOpen(_folder["set"])!;
        var copy = KnownDatasets.TryOpenRecording(_folder.Write("copy.csv", MotionSenseHeader + Grid(4, 13)))!;

        Assert.Equal([("12", "jog")], Labels(data));
        Assert.Equal([-16 * G, -18 * G, -20 * G, 8, 9, 10], First(data.Recordings[0]));
        Assert.Equal(First(data.Recordings[0]), First(Recording.Read(copy, data.Layout)));
    }

    [Fact]
    public void Hapt_gives_signals_with_spans_counted_from_one_or_its_features()
    {
        _folder.Write("RawData/acc_exp03_user02.txt", Grid(10, 3, " "));
        _folder.Write("RawData/gyro_exp03_user02.txt", Grid(10, 3, " "));
        _folder.Write("RawData/labels.txt", "3 2 7 2 5\n4 2 1 1 9\n");
        _folder.Write("features.txt", "tBodyAcc-Mean-1   \r\ntBodyAcc-Mean-2   \r\n");
        WriteUciParts("subject_id_");

        var signals = Assert.Single(KnownDatasets.TryOpen(_folder.Path)!.Recordings);

        Assert.Equal([G, 2 * G, 3 * G, 1, 2, 3], First(signals));
        Assert.Equal([new Annotation(20_000_000, 100_000_000, "stand_to_sit")], signals.Annotations);
        Assert.Equal(["tBodyAcc-Mean-1", "tBodyAcc-Mean-2"], KnownDatasets.TryOpen(_folder.Path, ["features"])!.Table!.Schema.Names);
    }

    [Fact]
    public void Uci_har_joins_its_parts_as_features_or_as_signals()
    {
        _folder.Write("features.txt", "1 bandsEnergy()-1,8\n2 bandsEnergy()-1,8\n");
        WriteUciParts("subject_");
        foreach (string signal in "total_acc_x total_acc_y total_acc_z body_gyro_x body_gyro_y body_gyro_z".Split(' '))
            _folder.Write($"train/Inertial Signals/{signal}_train.txt", Grid(2, 128, "  "));

        var (values, schema, targets) = KnownDatasets.TryOpen(_folder["test/X_test.txt"])!.Table!;
        var signals = KnownDatasets.TryOpen(_folder.Path)!;

        Assert.Equal([0.28858451f, -1, 3, 4, 1, 2], values.Span.ToArray());
        Assert.Equal(["bandsEnergy()-1,8", "bandsEnergy()-1,8#2"], schema.Names);
        Assert.Equal(["1", "2", "3"], targets.SubjectNames);
        Assert.Equal([("1", "standing"), ("3", "walking")], Labels(signals));
        Assert.Equal([G, G, G, 1, 1, 1], First(signals.Recordings[1]));
        Assert.Equal(2, WindowCutter.Cut(signals, WindowCutter.Choose(signals)).Targets.Count);
    }

    [Fact]
    public void Wisdm_survives_its_broken_lines_and_counts_them()
    {
        var data = KnownDatasets.TryOpen(_folder.Write("a.tar.gz", Archives.Gzip(Archives.Tar(("W/WISDM_ar_v1.1_raw.txt", WisdmRaw.Bytes())))))!;

        Assert.Equal([("3", "Walking"), ("4", "Sitting")], Labels(data));
        Assert.Equal([G, 0, -G / 2], First(data.Recordings[0]), (a, b) => Math.Abs(a - b) < 1e-4);
        Assert.Equal(5, Assert.Single(data.Recordings[0].Runs).Length);
        Assert.Contains("1 broken records are left out, the first on line 6", data.Notes.Warnings[0]);
        Assert.Contains("1 records with a time of zero and 1 that repeat", data.Notes.Warnings[1]);
    }

    [Fact]
    public void A_lone_Wisdm_file_is_known_by_its_first_line_and_its_look_alikes_are_not()
    {
        Assert.Equal(2, KnownDatasets.TryOpen(_folder.Write("raw.txt", WisdmRaw))!.Recordings.Count);
        Assert.Null(KnownDatasets.TryOpen(_folder.Write("data_1600_gyro_phone.txt", WisdmRaw.Replace("Walking", "A"))));
        Assert.Null(KnownDatasets.TryOpen(_folder.Write("WISDM_at_v2.0_raw.txt", WisdmRaw)));
    }

    [Fact]
    public void Sar_has_five_phones_and_a_recording_for_each_activity()
    {
        _folder.Write("DataSet/Participant_8.csv", SarFile);

        var data = KnownDatasets.TryOpen(_folder.Path, ["belt"])!;

        Assert.Equal([("8", "walking"), ("8", "upstairs")], Labels(data));
        Assert.Equal(Enumerable.Range(58, 12).Select(c => (float)c), First(data.Recordings[1]));
    }

    [Fact]
    public void Ui_prmd_prefers_the_optical_angles()
    {
        _folder.Write("Vicon/Angles/m05_s02_e01_angles.txt", Grid(4, 117));
        _folder.Write("Kinect/Angles/m05_s02_e01_angles.txt", Grid(4, 66));

        var data = KnownDatasets.TryOpen(_folder.Path)!;

        Assert.Equal([("2", "sit_to_stand")], Labels(data));
        Assert.Equal((117, "joint39.z", 100), (data.Layout.Channels.Count, data.Layout.Channels[^1], data.Layout.RateHz));
        Assert.Equal(30, KnownDatasets.TryOpen(_folder["Kinect"])!.Layout.RateHz);
    }

    [Fact]
    public void OpenPack_has_two_levels_and_leaves_Null_unlabelled()
    {
        _folder.Write("U0101/atr/atr01/S0100.csv", OpenPackUnit);
        _folder.Write("U0101/annotation/openpack-operations/S0100.csv", OpenPackSpans);
        _folder.Write("U0101/annotation/openpack-actions/S0100.csv", OpenPackSpans);

        var recording = Recording.Read(KnownDatasets.TryOpenRecording(_folder.Write("U0101/atr/atr04/S0100.csv", OpenPackUnit))!);

        Assert.Equal(["right_wrist_acc", "right_wrist_gyro", "left_upper_arm_acc", "left_upper_arm_gyro"], recording.Layout.Sensors.Select(sensor => sensor.Name));
        Assert.Equal([0, 0, G, MathF.PI], First(recording)[..4], (a, b) => Math.Abs(a - b) < 1e-4);
        Assert.Equal([("operation", "Picking"), ("action", "Walk")], recording.Annotations.Select(span => (span.Level, span.Label)));
        Assert.Equal(30_000_000, recording.Annotations[0].Start - recording.Runs[0].Start);
    }

    [Fact]
    public void Mutated_files_give_data_or_a_clear_error()
    {
        Fuzzer.Run("a01/p1/s01.txt", Grid(6, 45).Bytes(), path => KnownDatasets.TryOpen(path));
        Fuzzer.Run("wlk_7/sub_1.csv", (MotionSenseHeader + Grid(20, 13)).Bytes(), path => KnownDatasets.TryOpen(path));
        Fuzzer.Run("WISDM_ar_v1.1_raw.txt", WisdmRaw.Bytes(), path => KnownDatasets.TryOpen(path));
        Fuzzer.Run("Participant_1.csv", SarFile.Bytes(), path => KnownDatasets.TryOpen(path));
        Fuzzer.Run("U1/atr/atr01/S1.csv", OpenPackUnit.Bytes(), path => KnownDatasets.TryOpen(path));
        Fuzzer.Run("a.zip", OpenPackSpans.Bytes(), path => KnownDatasets.TryOpen(path), spans =>
            Archives.Zip(("U1/atr/atr01/S1.csv", OpenPackUnit.Bytes()), ("U1/annotation/openpack-actions/S1.csv", spans)));
    }

    private static string Grid(int rows, int columns, string separator = ",") =>
        string.Concat(Enumerable.Repeat(string.Join(separator, Enumerable.Range(1, columns)) + "\n", rows));

    private static IEnumerable<(string, string)> Labels(Dataset data) => data.Recordings.Select(recording => (recording.Subject, recording.Annotations[0].Label));

    private static float[] First(Recording recording) => recording.Runs[0].Samples.Transposed()[0].ToArray();

    private void WriteUciParts(string subjectPrefix)
    {
        _folder.Write("train/X_train.txt", "  2.8858451e-001 -1.0000000e+000\r\n  3.0000000e+000  4.0000000e+000\r\n");
        _folder.Write("train/y_train.txt", "5\n1\n");
        _folder.Write($"train/{subjectPrefix}train.txt", "1\n3\n");
        _folder.Write("test/X_test.txt", Grid(1, 2, " "));
        _folder.Write("test/y_test.txt", "6\n");
        _folder.Write($"test/{subjectPrefix}test.txt", "2\n");
    }
}
