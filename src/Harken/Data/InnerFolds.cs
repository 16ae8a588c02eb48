namespace Harken.Data;

/// <summary>A division of a training set for validation inside it: by subject where that can work, else by stretches of time.</summary>
/// <param name="Count">The number of folds; under 2 if the set is too small to divide.</param>
/// <param name="Of">The fold in which each row is held out.</param>
internal sealed record InnerFolds(int Count, int[] Of)
{
    public static InnerFolds For(Targets targets, int most)
    {
        int[] subjects = targets.PresentSubjects();
        int count = Math.Min(most, subjects.Length);
        var bySubject = new InnerFolds(count, Array.ConvertAll(targets.Subjects, s => Array.BinarySearch(subjects, s) % count));

        // Holding out people says nothing where each person did different activities.
        return count >= 2 && bySubject.Learnable(targets).Length >= 0.75 * targets.Count ? bySubject : ByTime(targets, most);
    }

    /// <summary>Cuts each activity, and with <paramref name="eachSubject"/> each person's share of it, into stretches in order of time.</summary>
    public static InnerFolds ByTime(Targets targets, int most, bool eachSubject = false)
    {
        int[] fold = new int[targets.Count];
        var groups = Enumerable.Range(0, targets.Count).GroupBy(r => (targets.Labels[r], eachSubject ? targets.Subjects[r] : 0)).Select(g => g.ToArray()).ToArray();
        int count = Math.Min(most, groups.Max(rows => rows.Length));
        foreach (var (g, rows) in groups.Index())
        {
            // Groups too small to reach every fold start at different ones.
            for (int i = 0; i < rows.Length; i++)
                fold[rows[i]] = rows.Length < count ? (g + i) % count : (int)((long)i * count / rows.Length);
        }

        return new InnerFolds(count, fold);
    }

    public int[] Training(int fold) => [.. Enumerable.Range(0, Of.Length).Where(r => Of[r] != fold)];

    public int[] HeldOut(int fold) => [.. Enumerable.Range(0, Of.Length).Where(r => Of[r] == fold)];

    /// <summary>The held-out rows as stretches of neighbours.</summary>
    public IEnumerable<(int First, int Count)> HeldOutRuns(int fold) =>
        HeldOut(fold).Index().GroupBy(row => row.Item - row.Index, (_, run) => (run.First().Item, run.Count()));

    /// <summary>The rows whose class also occurs in another fold: only they can be got right when held out.</summary>
    public int[] Learnable(Targets targets)
    {
        int[,] counts = new int[targets.ClassCount, Count];
        for (int r = 0; r < Of.Length; r++)
            counts[targets.Labels[r], Of[r]]++;
        return targets.RowsWhere(r => counts[targets.Labels[r], Of[r]] < targets.ClassCounts[targets.Labels[r]]);
    }
}
