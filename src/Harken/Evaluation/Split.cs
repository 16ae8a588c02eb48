using System.Globalization;
using Harken.Data;
using Harken.Numerics;

namespace Harken.Evaluation;

/// <summary>The rows that one model is trained on, and those it is tested on.</summary>
internal sealed record Fold(string Name, int[] Training, int[] Test);

/// <summary>How windows are divided into training and test folds. Immutable.</summary>
public sealed class Split
{
    private const int MostFolds = 1000;

    private readonly string _text;
    private readonly Func<Targets, int, IEnumerable<Fold>> _divide;

    private Split(FormattableString text, FormattableString description, bool unseen, Func<Targets, int, IEnumerable<Fold>> divide) =>
        (_text, Description, TestsUnseenSubjects, _divide) = (FormattableString.Invariant(text), FormattableString.Invariant(description), unseen, divide);

    /// <summary>Each subject is tested by a model trained on all the others.</summary>
    public static Split LeaveOneSubjectOut { get; } = new(
        $"loso", $"each person is tested by a model trained on all the others", true, (t, _) => Folds.BySubject(t, int.MaxValue));

    /// <summary>The first half of the subjects train and the others test, and then the other way round.</summary>
    public static Split SubjectHalves { get; } = new($"subject-halves", $"half the people train and the others test, in turn", true, (t, _) => Folds.Halves(t));

    /// <summary>The protocol in words.</summary>
    public string Description { get; }

    /// <summary>Whether no tested person was trained on, so that the figure holds for new people.</summary>
    public bool TestsUnseenSubjects { get; }

    /// <summary>The subject of rank i in natural order is tested in fold i mod K, where K is at most the number of subjects.</summary>
    public static Split BySubject(int folds = 10) =>
        new($"subjects:{Count(folds, 2)}", $"each person is tested once, by a model that never saw them", true, (t, _) => Folds.BySubject(t, folds));

    /// <summary>One fold, which tests the given subjects. A number also matches a name that ends in it, such as <c>p2</c>.</summary>
    public static Split TestSubjects(params IReadOnlyList<string> subjects) =>
        new($"test-subjects:{string.Join(',', subjects)}", $"the chosen people are tested by a model trained on the others", true, (t, _) => [Folds.Chosen(t, subjects)]);

    /// <summary>One fold, which tests a random share of each activity's windows. The figure is optimistic for new people.</summary>
    public static Split Holdout(double testShare = 0.3) => new(
        $"holdout:{Share(testShare)}",
        $"a random {100 * testShare:0.#}% of the windows are tested",
        false,
        (t, seed) => [Folds.Holdout("holdout", t, t.RowsWhere(_ => true), testShare, new Rng(seed))]);

    /// <summary>Stratified random folds over windows, repeated with new draws. The figure is optimistic for new people.</summary>
    public static Split KFold(int folds = 5, int repeats = 1) => new(
        $"kfold:{Count(folds, 2)}{(Count(repeats, 1) > 1 ? $"x{repeats}" : "")}",
        $"the windows are dealt at random into {folds} folds{(repeats > 1 ? $", {repeats} times over" : "")}",
        false,
        (t, seed) => Folds.Stratified(t, folds, repeats, seed));

    /// <summary>A model per subject, tested on a random share of that subject's windows.</summary>
    public static Split WithinSubject(double testShare = 0.3) => new(
        $"within-subject:{Share(testShare)}",
        $"each person has a model of their own, tested on a random {100 * testShare:0.#}% of their windows",
        false,
        (t, seed) => t.PresentSubjects().Select(s => Folds.Holdout(t.SubjectNames[s], t, t.RowsWhere(r => t.Subjects[r] == s), testShare, new Rng(seed, s))));

    /// <summary>Each person's time at each activity is cut into contiguous stretches; training shares no sample with the test.</summary>
    public static Split Blocks(int folds = 5) =>
        new($"blocks:{Count(folds, 2)}", $"each stretch of time is tested by a model trained on the others, with no shared samples", false, (t, _) => Folds.Blocks(t, folds));

    /// <summary>Reads a split as <c>--split</c> takes it, such as <c>subjects:10</c>, <c>loso</c> or <c>kfold:10x5</c>.</summary>
    /// <exception cref="UsageException">The text is not a split.</exception>
    public static Split Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        string[] parts = text.Split(':', 2, StringSplitOptions.TrimEntries);
        string? value = parts.ElementAtOrDefault(1);
        UsageException Wrong() =>
            new($"'{text}' is not a split. Use subjects:K, loso, test-subjects:A,B, subject-halves, holdout:0.3, kfold:5, kfold:10x5, within-subject:0.3 or blocks:K.");
        T Number<T>(string? digits, T otherwise)
            where T : IParsable<T> => digits is null ? otherwise : T.TryParse(digits, CultureInfo.InvariantCulture, out var number) ? number : throw Wrong();
        return parts[0].ToLowerInvariant() switch
        {
            "subjects" => BySubject(Number(value, 10)),
            "loso" when value is null => LeaveOneSubjectOut,
            "subject-halves" when value is null => SubjectHalves,
            "test-subjects" when value?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) is { Length: > 0 } names =>
                TestSubjects(names),
            "holdout" => Holdout(Number(value, 0.3)),
            "within-subject" => WithinSubject(Number(value, 0.3)),
            "kfold" => KFold(Number(value?.Split('x', 2)[0], 5), Number(value?.Split('x', 2).ElementAtOrDefault(1), 1)),
            "blocks" => Blocks(Number(value, 5)),
            _ => throw Wrong(),
        };
    }

    /// <summary>The split as <see cref="Parse"/> reads it.</summary>
    public override string ToString() => _text;

    /// <summary>By subject; by stretches of time where there is just one.</summary>
    internal static Split DefaultFor(Targets targets) => targets.PresentSubjects().Length is > 1 and int subjects ? BySubject(Math.Min(10, subjects)) : Blocks();

    internal Fold[] Divide(Targets targets, int seed)
    {
        if (TestsUnseenSubjects && targets.PresentSubjects().Length < 2)
            throw new HarkenException($"--split {this} needs at least two subjects, and the data have one. Use --split blocks:5, or say who each recording is of.");
        Fold[] folds = [.. _divide(targets, seed).Where(fold => fold.Test.Length > 0)];
        return folds.Length > 0 && folds.All(fold => fold.Training.Length > 0)
            ? folds
            : throw new HarkenException($"--split {this} leaves nothing to train or test on in {targets.Count} windows. Record more, or use a shorter --window.");
    }

    private static int Count(int value, int least) => value >= least && value <= MostFolds
        ? value
        : throw new UsageException($"A split takes from {least} to {MostFolds} here, not {value}.");

    private static double Share(double value) => value is > 0 and < 1
        ? value
        : throw new UsageException(FormattableString.Invariant($"The share to test is a fraction between 0 and 1, such as 0.3, not {value}."));
}
