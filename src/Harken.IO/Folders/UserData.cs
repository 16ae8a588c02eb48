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
        _ = new UnitChoices(options.Units);
        TableFile.RefusePipe(path);
        if (Directory.Exists(path) && KnownDatasets.TryOpenRecording(path) is { } session)
            return new UserData(session.Format, [WallClock.Place(session, options.TimeZone)], session.Notes);

        var notes = new ReadingNotes();
        var tree = FileTree.Open(path);
        bool isFolder = Directory.Exists(path) || StoredFile.OnDisk(path).IsArchive;
        var list = tree.Files.Where(RecordingList.IsList).MinBy(file => file.Path.Count('/'));
        if (list is not null && !isFolder && new ColumnPlan(Table.Open(TableFile.In(list)[0], options)).Sensors.Count > 0)
            list = null;

        List<Draft> drafts;
        if (list is not null && tree.Files.Count(file => RecordingList.IsList(file) && file.Path.Count('/') == list.Path.Count('/')) == 1)
        {
            drafts = RecordingList.Read(list, tree, options, notes);
        }
        else if (list is not null)
        {
            throw new HarkenException($"{path} holds several lists named recordings. Give the one to use.");
        }
        else
        {
            // Zipping a folder wraps it in another, which is no subject or label.
            if (isFolder && !Directory.Exists(path) && tree.Files is [var first, ..] && first.Path.Split('/') is [var top, _, ..] && tree.Files.All(file => file.Path.StartsWith(top + "/", StringComparison.Ordinal)))
                tree = tree.Under(top);
            tree = isFolder ? tree.Expanded() : tree;
            drafts = new RecordingFinder(tree, options, notes).Find(path, tree.Files, isFolder);
            if (!isFolder && drafts is [var only] && only.AnnotationFiles.Count == 0)
                drafts = [only with { AnnotationFiles = RecordingFinder.LabelsBeside(tree.Files[0], null) }];
            if (drafts.Count > 1 || drafts[0].Device.Label is not null)
                drafts = FolderLabels.Apply(drafts, notes);
        }

        if (options.AnnotationFile is { } labels)
        {
            drafts = drafts is [var only]
                ? [only with { Annotations = [], AnnotationFiles = [TableFile.In(StoredFile.OnDisk(labels))[0]] }]
                : throw new HarkenException($"--annotations labels one recording, but {path} holds {drafts.Count}. Name each one's table of labels in a recordings.csv.");
        }

        UnitSolver.Settle(drafts, options, notes);
        var sources = Workers.Map(drafts.Count, i => drafts[i].ToSource(options));
        if (options.AnnotationFile is not null && sources[0].Annotations.Count == 0)
            notes.Warn($"{options.AnnotationFile} holds no labels.");
        return new UserData(list is not null ? "recordings.csv" : drafts.Count == 1 ? sources[0].Format : isFolder ? "folders" : "table of samples", sources, notes);
    }

    /// <summary>The only recording, with all the notes.</summary>
    public RecordingSource Single(string path)
    {
        if (Recordings is not [var only])
            throw new HarkenException($"{path} holds {Recordings.Count} recordings, such as {Recordings[0].Name}. Give one of them; 'harken inspect' shows what was found.");
        if (only.Notes != Notes)
            only.Notes.Include(Notes);
        return only with { Name = path };
    }
}
