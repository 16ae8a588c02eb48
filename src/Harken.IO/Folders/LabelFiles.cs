using System.Text.RegularExpressions;
using Harken.IO.Files;
using Harken.IO.Samples;
using Harken.IO.Tables;
using Harken.Signals;

namespace Harken.IO.Folders;

/// <summary>Matches tables of labels to recordings by name: <c>walk_labels</c> to <c>walk</c>, and plain <c>labels</c> to its folder's only one.</summary>
internal sealed partial class LabelFiles(IEnumerable<TableFile> tables)
{
    private readonly ILookup<string, TableFile> _byPath = tables.ToLookup(
        table => LabelledStem(table.Stem) is { Length: > 0 } stem ? TreePath.Join(table.Folder, stem) : table.Folder, StringComparer.OrdinalIgnoreCase);

    /// <summary>The name of the recording that a file so named labels; empty for plain <c>labels</c>, and null if it is named otherwise.</summary>
    public static string? LabelledStem(string stem) => LabelFile().Match(stem) is { Success: true } match ? match.Groups[1].Value : null;

    /// <summary>The tables that are named after a file and lie beside it, in the tree or else on disk.</summary>
    public static TableFile[] Beside(StoredFile file, FileTree? tree) =>
    [
        .. from mark in "._-"
           from word in (string[])["labels", "annotations"]
           let found = TableFile.Neighbour(file, file.IsOnDisk ? null : tree, $"{file.Stem}{mark}{word}.csv")
           where found is not null
           select TableFile.In(found)[0],
    ];

    /// <summary>Gives the recordings of one folder their tables.</summary>
    public IEnumerable<Draft> Attach(List<Draft> drafts, string folder, ReadingNotes notes)
    {
        if (drafts.Count > 1 && _byPath[folder].FirstOrDefault() is { } shared)
        {
            notes.Warn($"{shared.Name} is not used, because its folder holds several recordings. "
                + "Name each table of labels after its recording, or list them in recordings.csv.");
        }

        string[] Paths(Draft draft) => [draft.Path, drafts.Count == 1 ? folder : draft.Path, TreePath.WithoutContainer(draft.Path)];
        return drafts.Select(draft => draft with { AnnotationFiles = [.. Paths(draft).Distinct().SelectMany(path => _byPath[path])] });
    }

    [GeneratedRegex(@"^(?:(.*?)[._ -]+)?(?:labels?|annotations?)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex LabelFile();
}
