using Harken.Data;
using Harken.Evaluation;
using Harken.Numerics;
using Harken.Recognition;
using Harken.Signals;

namespace Harken.Tests.Recognition;

public class PersonalTests
{
    [Fact]
    public void A_new_activity_is_learnt_from_a_few_examples_and_is_then_no_longer_unknown()
    {
        var model = Models.Load(Models.Bytes(Recipe.Parse("fast/mahalanobis-gate").Fit(Models.People)));
        var later = Models.Simulator.Perform(100, [("walking", 20), ("cycling", 30)]);

        var taught = Models.Load(Models.Bytes(model.Adapt(Dataset.FromSources("examples", [Models.Simulator.Perform(100, [("cycling", 15)])]))));

        Assert.True(Share(model, later, "cycling", RecognizedActivity.Unknown) > 0.9);
        Assert.True(Share(taught, later, "cycling", "cycling") > 0.9);
        Assert.True(Share(taught, later, "walking", "walking") >= Share(model, later, "walking", "walking"));
    }

    [Fact]
    public void Labels_of_a_person_who_differs_mend_their_errors()
    {
        var model = Recipe.Fast.Fit(Dataset.FromTable("t", Toy.Blobs(600)));
        FeatureTable shown = Unusual(45, seed: 1), test = Unusual(600, seed: 2);
        double Accuracy(Recognizer m) => m.Predict(test.Values, test.Schema).Select((a, r) => a.Label == $"c{test.Labels[r]}" ? 1 : 0).Average();

        Assert.True(Accuracy(model.Adapt(Dataset.FromTable("me", shown))) > Accuracy(model) + 0.03);
    }

    [Fact]
    public void Unlabelled_windows_add_to_what_a_few_labels_taught()
    {
        var model = Recipe.Fast.Fit(Dataset.FromTable("t", Toy.Blobs(600))).Adapt(Dataset.FromTable("me", Unusual(6, seed: 1)));
        FeatureTable day = Unusual(600, seed: 3), test = Unusual(600, seed: 2);
        double Accuracy(Recognizer m) => m.Predict(test.Values, test.Schema).Select((a, r) => a.Label == $"c{test.Labels[r]}" ? 1 : 0).Average();

        var again = Adapter.WithoutLabels(model, new Material(day), day.Targets.RowsWhere(_ => true));

        Assert.DoesNotContain(0, model.Parts.Person!.Examples);
        Assert.True(Accuracy(again) > Accuracy(model) + 0.01, $"{Accuracy(model)} became {Accuracy(again)}");
    }

    [Fact]
    public void Adapting_without_labels_to_two_activities_does_no_harm_to_them_or_the_others()
    {
        (string, double)[] all = [.. Models.Fast.Labels.Select(label => (label, 20.0))];
        double before = 0, after = 0;
        foreach (int person in Enumerable.Range(100, 4))
        {
            var two = Models.Simulator.Perform(person, [all[person % 6], all[(person + 2) % 6]]) with { Annotations = [] };
            var (adapted, day) = (Models.Fast.Adapt(Dataset.FromSources("two", [two])), Models.Simulator.Perform(person, all));
            before += Models.Fast.Labels.Average(label => Share(Models.Fast, day, label, label)) / 4;
            after += Models.Fast.Labels.Average(label => Share(adapted, day, label, label)) / 4;
        }

        Assert.True(after >= before - 0.02, $"{before} became {after}");
    }

    [Theory]
    [InlineData(0.02)]
    [InlineData(0.2)]
    public void The_gate_rejects_about_the_chosen_share_of_known_windows_and_what_it_never_saw(double rejection)
    {
        var recipe = Recipe.Parse(FormattableString.Invariant($"lda/mahalanobis-gate:rejection={rejection}"));

        var result = Evaluator.Run(Dataset.FromTable("t", Toy.Blobs(3000, 8, classes: 4, distance: 8)), recipe, options: new() { Unknown = ["c3"] }).Results[0].Unknown!;

        Assert.Equal(1 - rejection, result.KnownAccepted, 0.02);
        Assert.True(result.Auroc > 0.8, $"{result.Auroc}");
    }

    [Fact]
    public void Windows_adapted_on_with_labels_and_those_that_overlap_them_are_not_scored()
    {
        var evaluation = Evaluator.Run(Models.People, Recipe.Fast, options: new() { AdaptSeconds = 6 });

        // Of each 20 s, three windows cover the first 6 s and a fourth overlaps them.
        Assert.Equal(evaluation.Windows - (4 * 36), evaluation.Results[0].Metrics.Windows);
        Assert.Equal(evaluation.Results[0].Metrics.Windows, evaluation.Results[0].BeforeAdapting!.Windows);
    }

    [Fact]
    public void Viterbi_finds_the_path_that_trying_them_all_does()
    {
        const int Steps = 7, States = 3;
        for (int seed = 0; seed < 30; seed++)
        {
            Matrix moves = Toy.Normal(States, States, seed), evidence = Toy.Normal(Steps, States, seed + 100);
            List<int> path = [];
            var viterbi = new Viterbi(moves, 100, (_, _, decision) => path.Add(decision.Label));
            for (int t = 0; t < Steps; t++)
            {
                Statistics.Softmax(evidence[t]);
                viterbi.Push(t, t + 1, evidence[t], 0);
            }

            viterbi.Flush();
            var best = Plan.Product(Enumerable.Repeat<int[]>([0, 1, 2], Steps - 1)).SelectMany(head => Enumerable.Range(0, States).Select(last => (int[])[.. head, last]))
                .MaxBy(p => p.Select((s, t) => Math.Log(evidence[t, s] + 1e-3) + (t > 0 ? moves[p[t - 1], s] : 0)).Sum());
            Assert.Equal(best!, path);
        }
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(60, 1)]
    public void Smoothing_overrules_a_doubtful_window_but_not_across_a_gap_and_waits_no_longer_than_its_lag(int gapSeconds, int lastLabel)
    {
        List<int> path = [];
        var viterbi = new Viterbi(Matrix.FromRows([[-0.05f, -3], [-3, -0.05f]]), 2, (_, _, decision) => path.Add(decision.Label));

        for (int t = 0; t < 6; t++)
        {
            long start = (t + (t == 5 ? gapSeconds : 0)) * Clock.Second;
            viterbi.Push(start, start + Clock.Second, t == 5 ? [0.3f, 0.7f] : [0.6f, 0.4f], 0);
            Assert.True(path.Count >= t - 1);
        }

        viterbi.Flush();
        Assert.Equal([0, 0, 0, 0, 0, lastLabel], path);
    }

    private static FeatureTable Unusual(int rows, int seed)
    {
        var table = Toy.Blobs(rows, seed: seed);
        for (int r = 0; r < rows; r++)
            table.Values[r, 0] += 4;
        return table;
    }

    private static double Share(Recognizer model, RecordingSource recording, string truth, string answer) => model.Predict(recording)
        .Where(w => recording.Annotations.Any(span => span.Label == truth && w.Start >= span.Start && w.End <= span.End)).Average(w => w.Label == answer ? 1 : 0);
}
