using Harken.Data;
using Harken.IO.Files;
using Harken.Numerics;
using Harken.Signals;

namespace Harken.IO.Datasets;

/// <summary>UCI HAR: windows of 2.56 s from a phone on the waist, as features and as signals with a file for each axis.</summary>
internal sealed class UciHar : KnownDataset
{
    private const string SubjectPrefix = "subject_";
    private const int WindowLength = 128;

    public override DatasetInfo Info { get; } = new(
        "uci-har",
        "30 people, 6 activities, waist phone, 50 Hz; windows as signals and 561 features",
        "Anguita et al. 2013, UCI data set 240",
        "cite; its README forbids commercial use",
        "https://archive.ics.uci.edu/ml/machine-learning-databases/00240/UCI%20HAR%20Dataset.zip");

    public override bool IsIn(FileTree tree) => UciFeatures.Parts.Any(part => tree.Named($"{SubjectPrefix}{part}.txt").Any() && tree.Named($"y_{part}.txt").Any());

    public override Dataset Read(FileTree tree, IReadOnlyList<string>? channels)
    {
        string[] parts = [.. UciFeatures.Parts.Where(part => tree.Named($"total_acc_x_{part}.txt").Any())];
        if (parts.Length == 0 || AsksForFeatures(channels))
            return UciFeatures.Read(tree, SubjectPrefix);

        var layout = new SignalLayout([new Sensor(SensorKind.Accelerometer), new Sensor(SensorKind.Gyroscope)], rateHz: 50);
        List<Recording> recordings = [];
        foreach (string part in parts)
        {
            var samples = ReadSignals(tree, part);
            foreach (var (row, (label, subject)) in UciFeatures.ReadTargets(tree, part, SubjectPrefix, samples.Rows / 6).Index())
            {
                var recording = Recording.FromSamples($"{tree.Name}, {part} row {row + 1}", layout, samples.SliceRows(6 * row, 6));
                recordings.Add(recording with { Subject = subject, Annotations = [Annotation.Whole(label)] });
            }
        }

        var data = Dataset.FromRecordings(tree.Name, recordings, channels) with { Windowing = Windowing.Sliding(WindowLength / layout.RateHz, overlap: 0) };
        data.Notes.Assume(FeaturesNote);
        return data;
    }

    public override Dataset? TryOpenFile(StoredFile file, IReadOnlyList<string>? channels) =>
        UciFeatures.IsTable(file) && IsIn(FolderAbove(file, 1)) ? UciFeatures.Read(FolderAbove(file, 2), SubjectPrefix) : null;

    /// <summary>Six rows for each window.</summary>
    private static Matrix ReadSignals(FileTree tree, string part)
    {
        StoredFile[] files = [.. Enumerable.Range(0, 6).Select(c => Require(tree, $"{(c < 3 ? "total_acc" : "body_gyro")}_{"xyz"[c % 3]}_{part}.txt"))];
        var channels = Workers.Map(files.Length, c =>
        {
            using var grid = NumberGrid.Read(files[c], WindowLength);
            return grid.Values.Clone();
        });
        var samples = Matrix.Uninitialized(6 * channels[0].Rows, WindowLength);
        foreach (var (c, channel) in channels.Index())
        {
            if (channel.Rows != channels[0].Rows)
                throw new HarkenException($"{files[c]} has {channel.Rows} windows and {files[0].Name} has {channels[0].Rows}. Copy or download them again.");
            for (int row = 0; row < channel.Rows; row++)
                System.Numerics.Tensors.TensorPrimitives.Multiply(channel[row], c < 3 ? Sensor.StandardGravity : 1, samples[(6 * row) + c]);
        }

        return samples;
    }
}
