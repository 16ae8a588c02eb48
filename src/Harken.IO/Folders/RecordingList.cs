using Harken.IO.Files;
using Harken.IO.Samples;
using Harken.IO.Tables;
using Harken.Numerics;
using Harken.Signals;

namespace Harken.IO.Folders;

/// <summary>Reads <c>recordings.csv</c>: a row for each recording, with its subject and its label or its table of labels.</summary>
internal static class RecordingList
{
    private static readonly string[] Extensions = [".csv", ".csv.gz", ".tsv", ".txt", ".zip", ".json", ".xlsx", ".xls", ".parquet", ".cwa", ".gt3x", ".bin"];

    public static bool IsList(StoredFile file) => file.Stem.Equals("recordings", StringComparison.OrdinalIgnoreCase) && TableFile.IsTable(file);

    public static List<Draft> Read(StoredFile list, FileTree tree, ReadOptions options, ReadingNotes notes)
    {
        var table = Table.Open(TableFile.In(list)[0], options with { Columns = null });
        var entries = Entries(table, notes);
        var byPath = tree.Files.SelectMany(file => Ways(file).Select(path => (path, file)))
            .ToLookup(way => way.path, way => way.file, StringComparer.OrdinalIgnoreCase);

        (FileTree Tree, StoredFile[] Files) Locate(Entry entry, string path)
        {
            string tidy = TreePath.Tidy($"{list.Folder}/{path}");
            StoredFile[] files = [.. byPath[tidy]];
            if (files.Length > 0 && !Path.IsPathRooted(path))
                return (tree, Array.FindAll(files, file => file.Path == tidy) is [_] exact ? exact : files);
            string beside = list.IsOnDisk && !path.Contains('\0') ? Path.Combine(Path.GetDirectoryName(list.FullName) ?? "", path.Replace('\\', '/')) : "";
            if (!Path.Exists(beside))
                beside = Array.Find(Extensions, extension => File.Exists(beside + extension)) is { } ending ? beside + ending : beside;
            var outside = Path.Exists(beside) ? FileTree.Open(beside) : throw new HarkenException(
                $"{table.Name}, line {entry.Line}: {Cells.Quote(path)} does not exist. Paths start from the folder of {list.Name}."
                + Names.Suggest(tidy, tree.Files.Take(2000).Select(file => file.Path)));
            return (outside, [.. outside.Files]);
        }

        return [.. Workers.Map(entries.Count, i =>
        {
            var entry = entries[i];
            var (home, files) = Locate(entry, entry.Path);
            if (files.Any(file => file.IsArchive))
                files = [.. (home = home.Where(files.Contains).Expanded()).Files];
            var found = new RecordingFinder(home, options, notes).Find(entry.Path, files, isFolder: files.Length != 1);
            var labels = entry.Annotations.Length == 0 ? null : Locate(entry, entry.Annotations).Files.FirstOrDefault();
            return (found.Count > 1 && SensorFiles.TryJoinAll(found) is { } joined ? [joined] : found).Select(draft => draft with
            {
                Subject = entry.Subject.Length > 0 ? entry.Subject : draft.Subject,
                Annotations = [.. entry.Labels, .. draft.Annotations.Where(span => labels is null && !entry.Labels.Any(label => label.Level == span.Level))],
                AnnotationFiles = labels is not null ? [TableFile.In(labels)[0]]
                    : entry.Labels.Length > 0 ? []
                    : files is [var only] ? LabelFiles.Beside(only, home) : draft.AnnotationFiles,
            }).ToList();
        }).SelectMany(drafts => drafts)];
    }

    /// <summary>The paths by which a row may mean a file: its own, with or without the extension, and those of the folders around it.</summary>
    private static IEnumerable<string> Ways(StoredFile file) =>
        new[] { file.Path, file.StemPath }.Concat(file.Path.Index().Where(c => c.Item == '/').Select(c => file.Path[..c.Index])).Distinct();

    private static List<Entry> Entries(Table table, ReadingNotes notes)
    {
        var columns = (table.Header ?? []).Select(ColumnName.Parse).ToList();
        int Find(params string[] keys) => keys.Select(key => columns.FindIndex(column => column.Key == key)).FirstOrDefault(c => c >= 0, -1);
        int path = Find("path", "file", "filename", "filepath", "folder", "recording"), subject = columns.FindIndex(column => column.Role == ColumnRole.Subject);
        int annotations = Find("annotations", "annotation", "annotationfile", "annotationsfile", "labelfile", "labelsfile");
        if (path < 0)
            throw new HarkenException($"{table.Name} has no column 'recording'. Its header should be recording,subject,label or recording,subject,annotations.");
        if (columns.Exists(column => column.Role is ColumnRole.Start or ColumnRole.End))
            notes.Warn($"{table.Name}: start and end are not used. Put timed labels in a table of their own, and name it in a column 'annotations'.");

        int[] labels = [.. Enumerable.Range(0, columns.Count).Where(c => columns[c].Role == ColumnRole.Label && c != annotations).DistinctBy(c => columns[c].Level)];
        OrderedDictionary<string, Entry> entries = [];
        using var rows = table.Rows();
        while (rows.Next())
        {
            if (table.IsAside(rows))
                continue;
            if (rows.Filled > table.Width || rows[path].IsEmpty)
            {
                throw rows.Fault(
                    $"{(rows[path].IsEmpty ? "no recording is named" : "there are more cells than columns")}. Correct the row, quoting any cell that holds the separator.");
            }

            string Name(int column) => column < 0 ? "" : Table.NameAt(rows, column, notes);
            Annotation[] given = [.. labels.Select(c => Annotation.Whole(Name(c), columns[c].Level)).Where(label => label.Label.Length > 0)];

            // A column 'labels' may as well name the tables that hold them.
            var file = given.FirstOrDefault(label => Path.GetExtension(label.Label).ToLowerInvariant() is ".csv" or ".tsv" or ".txt" or ".xlsx");
            var entry = new Entry(rows.Line, rows.Text(path), Name(subject), [.. given.Where(label => label != file)], file.Label ?? Name(annotations));
            if (entries.TryAdd(entry.Path, entry))
                continue;
            var earlier = entries[entry.Path];
            if (earlier.Subject != entry.Subject || earlier.Annotations != entry.Annotations || !earlier.Labels.SequenceEqual(entry.Labels))
            {
                throw rows.Fault(
                    $"{Cells.Quote(entry.Path)} is listed differently on line {earlier.Line}. Keep one row, and put timed labels in a table of their own.");
            }

            notes.Warn($"{table.Name}, line {rows.Line}: {Cells.Quote(entry.Path)} is listed twice, and is read once.");
        }

        return entries.Count > 0 ? [.. entries.Values] : throw new HarkenException($"{table.Name} lists no recordings.");
    }

    private sealed record Entry(long Line, string Path, string Subject, Annotation[] Labels, string Annotations);
}
