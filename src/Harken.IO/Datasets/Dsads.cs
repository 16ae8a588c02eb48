using Harken.Data;
using Harken.IO.Files;
using Harken.Numerics;
using Harken.Signals;

namespace Harken.IO.Datasets;

/// <summary>Daily and Sports Activities: a file of five seconds for each activity, person and segment.</summary>
internal sealed class Dsads : KnownDataset
{
    private const string Pattern = "a#/p#/s#.txt";
    private const int Columns = 45, SegmentLength = 125;

    private static readonly string[] Placements = ["torso", "right_arm", "left_arm", "right_leg", "left_leg"];

    /// <summary>The activities A1 to A19.</summary>
    public static string[] Activities { get; } =
    [
        "sitting", "standing", "lying_on_back", "lying_on_right_side", "ascending_stairs", "descending_stairs", "standing_in_elevator",
        "moving_in_elevator", "walking_in_parking_lot", "walking_on_flat_treadmill", "walking_on_inclined_treadmill", "running_on_treadmill",
        "stepper", "cross_trainer", "cycling_horizontal", "cycling_vertical", "rowing", "jumping", "basketball",
    ];

    public override DatasetInfo Info { get; } = new(
        "dsads",
        "8 people, 19 daily and sports activities, 5 body-worn units, 25 Hz",
        "Barshan and Altun, UCI data set 256",
        "CC BY 4.0",
        "https://archive.ics.uci.edu/static/public/256/daily+and+sports+activities.zip");

    public override bool IsIn(FileTree tree) => Holds(tree, Pattern);

    public override Dataset Read(FileTree tree, IReadOnlyList<string>? channels)
    {
        const int Batch = 60;
        var notes = new ReadingNotes();
        var map = Map().Select(tree.Name, channels, notes);
        var files = Matching(tree, Pattern);
        var recordings = new Recording[files.Length];
        int height = map.Layout.Channels.Count;
        Workers.ForChunks(files.Length, Batch, (first, count) =>
        {
            // One large array for many files, which the garbage collector never has to move.
            var room = Matrix.Uninitialized(count * height, SegmentLength);
            for (int i = 0; i < count; i++)
            {
                var (file, numbers) = files[first + i];
                using var grid = ReadGrid(file);
                recordings[first + i] = map.ToRecording(file.FullName, grid.Values, room.SliceRows(i * height, height)) with
                {
                    Subject = Text(numbers[1]),
                    Annotations = new[] { Annotation.Whole(Label(Activities, numbers[0], file)) },
                };
            }
        });
        if (recordings.Count(r => r.Dropouts > 0) is > 0 and int bridged)
            notes.Assume($"Rows of zeros in {bridged} files are dropouts, and were bridged from the samples beside them.");
        return Dataset.FromRecordings(tree.Name, recordings, channels) with { Notes = notes };
    }

    public override RecordingSource? TryOpenRecording(StoredFile file)
    {
        if (PathPattern.Match(file.FullName, "s#.txt") is null || FirstLine.Of(file).Split(',').Length != Columns || !FirstLine.IsNumbers(file))
            return null;
        using var grid = ReadGrid(file);
        var source = Map().ToSource(file.FullName, grid.Values);
        return PathPattern.Match(file, Pattern) is [int activity, int person, _]
            ? source with { Subject = Text(person), Annotations = [Annotation.Whole(Label(Activities, activity, file))] }
            : source;
    }

    private static ColumnMap Map() =>
        new([.. Enumerable.Range(0, Columns / 3).Select(i => new SensorColumns(new Sensor((SensorKind)(i % 3), Placements[i / 3]), 3 * i))], rateHz: 25);

    /// <summary>Where a unit dropped out it wrote nine zeros, which become NaN.</summary>
    private static NumberGrid ReadGrid(StoredFile file)
    {
        var grid = NumberGrid.Read(file, Columns);
        var values = grid.Values.Span;
        for (int unit = 0; unit < values.Length; unit += 9)
        {
            if (values[unit] == 0 && values[unit + 1] == 0 && values[unit + 2] == 0)
                values.Slice(unit, 9).Fill(float.NaN);
        }

        return grid;
    }
}
