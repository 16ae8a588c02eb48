using Harken.Data;
using Harken.IO.Files;
using Harken.Numerics;
using Harken.Signals;

namespace Harken.IO.Datasets;

/// <summary>MotionSense: an iPhone's DeviceMotion in a trouser pocket, a file for each trial and person.</summary>
internal sealed class MotionSense : KnownDataset
{
    private const string Header = ",attitude.roll,attitude.pitch,attitude.yaw,gravity.x,gravity.y,gravity.z,"
        + "rotationRate.x,rotationRate.y,rotationRate.z,userAcceleration.x,userAcceleration.y,userAcceleration.z";

    private const int Columns = 13, Total = 1, Gravity = 4, Rotation = 7, User = 10;
    private const string SignNote = "Acceleration is gravity + userAcceleration, turned from g with Apple's sign.";

    private static readonly string[] Activities = ["dws", "jog", "sit", "std", "ups", "wlk"];

    public override DatasetInfo Info { get; } = new("motionsense", "24 people, 6 activities, pocket iPhone, 50 Hz", "Malekzadeh et al. 2019", "MIT");

    public override bool IsIn(FileTree tree) => tree.Files.Any(file => Identify(file) is not null && FirstLine.Of(file) == Header);

    public override Dataset Read(FileTree tree, IReadOnlyList<string>? channels)
    {
        var notes = new ReadingNotes();
        notes.Assume(SignNote);
        var map = Map().Select(tree.Name, channels, notes);

        // The set's accelerometer-only and gyroscope-only parts have files of the same names.
        var motion = tree.Where(file => Identify(file) is not null && !file.FullName.Contains("B_Accelerometer_data") && !file.FullName.Contains("C_Gyroscope_data"));
        var files = Activities.SelectMany(activity => Matching(motion, Pattern(activity)).Select(found => (found.File, activity, Person: found.Numbers[1])))
            .ToArray();
        var recordings = Workers.Map(files.Length, i =>
        {
            var (file, activity, person) = files[i];
            if (FirstLine.Of(file) != Header)
                throw new HarkenException($"{file}, line 1: these are not the columns of MotionSense's A_DeviceMotion_data. Give that folder alone.");
            using var grid = ReadGrid(file);
            return map.ToRecording(file.FullName, grid.Values) with { Subject = Text(person), Annotations = [Annotation.Whole(activity)] };
        });
        return Dataset.FromRecordings(tree.Name, recordings, channels) with { Notes = notes };
    }

    public override RecordingSource? TryOpenRecording(StoredFile file)
    {
        if (file.Extension != ".csv" || FirstLine.Of(file) != Header)
            return null;
        using var grid = ReadGrid(file);
        var source = Map().ToSource(file.FullName, grid.Values);
        source.Notes.Assume(SignNote);
        source.Notes.Assume("The file has MotionSense's columns and no times, so its rate is taken as that set's 50 Hz.");
        return Identify(file) is var (activity, person) ? source with { Subject = Text(person), Annotations = [Annotation.Whole(activity)] } : source;
    }

    private static string Pattern(string activity) => activity + "_#/sub_#.csv";

    private static (string Activity, int Person)? Identify(StoredFile file)
    {
        if (PathPattern.Match(file.Path, "sub_#.csv") is not [int person])
            return null;
        return Array.Find(Activities, activity => PathPattern.Match(file, Pattern(activity)) is not null) is { } found ? (found, person) : null;
    }

    private static ColumnMap Map() => new(
        [
            new(new Sensor(SensorKind.Accelerometer), Total, -Sensor.StandardGravity),
            new(new Sensor(SensorKind.Gyroscope), Rotation),
            new(new Sensor(SensorKind.LinearAcceleration), User, -Sensor.StandardGravity),
            new(new Sensor(SensorKind.Gravity), Gravity, -Sensor.StandardGravity),
        ],
        rateHz: 50);

    /// <summary>Total acceleration takes the place of the attitude, whose heading is arbitrary.</summary>
    private static NumberGrid ReadGrid(StoredFile file)
    {
        var grid = NumberGrid.Read(file, Columns, headerLines: 1);
        for (int r = 0; r < grid.Values.Rows; r++)
        {
            var row = grid.Values[r];
            for (int axis = 0; axis < 3; axis++)
                row[Total + axis] = row[Gravity + axis] + row[User + axis];
        }

        return grid;
    }
}
