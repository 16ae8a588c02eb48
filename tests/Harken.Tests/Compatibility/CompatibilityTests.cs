using System.Text.Json;
using Harken.Recognition;
using Harken.Tests.Recognition;

namespace Harken.Tests.Compatibility;

/// <summary>
/// Models that released versions wrote must give the answers they gave then. If one of these fails, mend the library: a committed
/// model, input or answer is never changed. See docs/model-format.md.
/// </summary>
public class CompatibilityTests
{
    /// <summary>Sums are rounded differently on each instruction set.</summary>
    private const double ConfidenceTolerance = 0.002;

    /// <summary>Rounding can also carry a value across a tree's cut or a tie between neighbours, which changes that window freely.</summary>
    private const int FreeWindows = 1;

    static CompatibilityTests()
    {
        if (Environment.GetEnvironmentVariable("HARKEN_ADD_FIXTURES") == "1")
            FixtureMaker.AddMissing();
    }

    public static TheoryData<string> Saved => [.. Fixtures.Names()];

    [Theory]
    [MemberData(nameof(Saved))]
    public void A_saved_model_gives_the_answers_it_gave_when_it_was_made(string name)
    {
        var model = Fixtures.Load(name);

        AssertAnswers(name, model);
        AssertAnswers(name, Recognizer.Load(new MemoryStream(Models.Bytes(model)), Fixtures.CustomStages));
    }

    [Fact]
    public void Every_stage_and_every_choice_of_an_option_has_a_saved_model()
    {
        string[] missing = [.. FixtureMaker.Cases().Select(wanted => wanted.Name).Except(Fixtures.Names())];

        Assert.True(missing.Length == 0, $"Run these tests with HARKEN_ADD_FIXTURES=1 to make {string.Join(", ", missing)}.");
        Assert.Equal(Fixtures.Names(), Fixtures.Expected().Select(answers => answers.Key).Order(StringComparer.Ordinal));
        Assert.Empty(Catalogue.Stages.Select(type => (type.Kind, type.Name))
            .Except(Fixtures.Names().SelectMany(name => StagesIn(JsonElement.Parse(Models.Unpack(File.ReadAllBytes(Fixtures.ModelPath(name))).Manifest)))));
    }

    [Fact]
    public void A_saved_model_can_still_be_adapted()
    {
        var data = Harken.Data.Dataset.FromSources("someone", [Fixtures.Recording() with { Annotations = [Harken.Signals.Annotation.Whole("rowing")] }]);

        var adapted = Fixtures.Load("learner.lda").Adapt(data);

        Assert.Contains("rowing", adapted.Predict(Fixtures.Recording()).Select(window => window.Label));
    }

    private static void AssertAnswers(string name, Recognizer model)
    {
        RecognizedActivity[] expected = [.. Fixtures.Expected()[name]], actual = Fixtures.Answers(model);

        Assert.Equal(expected.Select(a => (a.Start, a.End, a.Level)), actual.Select(a => (a.Start, a.End, a.Level)));
        var differing = expected.Zip(actual)
            .Where(pair => pair.First.Label != pair.Second.Label || !(Math.Abs(pair.First.Confidence - pair.Second.Confidence) <= ConfidenceTolerance)).ToList();
        Assert.True(differing.Count <= FreeWindows, $"{differing.Count} of {expected.Length} windows differ, first {differing.FirstOrDefault()}.");
    }

    private static IEnumerable<(string Kind, string Name)> StagesIn(JsonElement node) => node.ValueKind switch
    {
        JsonValueKind.Array => node.EnumerateArray().SelectMany(StagesIn),
        JsonValueKind.Object => node.EnumerateObject().SelectMany(child =>
            child.Name == "stage" ? [(node.GetProperty("kind").GetString()!, child.Value.GetString()!)] : StagesIn(child.Value)),
        _ => [],
    };
}
