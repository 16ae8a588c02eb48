using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Transforms;

/// <summary>Whose majority a feature needs in the first stage.</summary>
internal enum FirstVote
{
    /// <summary>More than half the runs of any one activity.</summary>
    Activity,

    /// <summary>More than half of all runs.</summary>
    Pooled,
}

/// <summary>
/// The three-stage selection of Saputri et al. (2014). A genetic search runs for each subject and activity, then for each
/// subject, then for everyone, each stage among the features that a majority of the stage before chose. Fitness is validated
/// across recordings in the first two stages and across subjects in the last.
/// </summary>
[Stage("genetic-selection", "Keeps the features that genetic searches choose for each activity, each subject and everyone.")]
internal sealed record GeneticSelection : Transform
{
    private const int FoldsWithinSubject = 3, FoldsAcrossSubjects = 6;

    /// <summary>The last stage has few voters to even out their luck, so each searches this many times as long.</summary>
    private const int LastStageEffort = 4;

    [Option("Chromosomes in a generation.", Min = 2, Max = 10_000)]
    public int Population { get; init; } = 20;

    [Option("Generations of each search; the last stage runs four times as many.", Min = 1, Max = 10_000)]
    public int Generations { get; init; } = 10;

    [Option("The chance that a child has two parents.", Max = 1)]
    public double Crossover { get; init; } = 0.9;

    [Option("How many of a child's genes flip, on average.", Max = 64)]
    public double Mutations { get; init; } = 1;

    [Option("How many of the fittest pass unchanged to the next generation.", Max = 10_000)]
    public int Elite { get; init; } = 2;

    [Option("What a feature costs in fitness, where telling one activity apart perfectly is worth 1.", Max = 1)]
    public double Cost { get; init; } = 0.0003;

    [Option("The penalty of the regression that judges subsets; a larger one values features that back each other up.", Min = 0.001, Max = 100)]
    public double Ridge { get; init; } = 0.01;

    [Option("How many searches vote in the last stage.", Min = 1, Max = 1000)]
    public int Repeats { get; init; } = 5;

    [Option("The first stage's majority: of the runs of any one activity, or of all runs pooled.")]
    public FirstVote Vote { get; init; }

    public override bool UsesLabels => true;

    public override void Validate()
    {
        if (Elite >= Population)
            throw new UsageException($"genetic-selection:elite must be less than the population of {Population}, or nothing would breed.");
    }

    public override FeatureMapping Fit(FeatureTable training, FitContext context)
    {
        int[][] survivors = Survivors(training, context);
        return new KeptColumns(training.Schema, survivors[^1]) { Survivors = survivors };
    }

    public override FeatureMapping Load(StateReader state, FeatureSchema input) => KeptColumns.Load(state, input);

    /// <summary>The ascending columns that remain after each of the three stages. A stage that cannot run, or keeps nothing, passes on what it got.</summary>
    public int[][] Survivors(FeatureTable training, FitContext context)
    {
        var targets = training.Targets;
        Group[] people = [.. Enumerable.Range(0, training.Rows).GroupBy(r => targets.Subjects[r])
            .Select(rows => Group.Of(targets, [.. rows], own => ByRecording(own, FoldsWithinSubject))).OfType<Group>()];
        Group[] everyone = Group.Of(targets, targets.RowsWhere(_ => true), all => InnerFolds.For(all, FoldsAcrossSubjects)) is { } group ? [.. Enumerable.Repeat(group, Repeats)] : [];

        int[][] survivors = new int[3][];
        int[] columns = [.. Enumerable.Range(0, training.Columns)];
        for (int stage = 0; stage < survivors.Length; stage++)
        {
            var runs = Search(stage, training, stage < 2 ? people : everyone, columns, context);
            int[] kept = [.. runs.GroupBy(run => Vote == FirstVote.Activity ? run.Activity : null)
                .SelectMany(voters => Majority([.. voters.Select(run => run.Chosen)])).Distinct().Order()];
            if (kept.Length == 0)
            {
                string cause = runs.Count == 0 ? "found no subject with two activities to compare" : "kept no feature";
                context.Warn?.Invoke($"Stage {stage + 1} of genetic-selection {cause}, so it was skipped.");
            }

            columns = survivors[stage] = kept.Length > 0 ? kept : columns;
        }

        return survivors;
    }

