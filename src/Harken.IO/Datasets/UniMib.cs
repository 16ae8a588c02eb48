using Harken.Data;
using Harken.IO.Files;
using Harken.Numerics;
using Harken.Signals;

namespace Harken.IO.Datasets;

/// <summary>
/// UniMiB SHAR: windows centred on a peak of acceleration, in MAT-files. The 2017 release has a row for each window, with all of x,
/// then y, then z; the 2016 release has three rows.
/// </summary>
internal sealed class UniMib : KnownDataset
{
    private const string Suffix = "_data.mat";

    /// <summary>The first holds all 17 classes; the others are parts of it, or coarser.</summary>
    private static readonly string[] Parts = ["acc", "adl", "fall", "two_classes"];

    public override DatasetInfo Info { get; } =
        new("unimib", "30 people, 9 daily activities and 8 falls, pocket phone, 50 Hz", "Micucci, Mobilio and Napoletano 2017", "cite");

    public override bool IsIn(FileTree tree) => Parts.Any(part => tree.Named(part + Suffix).Any() && tree.Named(part + "_labels.mat").Any());

    public override Dataset Read(FileTree tree, IReadOnlyList<string>? channels)
    {
        string[] present = [.. Parts.Where(part => tree.Named(part + Suffix).Any())];
        return Read(tree, present is ["adl", "fall", ..] ? present[..2] : present[..1], channels);
    }

    public override Dataset? TryOpenFile(StoredFile file, IReadOnlyList<string>? channels) =>
        Array.Find(Parts, part => file.Name == part + Suffix) is { } named ? Read(FolderAbove(file, 1), [named], channels) : null;

    private static MatArray Numbers(StoredFile file) =>
        MatFile.Read(file).Find(array => array.Numbers.Length > 0) ?? throw new HarkenException($"{file} holds no numbers. Copy or download it again.");

    /// <summary>The names lie along the longer side. Where descriptions lie beside them, the shorter texts are the names.</summary>
    private static string[] ClassNames(StoredFile file)
    {
        var cells = MatFile.Read(file).Find(array => array.Children.Length > 0 && array.Children.Length == (long)array.Rows * array.Columns);
        var lines = cells?.Children.Index().GroupBy(cell => cells.Rows >= cells.Columns ? cell.Index / cells.Rows : cell.Index % cells.Rows, cell => cell.Item.Text);
        return lines?.Where(line => line.All(text => text.Length == 1)).Select(line => line.Select(text => text[0]).ToArray())
            .MinBy(names => names.Sum(name => name.Length))
            ?? throw new HarkenException($"{file} holds no list of names. Copy or download it again.");
    }

    private static Dataset Read(FileTree tree, string[] parts, IReadOnlyList<string>? channels)
    {
        var layout = new SignalLayout([new Sensor(SensorKind.Accelerometer)], rateHz: 50);
        List<Recording> recordings = [];
        int length = 0;
        foreach (string part in parts)
        {
            StoredFile dataFile = Require(tree, part + Suffix), labelFile = Require(tree, part + "_labels.mat");
            MatArray data = Numbers(dataFile), labels = Numbers(labelFile);
            string[] names = ClassNames(Require(tree, part + "_names.mat"));
            int rowsEach = labels.Columns == 2 ? 3 : 1;
            if (labels.Rows != data.Rows || labels.Columns < 2 || (rowsEach == 3 ? data.Rows : data.Columns) % 3 != 0)
                throw new HarkenException(
                    $"{dataFile} is {data.Rows} by {data.Columns} and its labels {labels.Rows} by {labels.Columns}, which fits no release of UniMiB SHAR.");
            float[] values = data.ToMatrix().Span.ToArray();
            length = data.Columns * rowsEach / 3;
            for (int row = 0; row < data.Rows; row += rowsEach)
            {
                recordings.Add(Recording.FromSamples($"{dataFile}, row {row + 1}", layout, new Matrix(values, row * data.Columns, 3, length, length)) with
                {
                    Subject = Text((int)labels[row, 1]),
                    Annotations = [Annotation.Whole(Label(names, (int)labels[row, 0], labelFile))],
                });
            }
        }

        return Dataset.FromRecordings(tree.Name, recordings, channels) with { Windowing = Windowing.Sliding(length / layout.RateHz, overlap: 0) };
    }
}
