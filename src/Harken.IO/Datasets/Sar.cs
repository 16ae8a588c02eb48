using System.Runtime.InteropServices;
using Harken.Data;
using Harken.IO.Files;
using Harken.IO.Tables;
using Harken.Numerics;
using Harken.Signals;

namespace Harken.IO.Datasets;

/// <summary>
/// Shoaib's Sensors Activity Recognition set: five phones side by side in a file for each person. A spreadsheet has rounded
/// some of its times to three digits, so samples are counted at 50 Hz.
/// </summary>
internal sealed class Sar : KnownDataset
{
    private const string Pattern = "participant_#.csv";
    private const int BlockWidth = 14, ValuesPerPhone = 12, LabelColumn = 69;

    private static readonly string[] Placements = ["left_pocket", "right_pocket", "right_wrist", "right_upper_arm", "belt"];
    private static readonly SensorKind[] Kinds = [SensorKind.Accelerometer, SensorKind.LinearAcceleration, SensorKind.Gyroscope, SensorKind.Magnetometer];

    public override DatasetInfo Info { get; } = new("sar", "10 people, 7 activities, 5 phones, 50 Hz", "Shoaib et al. 2014", "cite");

    public override bool IsIn(FileTree tree) => tree.Files.Any(IsParticipant);

    public override Dataset Read(FileTree tree, IReadOnlyList<string>? channels)
    {
        var notes = new ReadingNotes();
        var map = Map().Select(tree.Name, channels, notes);
        var files = Matching(tree, Pattern);
        var people = Workers.Map(files.Length, i =>
        {
            // The activities were recorded apart and pasted together, so each is a recording of its own.
            var (table, spans) = ReadFile(files[i].File);
            return spans.ConvertAll(span => map.ToRecording($"{files[i].File}, from sample {span.First + 1}", table.SliceRows(span.First, span.Count)) with
            {
                Subject = Text(files[i].Numbers[0]),
                Annotations = [Annotation.Whole(span.Label)],
            });
        });
        return Dataset.FromRecordings(tree.Name, [.. people.SelectMany(recordings => recordings)], channels) with { Notes = notes };
    }

    public override RecordingSource? TryOpenRecording(StoredFile file)
    {
        const long Step = Clock.Second / 50;
        if (!IsParticipant(file))
            return null;
        var (table, spans) = ReadFile(file);
        return Map().ToSource(file.FullName, table) with
        {
            Subject = Text(PathPattern.Match(file.FullName, Pattern)![0]),
            Annotations = spans.ConvertAll(span => new Annotation(span.First * Step, (span.First + span.Count) * Step, span.Label)),
        };
    }

    private static bool IsParticipant(StoredFile file) => PathPattern.Match(file.FullName, Pattern) is not null
        && System.Text.Encoding.Latin1.GetString(file.ReadStart(2048)).Contains("Ax,Ay,Az,Lx,Ly,Lz,Gx,Gy,Gz,Mx,My,Mz", StringComparison.OrdinalIgnoreCase);

    private static ColumnMap Map() =>
        new([.. Enumerable.Range(0, Placements.Length * Kinds.Length)
            .Select(i => new SensorColumns(new Sensor(Kinds[i % Kinds.Length], Placements[i / Kinds.Length]), 3 * i))], rateHz: 50);

    private static (Matrix Table, List<(int First, int Count, string Label)> Spans) ReadFile(StoredFile file)
    {
        int width = Placements.Length * ValuesPerPhone, rows = 0;
        using var fields = RowReader.Open(file, ',');
        List<float> values = [];
        List<(int First, int Count, string Label)> spans = [];
        fields.Next();
        fields.Next();
        for (; fields.Next(); rows++)
        {
            for (int v = 0; v < width; v++)
                values.Add((float)fields.Number((v / ValuesPerPhone * BlockWidth) + 1 + (v % ValuesPerPhone)));

            // One published file has this slip of the pen.
            string label = fields.Text(LabelColumn).Replace("upsatirs", "upstairs", StringComparison.Ordinal);
            if (spans.Count == 0 || spans[^1].Label != label)
                spans.Add((rows, 0, label));
            CollectionsMarshal.AsSpan(spans)[^1].Count++;
        }

        spans.RemoveAll(span => span.Label.Length == 0);
        return spans.Count > 0
            ? (new Matrix([.. values], rows, width), spans)
            : throw new HarkenException($"{file} has no labelled rows. Copy or download it again.");
    }
}
