using Harken.Data;
using Harken.IO.Files;
using Harken.IO.Tables;
using Harken.Numerics;

namespace Harken.IO.Datasets;

/// <summary>The layout that UCI HAR and HAPT share: 561 features of each window, with labels and subjects, in a training and a test part.</summary>
internal static class UciFeatures
{
    public static string[] Parts { get; } = ["train", "test"];

    public static bool IsTable(StoredFile file) => Parts.Any(part => file.Name.Equals($"X_{part}.txt", StringComparison.OrdinalIgnoreCase));

    /// <summary>Both parts as one table, since a split is chosen by subject.</summary>
    public static Dataset Read(FileTree tree, string subjectPrefix)
    {
        StoredFile[] files = [.. Parts.SelectMany(part => tree.Named($"X_{part}.txt").Take(1))];
        if (files.Length == 0)
            throw new HarkenException($"{tree.Name} lacks X_train.txt and X_test.txt, which hold the features. Give the whole data set.");
        var parts = Workers.Map(files.Length, i =>
        {
            using var grid = NumberGrid.Read(files[i]);
            return grid.Values.Clone();
        });
        if (parts[^1].Columns != parts[0].Columns)
            throw new HarkenException($"{files[^1]} has {parts[^1].Columns} columns and {files[0].Name} has {parts[0].Columns}. Copy or download them again.");

        var values = Matrix.Uninitialized(parts.Sum(part => part.Rows), parts[0].Columns);
        List<(string Label, string Subject)> rows = [];
        foreach (var (file, part) in files.Zip(parts))
        {
            part.CopyTo(values.SliceRows(rows.Count, part.Rows));
            rows.AddRange(ReadTargets(tree, file.Stem[2..], subjectPrefix, part.Rows));
        }

        var targets = Targets.FromNames(rows.ConvertAll(row => row.Label), rows.ConvertAll(row => row.Subject));
        var data = Dataset.FromTable(tree.Name, new FeatureTable(values, Schema(tree, values.Columns), targets));
        string tested = string.Join(',', rows.Skip(parts[0].Rows).Select(row => row.Subject).Distinct());
        if (files.Length == 2)
            data.Notes.Assume($"The training and test parts are joined; --split test-subjects:{tested} is the published split.");
        return data;
    }

    public static (string Label, string Subject)[] ReadTargets(FileTree tree, string part, string subjectPrefix, int count)
    {
        StoredFile labels = KnownDataset.Require(tree, $"y_{part}.txt"), subjects = KnownDataset.Require(tree, $"{subjectPrefix}{part}.txt");
        return [.. Column(labels, count)
            .Zip(Column(subjects, count), (label, subject) => (KnownDataset.Label(Hapt.Activities, label, labels), KnownDataset.Text(subject)))];
    }

    private static int[] Column(StoredFile file, int count)
    {
        using var grid = NumberGrid.Read(file, 1);
        return grid.Values.Rows == count
            ? Array.ConvertAll(grid.Values.Span.ToArray(), value => (int)value)
            : throw new HarkenException($"{file} has {grid.Values.Rows} rows for {count} windows; a file is cut short. Copy or download the data set again.");
    }

    /// <summary>The list leaves the axis off its energy bands, so a name that repeats gets a number.</summary>
    private static FeatureSchema Schema(FileTree tree, int columns)
    {
        if (tree.Named("features.txt").FirstOrDefault() is not { } file)
            return FeatureSchema.Numbered("feature", columns);
        string[] lines = System.Text.Encoding.UTF8.GetString(file.ReadAllBytes()).Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (lines.Length != columns)
            throw new HarkenException($"{file} names {lines.Length} features, and the table has {columns}. Copy or download the data set again.");
        return new FeatureSchema(ColumnWords.Unique(lines.Select(line => line.Split(' ')[^1])));
    }
}
