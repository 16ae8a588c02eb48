namespace Harken.Data;

/// <summary>What is known of one window besides its samples.</summary>
/// <param name="Label">An index into <see cref="Targets.Classes"/>.</param>
/// <param name="Subject">An index into <see cref="Targets.SubjectNames"/>.</param>
/// <param name="Recording">Equal for windows of one recording.</param>
/// <param name="Start">When it starts, in nanoseconds; the row number in a feature table with no times.</param>
/// <param name="End">Just after it ends.</param>
internal readonly record struct Example(int Label, int Subject, int Recording, long Start, long End);

/// <summary>The labels, subjects and origins of a set of windows, which are in order of recording and time.</summary>
internal sealed class Targets
{
    public Targets(IReadOnlyList<string> classes, IReadOnlyList<string> subjectNames, Example[] examples)
    {
        (Classes, SubjectNames, Examples) = (classes, subjectNames, examples);
        Labels = Array.ConvertAll(examples, e => e.Label);
        Subjects = Array.ConvertAll(examples, e => e.Subject);
        ClassCounts = new int[classes.Count];
        foreach (int label in Labels)
            ClassCounts[label]++;
    }

    /// <summary>In natural order.</summary>
    public IReadOnlyList<string> Classes { get; }

    /// <summary>In natural order. A subset keeps the whole list, so some may have no windows.</summary>
    public IReadOnlyList<string> SubjectNames { get; }

    public Example[] Examples { get; }

    public int[] Labels { get; }

    public int[] Subjects { get; }

    public int[] ClassCounts { get; }

    public int Count => Examples.Length;

    public int ClassCount => Classes.Count;

    /// <summary>
    /// Numbers labels and subjects in natural order. Names that differ only in case or spaces are one, spelt as they first
    /// appear. Without times, rows count as consecutive windows of their subject's one recording.
    /// </summary>
    public static Targets FromNames(IReadOnlyList<string> labels, IReadOnlyList<string>? subjects = null, Func<int, (int Recording, long Start, long End)>? origin = null)
    {
        var (classes, label) = Number(labels);
        var (people, subject) = Number(subjects ?? [.. labels.Select(_ => "")]);
        var examples = new Example[labels.Count];
        for (int i = 0; i < examples.Length; i++)
        {
            var (recording, start, end) = origin?.Invoke(i) ?? (subject[i], i, i + 1);
            examples[i] = new Example(label[i], subject[i], recording, start, end);
        }

        return new Targets(classes, people, examples);
    }

    /// <summary>The given rows, with the same class numbers; some classes may then be empty.</summary>
    public Targets Subset(int[] rows) => new(Classes, SubjectNames, Array.ConvertAll(rows, r => Examples[r]));

    /// <summary>Drops the empty classes and renumbers the others; <paramref name="kept"/> gives each one's former number.</summary>
    public Targets Compact(out int[] kept)
    {
        int[] present = kept = [.. Enumerable.Range(0, ClassCount).Where(c => ClassCounts[c] > 0)];
        return present.Length == ClassCount
            ? this
            : new Targets([.. present.Select(c => Classes[c])], SubjectNames, Array.ConvertAll(Examples, e => e with { Label = Array.BinarySearch(present, e.Label) }));
    }

    public int[] RowsWhere(Func<int, bool> test) => [.. Enumerable.Range(0, Count).Where(test)];

    /// <summary>The subjects that have windows, ascending.</summary>
    public int[] PresentSubjects() => [.. Subjects.Distinct().Order()];

    /// <summary>
    /// A weight per class, proportional to its count to the power of -<paramref name="balance"/> and averaging 1 over the
    /// windows: 0 weighs every window alike, and 1 every class.
    /// </summary>
    public float[] ClassWeights(double balance)
    {
        double[] weights = [.. ClassCounts.Select(count => count == 0 ? 0 : Math.Pow(count, -balance))];
        double total = weights.Select((weight, c) => weight * ClassCounts[c]).Sum();
        return [.. weights.Select(weight => (float)(weight * Count / total))];
    }

    private static (string[] Names, int[] Numbers) Number(IReadOnlyList<string> values)
    {
        var groups = values.Distinct().GroupBy(Names.Fold).OrderBy(group => group.First().Trim(), Names.NaturalOrder).ToArray();
        var numbers = groups.SelectMany((group, i) => group.Select(spelling => (spelling, i))).ToDictionary();
        return ([.. groups.Select(group => group.First().Trim())], [.. values.Select(value => numbers[value])]);
    }
}
