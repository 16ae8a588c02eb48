using System.Text.RegularExpressions;
using Harken.IO.Files;
using Harken.IO.Samples;
using Harken.IO.Tables;
using Harken.Signals;

namespace Harken.IO.Folders;

/// <summary>Takes subjects and labels from the folders in which recordings lie, where they do not give their own.</summary>
internal static partial class FolderLabels
{
    public static List<Draft> Apply(List<Draft> drafts, ReadingNotes notes)
    {
        string[][] paths = [.. drafts.Select(draft => Steps(draft.Path))];

        // Notes tapped into an app are the labels only where the folders are too shallow to give both subject and label.
        bool HasLabels(Draft draft, string[] path) => draft.Annotations.Count > 0 || (draft.Device.Format == Devices.SensorLogger.Format
            ? path.Length <= 2 && draft.AnnotationFiles.Any(file => TableHead.Read(file, null).Lines.Count > 1)
            : draft.AnnotationFiles.Count > 0);
        bool mostHaveLabels = 2 * drafts.Zip(paths, HasLabels).Count(has => has) >= drafts.Count;

        // With two steps, ann/walk is told from walk/1 by which names are numbered, and by whether the second is a folder.
        int[] pairs = [.. Enumerable.Range(0, paths.Length).Where(i => paths[i].Length == 2)];
        bool subjectFirst = !pairs.Any(i => Numbered().IsMatch(paths[i][1]) || SubjectLike().IsMatch(paths[i][1]))
            && (pairs.All(i => SubjectLike().IsMatch(paths[i][0])) || pairs.All(i => drafts[i].IsFolder && !TreePath.IsContainer(drafts[i].Path)));
        bool labelFirst = paths.All(path => path is not [.., var what, var who, _] || (SubjectLike().IsMatch(who) && !SubjectLike().IsMatch(what)));
        return [.. drafts.Zip(paths, (draft, path) =>
        {
            var (subject, label, layout) = (mostHaveLabels, path) switch
            {
                _ when (Named(path, ColumnRole.Subject), Named(path, ColumnRole.Label)) is var (who, what) && (who ?? what) is not null => (who ?? "", what, null),
                (true, [var only]) => (SubjectLike().IsMatch(only) ? only : "", null, SubjectLike().IsMatch(only) ? "subject" : null),
                (true, [_, _, ..]) => (path.SkipLast(1).FirstOrDefault(SubjectLike().IsMatch) ?? path[Math.Max(0, path.Length - 3)], null, "subject/recording"),
                (false, [.., var what, var who, _]) when labelFirst => (who, what, "label/subject/recording"),
                (false, [.., var who, var what, _]) => (who, what, "subject/label/recording"),
                (false, [var who, var what]) when subjectFirst => (who, what, "subject/label"),
                (false, [var what, var who]) when draft.Device.Label is null =>
                    SubjectLike().IsMatch(who) && !Numbered().IsMatch(who) ? (who, what, "label/subject") : ("", what, "label/recording"),
                _ => ("", draft.Device.Label, (string?)null),
            };
            if (layout is not null && (label is not null || draft.Subject.Length == 0))
                notes.Assume($"Paths are read as {layout}; a recordings.csv can say otherwise.");
            return draft with
            {
                Subject = draft.Subject.Length > 0 ? draft.Subject : subject,
                Annotations = label is null || draft.Annotations.Count > 0 ? draft.Annotations : [Annotation.Whole(label)],
            };
        })];
    }

    /// <summary>The value of a folder such as <c>subject=7</c> or <c>label=walk</c>, as partitioned tables have them.</summary>
    private static string? Named(string[] path, ColumnRole role) => path.SkipLast(1).Select(step => step.Split('=', 2))
        .LastOrDefault(parts => parts is [var key, not ("" or "__HIVE_DEFAULT_PARTITION__")] && ColumnName.Parse(key).Role == role) is [_, var value]
        ? Cells.Name(Uri.UnescapeDataString(value))
        : null;

    /// <summary>The folders and the name of a recording. An archive that holds it counts once, however many folders wrap it there.</summary>
    private static string[] Steps(string path)
    {
        string[] steps = Accents.Compose(path).Split('/', StringSplitOptions.RemoveEmptyEntries);
        int archive = Array.FindLastIndex(steps, TreePath.IsContainer);
        if (archive >= 0 && steps.Length - archive <= 2)
            steps = steps[..(archive + 1)];
        return [.. steps.Select(TreePath.WithoutContainer)];
    }

    [GeneratedRegex(
        @"^((trial|take|rec|recording|session|rep|file|data|log|sample)[ _-]?)?[0-9]+$|[0-9]{4}", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Numbered();

    [GeneratedRegex(@"^(s|p|u|sub|subj|subject|user|person|participant|patient|volunteer)[ _-]?[0-9]+$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SubjectLike();
}
