using Harken.Data;
using Harken.IO.Files;
using Harken.Numerics;
using Harken.Signals;

namespace Harken.IO.Datasets;

/// <summary>Human Activities and Postural Transitions: continuous recordings of a phone on the waist, with labelled spans.</summary>
internal sealed class Hapt : KnownDataset
{
    private const string Pattern = "acc_exp#_user#.txt", SubjectPrefix = "subject_id_";

    private static readonly SensorColumns Acceleration = new(new Sensor(SensorKind.Accelerometer), 0, Sensor.StandardGravity);
    private static readonly SensorColumns Rotation = new(new Sensor(SensorKind.Gyroscope), 3);

    /// <summary>The activities 1 to 12; UCI HAR has the first six.</summary>
    public static string[] Activities { get; } =
    [
        "walking", "walking_upstairs", "walking_downstairs", "sitting", "standing", "laying",
        "stand_to_sit", "sit_to_stand", "sit_to_lie", "lie_to_sit", "stand_to_lie", "lie_to_stand",
    ];

    public override DatasetInfo Info { get; } = new(
        "hapt",
        "30 people, 6 activities and 6 transitions, waist phone, 50 Hz; signals and 561 features",
        "Reyes-Ortiz et al. 2015, UCI data set 341",
        "cite; its README forbids commercial use",
        "https://archive.ics.uci.edu/static/public/341/smartphone+based+recognition+of+human+activities+and+postural+transitions.zip");

    public override bool IsIn(FileTree tree) => Holds(tree, Pattern) || UciFeatures.Parts.Any(part => tree.Named($"{SubjectPrefix}{part}.txt").Any());

    public override Dataset Read(FileTree tree, IReadOnlyList<string>? channels)
    {
        if (AsksForFeatures(channels) || !Holds(tree, Pattern))
            return UciFeatures.Read(tree, SubjectPrefix);
        var notes = new ReadingNotes();
        if (tree.Files.Any(UciFeatures.IsTable))
            notes.Assume(FeaturesNote);
        var map = new ColumnMap([Acceleration, Rotation], rateHz: 50).Select(tree.Name, channels, notes);
        var spans = ReadSpans(Require(tree, "labels.txt"));
        var files = Matching(tree, Pattern);
        var recordings = Workers.Map(files.Length, i =>
        {
            var (file, numbers) = files[i];
            return map.ToRecording(file.FullName, ReadSamples(file, Require(tree, "gyro" + file.Name[3..]))) with
            {
                Subject = Text(numbers[1]),
                Annotations = [.. spans[numbers[0]]],
            };
        });
        return Dataset.FromRecordings(tree.Name, recordings, channels) with { Notes = notes };
    }

    public override Dataset? TryOpenFile(StoredFile file, IReadOnlyList<string>? channels) =>
        UciFeatures.IsTable(file) && IsIn(FolderAbove(file, 1)) ? UciFeatures.Read(FolderAbove(file, 2), SubjectPrefix) : null;

    public override RecordingSource? TryOpenRecording(StoredFile file)
    {
        if (PathPattern.Match(file.FullName, Pattern) is not [int experiment, int user] || !FirstLine.IsNumbers(file))
            return null;
        StoredFile? Beside(string name) => Path.Join(Path.GetDirectoryName(file.FullName), name) is var path && File.Exists(path) ? StoredFile.OnDisk(path) : null;
        var gyro = Beside("gyro" + file.Name[3..]);
        return new ColumnMap(gyro is null ? [Acceleration] : [Acceleration, Rotation], rateHz: 50).ToSource(file.FullName, ReadSamples(file, gyro)) with
        {
            Subject = Text(user),
            Annotations = Beside("labels.txt") is { } labels ? [.. ReadSpans(labels)[experiment]] : [],
        };
    }

    private static Matrix ReadSamples(StoredFile acc, StoredFile? gyro)
    {
        using var acceleration = NumberGrid.Read(acc, 3);
        var table = new Matrix(acceleration.Values.Rows, 6);
        acceleration.Values.CopyTo(table.SliceColumns(0, 3));
        if (gyro is null)
            return table;
        using var rotation = NumberGrid.Read(gyro, 3);
        if (rotation.Values.Rows != table.Rows)
            throw new HarkenException($"{gyro} has {rotation.Values.Rows} samples and {acc.Name} has {table.Rows}; one is cut short. Copy or download them again.");
        rotation.Values.CopyTo(table.SliceColumns(3, 3));
        return table;
    }

    /// <summary>Each line gives an experiment, its user, an activity, and the first and last sample, counted from 1.</summary>
    private static ILookup<int, Annotation> ReadSpans(StoredFile labels)
    {
        const long Step = Clock.Second / 50;
        using var grid = NumberGrid.Read(labels, 5);
        var rows = grid.Values;
        return Enumerable.Range(0, rows.Rows).ToLookup(
            r => (int)rows[r, 0],
            r => new Annotation(((int)rows[r, 3] - 1L) * Step, (int)rows[r, 4] * Step, Label(Activities, (int)rows[r, 2], labels)));
    }
}
