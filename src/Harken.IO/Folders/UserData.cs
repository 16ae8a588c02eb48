using Harken.IO.Datasets;
using Harken.IO.Files;
using Harken.IO.Samples;
using Harken.IO.Tables;
using Harken.Numerics;
using Harken.Signals;

namespace Harken.IO.Folders;

/// <summary>The recordings at a path of the user's own, in any of the forms that docs/data.md describes.</summary>
/// <param name="Format">How they are laid out, or what wrote the only one.</param>
/// <param name="Recordings">At least one.</param>
/// <param name="Notes">What was assumed or skipped for all of them together.</param>
internal sealed record UserData(string Format, IReadOnlyList<RecordingSource> Recordings, ReadingNotes Notes)
{
    public static UserData Open(string path, ReadOptions options)
    {
        // Faulty options are refused before any file is read.
        _ = new UnitChoices(options.Units);
        TableFile.RefusePipe(path);
        if (Directory.Exists(path) && KnownDatasets.TryOpenRecording(path) is { } session)
            return new UserData(session.Format, [WallClock.Place(session, options.TimeZone)], session.Notes);

        var notes = new ReadingNotes();
        var tree = FileTree.Open(path);
        bool isFolder = Directory.Exists(path) || StoredFile.OnDisk(path).IsArchive;
        var list = FindList(tree, isFolder, options);
        var drafts = list is not null ? RecordingList.Read(list, tree, options, notes) : FindRecordings(path, tree, isFolder, options, notes);
        if (options.AnnotationFile is { } labels)
        {
            drafts = drafts is [var only]
                ? [only with { Annotations = [], AnnotationFiles = [TableFile.In(StoredFile.OnDisk(labels))[0]] }]
                : throw new HarkenException($"--annotations labels one recording, but {path} holds {drafts.Count}. Name each one's labels in a recordings.csv.");
        }

        var data = Of(drafts, options, notes);
        if (options.AnnotationFile is not null && data.Recordings[0].Annotations.Count == 0)
            notes.Warn($"{options.AnnotationFile} holds no labels.");
        return data with { Format = list is not null ? "recordings.csv" : drafts.Count == 1 ? data.Format : isFolder ? "folders" : "table of samples" };
    }

    /// <summary>Settles the units of recordings together, and reads their labels.</summary>
    public static UserData Of(List<Draft> drafts, ReadOptions options, ReadingNotes notes)
    {
        if (drafts.TrueForAll(draft => draft.Ready is not null) && (options.RateHz is not null || options.Units is not null || options.Columns is not null))
            notes.Warn($"The format of {drafts[0].Name} fixes its rate, units and columns, so --rate, --units and --columns have no effect.");
        UnitSolver.Settle(drafts, options, notes);
        var sources = Workers.Map(drafts.Count, i => drafts[i].ToSource(options));
        return new UserData(sources[0].Format, sources, notes);
    }

    /// <summary>The only recording, with all the notes.</summary>
    public RecordingSource Single(string path)
    {
        if (Recordings is not [var only])
        {
            throw new HarkenException(
                $"{path} holds {Recordings.Count} recordings, such as {Recordings[0].Name}. Give one of them; 'harken inspect' shows what was found.");
        }

        if (only.Notes != Notes)
            only.Notes.Include(Notes);
        return only with { Name = path };
    }

    /// <summary>The uppermost list of recordings. A lone file of that name may be a table of samples instead.</summary>
    private static StoredFile? FindList(FileTree tree, bool isFolder, ReadOptions options) =>
        tree.Files.Where(RecordingList.IsList).GroupBy(file => file.Path.Count('/')).MinBy(level => level.Key)?.ToArray() switch
        {
            null => null,
            [var list] => isFolder || new ColumnPlan(Table.Open(TableFile.In(list)[0], options)).Sensors.Count == 0 ? list : null,
            _ => throw new HarkenException($"{tree.Name} holds several lists named recordings. Give the one to use."),
        };

    private static List<Draft> FindRecordings(string path, FileTree tree, bool isFolder, ReadOptions options, ReadingNotes notes)
    {
        // Zipping a folder wraps it in another, which is no subject or label.
        if (!Directory.Exists(path) && tree.Wrapper is { } wrapper)
            tree = tree.Under(wrapper);
        tree = isFolder ? tree.Expanded() : tree;
        var drafts = new RecordingFinder(tree, options, notes).Find(path, tree.Files, isFolder);
        if (!isFolder && drafts is [{ AnnotationFiles.Count: 0 } only])
            drafts = [only with { AnnotationFiles = LabelFiles.Beside(tree.Files[0], null) }];
        return drafts.Count > 1 || drafts[0].Device.Label is not null ? FolderLabels.Apply(drafts, notes) : drafts;
    }
}
