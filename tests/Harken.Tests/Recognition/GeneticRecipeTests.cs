using Harken.Data;
using Harken.Evaluation;
using Harken.Features;
using Harken.Recognition;
using Harken.Signals;
using Harken.Simulation;
using Harken.Transforms;

namespace Harken.Tests.Recognition;

public class GeneticRecipeTests
{
    private static readonly Simulator Bodies = new() { Placements = ["pocket", "right_wrist"] };
    private static readonly Dataset Data = Bodies.Dataset(people: 4, seconds: 20) with { Windowing = Windowing.Sliding(2, 0) };

    [Fact]
    public void A_saved_model_needs_only_the_channels_of_the_features_it_kept()
    {
        using var file = new MemoryStream();
        Recipe.Parse("arma/genetic-selection:cost=0.01/lda").Fit(Data).Save(file);
        file.Position = 0;
        var model = Recognizer.Load(file);
        var kept = model.Fitted<KeptColumns>().Single().Output.Names;

        Assert.NotEmpty(model.UnusedChannels);
        Assert.Equal(Data.Layout.Channels.Where(channel => !kept.Any(name => name.Contains(channel, StringComparison.Ordinal))), model.UnusedChannels);
    }

    [Fact]
    public void The_tested_person_has_no_say_in_the_selection()
    {
        static IReadOnlyList<string> Selected(Dataset data)
        {
            IReadOnlyList<string> names = [];
            var options = new EvaluationOptions { OnModel = (_, _, model) => names = model.Fitted<KeptColumns>().Single().Output.Names };
            Evaluator.Run(data, Recipe.Parse("arma/genetic-selection/lda"), Split.TestSubjects("p4"), options);
            return names;
        }

        Dataset Replacing(int person) => Data with { Recordings = [.. Data.Recordings.Select((r, i) => i == person ? Stranger(r.Subject) : r)] };
        static Recording Stranger(string name) => (Bodies with { Seed = 9 }).Dataset(people: 1, seconds: 20).Recordings[0] with { Subject = name };

        Assert.InRange(Selected(Data).Count, 1, new Arma().Create(Data.Layout).Schema.Count / 2);
        Assert.Equal(Selected(Data), Selected(Replacing(3)));
        Assert.NotEqual(Selected(Data), Selected(Replacing(0)));
    }
}
