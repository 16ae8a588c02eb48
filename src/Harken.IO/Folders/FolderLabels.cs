using System.Text.RegularExpressions;
using Harken.IO.Samples;
using Harken.Signals;

namespace Harken.IO.Folders;

/// <summary>Takes subjects and labels from the folders in which recordings lie, where they do not give their own.</summary>
internal static partial class FolderLabels
{
    public static List<Draft> Apply(List<Draft> drafts, ReadingNotes notes)
    {
        string[][] paths = [.. drafts.Select(draft => Steps(draft.Path))];
        bool HasLabels(Draft draft) => draft.Annotations.Count > 0 || draft.AnnotationFiles.Any(file => !file.Stem.Equals("Annotation", StringComparison.OrdinalIgnoreCase));

        // With two steps, alice/walk.csv is told from walk/1.csv by subjects' names that are numbered, or by recordings' that are.
        string[][] pairs = [.. paths.Where(path => path.Length == 2)];
        bool subjectFirst = pairs.Length > 0 && !pairs.Any(path => Numbered().IsMatch(path[1]) || SubjectLike().IsMatch(path[1])) && (pairs.All(path => SubjectLike().IsMatch(path[0]))
            || (drafts.TrueForAll(draft => draft.Tracks.Select(track => track.Stream).Distinct().Count() > 1) && pairs.DistinctBy(path => path[1]).Count() < pairs.Length));
        return [.. drafts.Zip(paths, (draft, path) =>
        {
            var (subject, label, layout) = (HasLabels(draft), path) switch
            {
                (true, [var only]) => (SubjectLike().IsMatch(only) ? only : "", null, SubjectLike().IsMatch(only) ? "subject" : null),
                (true, [_, _, ..]) => (path.SkipLast(1).FirstOrDefault(SubjectLike().IsMatch) ?? path[Math.Max(0, path.Length - 3)], null, "subject/recording"),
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
                Annotations = label is null ? draft.Annotations : [Annotation.Whole(label)],
            };
        })];
    }

    /// <summary>The folders and the name of a recording. An archive that holds it counts once, however many folders wrap it there.</summary>
    private static string[] Steps(string path)
    {
        string[] steps = path.Split('/', StringSplitOptions.RemoveEmptyEntries);
        int archive = Array.FindLastIndex(steps, Container().IsMatch);
        if (archive >= 0 && steps.Length - archive <= 2)
            steps = steps[..(archive + 1)];
        return [.. steps.Select(step => Container().Replace(step, ""))];
    }

    [GeneratedRegex(@"^((trial|take|rec|recording|session|rep|file|data|log|sample)[ _-]?)?[0-9]+$|[0-9]{4}", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Numbered();

    [GeneratedRegex(@"^(s|p|u|sub|subj|subject|user|person|participant|patient|volunteer)[ _-]?[0-9]+$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SubjectLike();

    [GeneratedRegex(@"\.(zip|tar|tgz|tar\.gz|json|xlsx)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Container();
}
