using Harken.Stages;

namespace Harken.Recognition;

/// <summary>The stages from windows or features to probabilities. A step with several choices is tuned.</summary>
internal sealed class Plan(IReadOnlyList<Stage[]> steps)
{
    public IReadOnlyList<Stage[]> Steps => steps;

    /// <summary>Whether every path to a learner passes a feature set, as it must when the input is windows.</summary>
    public bool MakesFeatures => steps.Any(step => step[0] is FeatureUnion) || (steps[^1][0] is Branches b && b.Members.All(m => m.MakesFeatures));

    /// <summary>The stateless feature sets that are applied to the windows as they were cut.</summary>
    public IEnumerable<StatelessFeatureSet> SharedSets => steps[0].SelectMany(stage => stage switch
    {
        FeatureUnion union => union.Sets.OfType<StatelessFeatureSet>(),
        Branches branches => branches.Members.SelectMany(member => member.SharedSets),
        _ => [],
    });

    public bool ReadsWindows => steps.Any(step => step[0] is WindowStage or FeatureUnion) || (steps[^1][0] is Branches b && b.Members.Any(m => m.ReadsWindows));

    /// <summary>Every combination of one choice from each list, the last list changing fastest.</summary>
    public static T[][] Product<T>(IEnumerable<T[]> choices) => choices.Aggregate(
        (T[][])[[]],
        (sofar, next) => (long)sofar.Length * next.Length <= 1000
            ? [.. sofar.SelectMany(head => next.Select(item => (T[])[.. head, item]))]
            : throw new UsageException("The recipe's grid has more than 1,000 combinations. Give fewer values."));

    /// <summary>The same plan for a table of ready features.</summary>
    public Plan WithoutWindowSteps() => new([.. steps.Where(step => step[0] is not (WindowStage or FeatureUnion))
        .Select(step => step[0] is Branches b ? [b with { Members = [.. b.Members.Select(m => m.WithoutWindowSteps())] }] : step)]);
}

/// <summary>Feature sets side by side, as in <c>stats18+arma</c>.</summary>
internal sealed record FeatureUnion(FeatureSet[] Sets) : Stage
{
    public override bool UsesLabels => Sets.Any(set => set.UsesLabels);

    public bool Equals(FeatureUnion? other) => other is not null && Sets.SequenceEqual(other.Sets);

    public override int GetHashCode() => Sets[0].GetHashCode();
}

/// <summary>How the members of <see cref="Branches"/> are combined.</summary>
internal enum Combiner
{
    /// <summary>The mean of their probabilities.</summary>
    Average,

    /// <summary>The majority of their answers; their probabilities break ties.</summary>
    Vote,

    /// <summary>A mean of calibrated probabilities, weighted by how each does on held-out training subjects.</summary>
    Blend,
}

/// <summary>Several plans that stand where one learner would.</summary>
internal sealed record Branches(Combiner Combiner, Plan[] Members) : Stage;
