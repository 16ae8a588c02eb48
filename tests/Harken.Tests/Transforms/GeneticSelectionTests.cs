using System.Collections.Concurrent;
using Harken.Data;
using Harken.Numerics;
using Harken.Stages;
using Harken.Transforms;
using CreateMatrix = MathNet.Numerics.LinearAlgebra.CreateMatrix;
using CreateVector = MathNet.Numerics.LinearAlgebra.CreateVector;

namespace Harken.Tests.Transforms;

public class GeneticSelectionTests
{
    private const int Subjects = 8, Each = 180;

    [Theory]
    [InlineData(30, 1)]
    [InlineData(30, 2)]
    [InlineData(200, 3)]
    public void Planted_features_are_found_and_those_that_identify_the_subject_are_dropped(int columns, int seed)
    {
        int[][] survivors = new GeneticSelection().Survivors(Planted(columns), new FitContext(seed));

        // Within a subject, a personal habit tells the activities apart as well as a real sign does. Only the last stage can see through it.
        Assert.Superset(new HashSet<int> { 0, 1, 2, 3, 4 }, survivors[1].ToHashSet());
        Assert.Equal([0, 1, 2], survivors[2].Where(column => column < 10));
        Assert.InRange(survivors[2].Length, 3, 3 + (columns / 15));
        Assert.Subset(survivors[0].ToHashSet(), survivors[1].ToHashSet());
    }

    [Fact]
    public void A_subject_with_one_activity_has_no_vote()
    {
        var table = Planted(20);
        var warnings = new List<string>();
        int[][] Survivors(Func<int, bool> keep) => new GeneticSelection().Survivors(table.Subset(table.Targets.RowsWhere(keep)), new FitContext { Warn = warnings.Add });

        Assert.Superset(new HashSet<int> { 0, 1, 2 }, Survivors(r => table.Targets.Subjects[r] < 3 || table.Labels[r] == 0)[1].ToHashSet());
        Assert.Empty(warnings);
        Assert.Equal(20, Survivors(r => table.Labels[r] == table.Targets.Subjects[r] % 3)[1].Length);
        Assert.Equal(2, warnings.Count(warning => warning.Contains("no subject with two activities", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_stage_that_keeps_nothing_passes_on_what_it_got()
    {
        var warnings = new List<string>();
        var mapping = new GeneticSelection { Cost = 1 }.Fit(Toy.Blobs(distance: 0), new FitContext { Warn = warnings.Add });

        Assert.Equal(6, mapping.Output.Count);
        Assert.Equal(3, warnings.Count(warning => warning.Contains("kept no feature", StringComparison.Ordinal)));
    }

    [Fact]
    public void Half_the_votes_are_not_a_majority() => Assert.Equal([1], GeneticSelection.Majority([[1, 2], [1, 2], [1, 3], []]));

    [Fact]
    public void Recordings_stay_whole_and_a_single_one_is_cut_by_time()
    {
        int[] recordings = [0, 0, 0, 0, 1, 2, 2, 3, 3, 3, 3, 3, 3];
        var targets = Targets.FromNames([.. recordings.Select(r => r < 3 ? "walk" : "run")], origin: i => (recordings[i], i, i + 1));

        Assert.Equal([0, 0, 0, 0, 1, 2, 2, 0, 0, 1, 1, 2, 2], GeneticSelection.ByRecording(targets, 3).Of);
    }

    [Theory]
    [InlineData(3, null)]
    [InlineData(19, null)]
    [InlineData(19, 17)]
    public void The_judge_gives_the_held_out_error_of_a_plain_ridge_regression(int classes, int? label)
    {
        var table = Toy.Blobs(380, 40, classes);
        var folds = InnerFolds.For(table.Targets, 4);
        int[] columns = [.. Enumerable.Range(0, 40).Where(c => c % 7 != 3)];
        var x = CreateMatrix.DenseOfColumnVectors(columns.Select(c =>
        {
            var column = CreateVector.Dense(380, r => (double)table.Values[r, c]);
            return (column - column.Average()).Normalize(2) * Math.Sqrt(380);
        }).Append(CreateVector.Dense(380, 1.0)));
        double error = 0, variation = 0;
        foreach (int target in label is { } one ? [one] : Enumerable.Range(0, classes))
        {
            var y = CreateVector.Dense(380, r => table.Labels[r] == target ? 1.0 : 0);
            variation += Math.Pow((y - y.Average()).L2Norm(), 2);
            for (int fold = 0; fold < 4; fold++)
            {
                var seen = x.MapIndexed((r, _, value) => folds.Of[r] == fold ? 0 : value);
                var weights = seen.TransposeThisAndMultiply(seen).MapIndexed((i, j, value) => i == j && i < columns.Length ? value + 3.8 : value)
                    .Solve(seen.TransposeThisAndMultiply(y));
                var residuals = y - (x * weights);
                error += folds.HeldOut(fold).Sum(r => residuals[r] * residuals[r]);
            }
        }

        var subset = columns.Aggregate(UInt128.Zero, (bits, c) => bits | (UInt128.One << c));
        Assert.Equal((label is null ? classes - 1 : 1) * (1 - (error / variation)), new SubsetJudge(table, folds, 0.01f).Explained(subset, label), 1e-3);
    }

    [Fact]
    public void The_search_finds_a_hidden_chromosome_and_scores_none_twice()
    {
        var (hidden, scored) = (new UInt128(0x9E37, 0x79B97F4A7C15F39C), new ConcurrentBag<UInt128>());
        var found = new GeneticSearch(40, 80, 0.9, 1, 2).Run(80, chromosome =>
        {
            scored.Add(chromosome);
            return -(int)UInt128.PopCount(chromosome ^ hidden);
        }, new Rng(0));

        Assert.Equal(hidden, found);
        Assert.Distinct(scored);
    }

    [Fact]
    public void The_selection_asks_only_for_the_inputs_behind_the_wanted_outputs() =>
        Assert.Equal([false, true, false, false, true], new KeptColumns(FeatureSchema.Numbered("f", 5), [1, 2, 4]).InputsFor([true, false, true]));

    /// <summary>Columns 0 to 2 each mark an activity, 3 and 4 do so differently in each subject, 5 to 9 mark the subject, and the rest are noise.</summary>
    private static FeatureTable Planted(int columns)
    {
        var (values, habits) = (Toy.Normal(Subjects * Each, columns), Toy.Normal(Subjects, 5, seed: 1));
        int[] labels = [.. Enumerable.Range(0, values.Rows).Select(r => r % Each / (Each / 3))], subjects = [.. labels.Select((_, r) => r / Each)];
        for (int r = 0; r < values.Rows; r++)
        {
            values[r, labels[r]] += 2;
            values[r, 3] += labels[r] == 0 ? 2 - (4 * (subjects[r] % 2)) : 0;
            values[r, 4] += labels[r] == 1 ? 2 - (4 * (subjects[r] / 2 % 2)) : 0;
            for (int c = 0; c < 5; c++)
                values[r, 5 + c] += 5 * habits[subjects[r], c];
        }

        return Toy.Table(values, labels, subjects);
    }
}
