using Harken.Data;
using Harken.Numerics;

namespace Harken.Evaluation;

/// <summary>The arithmetic behind each <see cref="Split"/>.</summary>
internal static class Folds
{
    public static IEnumerable<Fold> BySubject(Targets targets, int folds)
    {
        int[] subjects = targets.PresentSubjects();
        int count = Math.Min(folds, subjects.Length);
        return Enumerable.Range(0, count).Select(fold => Testing(targets, [.. subjects.Where((_, rank) => rank % count == fold)]));
    }

    public static IEnumerable<Fold> Halves(Targets targets)
    {
        int[] subjects = targets.PresentSubjects();
        return [Testing(targets, subjects[(subjects.Length / 2)..]), Testing(targets, subjects[..(subjects.Length / 2)])];
    }

    public static Fold Chosen(Targets targets, IReadOnlyList<string> names) => Testing(targets, [.. names.Select(name => FindSubject(targets, name))]);

    public static Fold Holdout(string name, Targets targets, int[] rows, double share, Rng random)
    {
        // Rounding the running total keeps the overall share exact; each activity keeps at least one window to train on.
        HashSet<int> test = [];
        int seen = 0;
        foreach (int[] members in ShuffledClasses(targets, rows, random))
        {
            seen += members.Length;
            test.UnionWith(members.Take(Math.Min(members.Length - 1, (int)Math.Round(share * seen) - test.Count)));
        }

        return new Fold(name, [.. rows.Where(r => !test.Contains(r))], [.. test.Order()]);
    }

    public static IEnumerable<Fold> Stratified(Targets targets, int folds, int repeats, int seed)
    {
        for (int repeat = 0; repeat < repeats; repeat++)
        {
            int[] foldOf = new int[targets.Count];
            foreach (var (i, row) in ShuffledClasses(targets, targets.RowsWhere(_ => true), new Rng(seed, repeat)).SelectMany(rows => rows).Index())
                foldOf[row] = i % folds;
            var dealt = new InnerFolds(folds, foldOf);
            for (int fold = 0; fold < folds; fold++)
                yield return new Fold(repeats > 1 ? $"{repeat + 1}.{fold + 1}" : $"{fold + 1}", dealt.Training(fold), dealt.HeldOut(fold));
        }
    }

    public static IEnumerable<Fold> Blocks(Targets targets, int folds)
    {
        var stretches = InnerFolds.ByTime(targets, folds, eachSubject: true);
        return Enumerable.Range(0, stretches.Count).Select(fold =>
            new Fold($"{fold + 1}", Apart(targets, stretches.Training(fold), stretches.HeldOut(fold)), stretches.HeldOut(fold)));
    }

    /// <summary>Those of <paramref name="rows"/> that share no sample with any of <paramref name="others"/>.</summary>
    public static int[] Apart(Targets targets, int[] rows, int[] others)
    {
        // For each recording, the others' starts in order, and the latest end among those so far.
        var taken = others.Select(r => targets.Examples[r]).GroupBy(e => e.Recording).ToDictionary(group => group.Key, group =>
        {
            Example[] sorted = [.. group.OrderBy(e => e.Start)];
            long latest = long.MinValue;
            return (Starts: sorted.Select(e => e.Start).ToArray(), Reach: sorted.Select(e => latest = Math.Max(latest, e.End)).ToArray());
        });
        return [.. rows.Where(r =>
        {
            var example = targets.Examples[r];
            if (!taken.TryGetValue(example.Recording, out var spans))
                return true;

            // Starts and ends are rounded to the nanosecond apart, so touching windows may seem to overlap by one.
            long rounding = example.End - example.Start > 1000 ? 2 : 0;
            int found = Array.BinarySearch(spans.Starts, example.End - 1 - rounding), last = found >= 0 ? found : ~found - 1;
            return last < 0 || spans.Reach[last] <= example.Start + rounding;
        })];
    }

    private static Fold Testing(Targets targets, int[] subjects) => new(
        Names.List(subjects.Select(s => targets.SubjectNames[s]), 4),
        targets.RowsWhere(r => !subjects.Contains(targets.Subjects[r])),
        targets.RowsWhere(r => subjects.Contains(targets.Subjects[r])));

    private static IEnumerable<int[]> ShuffledClasses(Targets targets, int[] rows, Rng random)
    {
        foreach (var group in rows.GroupBy(r => targets.Labels[r]).OrderBy(group => group.Key))
        {
            int[] members = [.. group];
            random.Shuffle<int>(members);
            yield return members;
        }
    }

    private static int FindSubject(Targets targets, string name)
    {
        static string Number(string text) => string.Concat(text.Reverse().TakeWhile(char.IsAsciiDigit).Reverse()).TrimStart('0');
        int[] present = targets.PresentSubjects();
        int[] found = [.. present.Where(s => Names.Fold(targets.SubjectNames[s]) == Names.Fold(name))];
        if (found.Length == 0 && name.All(char.IsAsciiDigit))
            found = [.. present.Where(s => targets.SubjectNames[s] is [.., >= '0' and <= '9'] && Number(targets.SubjectNames[s]) == Number(name))];
        return found is [int only]
            ? only
            : throw new HarkenException(
                $"--split: there is no single subject '{name}'. The subjects are {Names.List(present.Select(s => targets.SubjectNames[s]), 30)}.");
    }
}
