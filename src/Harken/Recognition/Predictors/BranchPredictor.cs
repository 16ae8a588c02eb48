using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Recognition;

/// <summary>Gives its input to several predictors and mixes their probabilities.</summary>
internal sealed class BranchPredictor(Mixture mixture, Predictor[] members) : Predictor
{
    public override int ClassCount => members[0].ClassCount;

    public override FeatureSchema LeadSchema => members[0].LeadSchema;

    public override int FeatureCount => members.Sum(member => member.FeatureCount);

    public override bool[]? Needs => members.Select(member => member.Needs)
        .Aggregate((a, b) => a is null || b is null ? null : [.. a.Zip(b, (x, y) => x || y)]);

    public override IEnumerable<(Stage Stage, FittedStage Fitted)> Stages => members.SelectMany(member => member.Stages);

    public override IEnumerable<(string Branch, float Weight)> Weights => members.Select(member => member.ToString()).Zip(mixture.Weights);

    public override void Predict(Batch input, Matrix probabilities, Matrix lead)
    {
        using var scratch = Matrix.Rent(probabilities.Rows, probabilities.Columns, out var own);
        probabilities.Clear();
        for (int m = 0; m < members.Length; m++)
        {
            members[m].Predict(input, own, m == 0 ? lead : default);
            mixture.Add(m, own, probabilities);
        }
    }

    public override void Save(StateWriter entry)
    {
        entry.Write("kind", "branches");
        mixture.Save(entry);
        entry.Children("members", members, (member, child) => member.Save(child));
    }

    public override string ToString() => $"{mixture.Combiner.ToString().ToLowerInvariant()}({string.Join('|', members.AsEnumerable())})";
}