    /// <summary>The columns that more than half the runs chose.</summary>
    internal static IEnumerable<int> Majority(IReadOnlyList<IEnumerable<int>> runs) =>
        runs.SelectMany(chosen => chosen).CountBy(column => column).Where(votes => 2 * votes.Value > runs.Count).Select(votes => votes.Key);

    /// <summary>Keeps each recording of an activity in one fold. An activity with a single recording is cut into stretches of time.</summary>
    internal static InnerFolds ByRecording(Targets targets, int most)
    {
        var folds = InnerFolds.ByTime(targets, most);
        foreach (var rows in Enumerable.Range(0, targets.Count).GroupBy(r => targets.Labels[r]))
        {
            var ranks = rows.Select(r => targets.Examples[r].Recording).Distinct().Index().ToDictionary(entry => entry.Item, entry => entry.Index);
            foreach (int r in ranks.Count > 1 ? rows : Enumerable.Empty<int>())
                folds.Of[r] = ranks[targets.Examples[r].Recording] * folds.Count / ranks.Count;
        }

        return folds;
    }

    // A wide table is searched in blocks of neighbouring columns: a search of this size could not explore a longer chromosome.
    private List<(string? Activity, IEnumerable<int> Chosen)> Search(int stage, FeatureTable training, Group[] groups, int[] columns, FitContext context)
    {
        var search = new GeneticSearch(Population, Generations * (stage == 2 ? LastStageEffort : 1), Crossover, Mutations, Elite);
        int longest = stage == 2 ? SubsetJudge.MostColumns : 72, blockCount = (columns.Length + longest - 1) / longest;
        int[][] blocks = [.. columns.Chunk((columns.Length + blockCount - 1) / blockCount)];
        int done = 0, total = groups.Length * blocks.Length;
        var progress = new Lock();
        int[][][] chosen = Workers.Map(total, job =>
        {
            var (group, block) = (groups[job / blocks.Length], blocks[job % blocks.Length]);
            var judge = new SubsetJudge(group.Table(training.Values, block), group.Folds, (float)Ridge);
            var random = context.Child(stage).Random(job);
            int[][] found = [.. group.Tasks(stage).Select(label =>
            {
                var best = search.Run(block.Length, subset => judge.Explained(subset, label) - (Cost * (int)UInt128.PopCount(subset)), random);
                return block.Where((_, gene) => UInt128.IsOddInteger(best >> gene)).ToArray();
            })];
            lock (progress)
                context.Report($"genetic selection, stage {stage + 1} of 3", ++done, total);
            return found;
        });
        return [.. groups.SelectMany((group, g) => group.Tasks(stage).Select((label, task) => (
            label is { } known ? group.Targets.Classes[known] : null,
            chosen.Skip(g * blocks.Length).Take(blocks.Length).SelectMany(found => found[task]))))];
    }

    /// <summary>The rows that one judge sees: a subject's, or everyone's.</summary>
    private sealed record Group(int[] Rows, Targets Targets, InnerFolds Folds)
    {
        /// <summary>Null if the rows have nothing to tell apart, or are too few to validate.</summary>
        public static Group? Of(Targets all, int[] rows, Func<Targets, InnerFolds> divide)
        {
            var targets = all.Subset(rows).Compact(out _);
            return targets.ClassCount > 1 && divide(targets) is { Count: > 1 } folds ? new Group(rows, targets, folds) : null;
        }

        /// <summary>Each activity against the others in the first stage; later, all at once.</summary>
        public IEnumerable<int?> Tasks(int stage) => stage == 0 ? Enumerable.Range(0, Targets.ClassCount).Select(label => (int?)label) : [null];

        public FeatureTable Table(Matrix values, int[] columns)
        {
            var part = Matrix.Uninitialized(Rows.Length, columns.Length);
            for (int r = 0; r < Rows.Length; r++)
                KeptColumns.Pick(values[Rows[r]], columns, part[r]);
            return new FeatureTable(part, FeatureSchema.Numbered("gene", columns.Length), Targets);
        }
    }
}
