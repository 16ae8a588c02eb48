using System.Globalization;
using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Learners;

/// <summary>The options that all feed-forward networks share.</summary>
internal abstract record NetworkLearner : StandardizingLearner
{
    protected const int MostUnits = 4096;

    [Option("What a hidden unit does to its sum.")]
    public Activation Activation { get; init; } = Activation.LogSigmoid;

    [Option("Passes over the training windows.", Min = 1, Max = 100_000)]
    public int Epochs { get; init; } = 60;

    [Option("The first step size; it falls to zero by the last epoch.", Min = 1e-6, Max = 1)]
    public double Rate { get; init; } = 0.01;

    [Option("The penalty on the sum of squared weights, against the summed loss.", Max = 1e6)]
    public double Decay { get; init; } = 0.02;

    [Option("The most windows in one step.", Min = 1, Max = 8192)]
    public int Batch { get; init; } = 128;

    [Option("The share of inputs hidden at random in each step.", Max = 0.9)]
    public double Dropout { get; init; }

    [Option("0 weighs every window alike, and 1 every class.", Max = 1)]
    public double Balance { get; init; }

    protected virtual int MemberCount => 1;

    protected sealed override Classifier FitScaled(FeatureTable scaled, FitContext context)
    {
        int[] widths = [scaled.Columns, .. HiddenWidths(), scaled.ClassCount];
        var members = Workers.Map(MemberCount, member =>
        {
            var random = context.Random(member);
            return new NetworkTrainer(this, widths, random).Train(scaled, TrainingRows(scaled.Rows, random));
        });
        return new Network(members, Activation);
    }

    protected sealed override Classifier LoadScaled(StateReader state, FeatureSchema input, int classCount) =>
        Network.Load(state, [input.Count, .. HiddenWidths(), classCount], MemberCount, Activation);

    protected abstract int[] HiddenWidths();

    protected virtual int[] TrainingRows(int count, Rng random) => [.. Enumerable.Range(0, count)];
}

[Stage("mlp", "A neural network with one hidden layer.")]
internal record Mlp : NetworkLearner
{
    [Option("Units in the hidden layer.", Min = 1, Max = MostUnits)]
    public int Hidden { get; init; } = 64;

    protected override int[] HiddenWidths() => [Hidden];
}

/// <summary>Model averaging after Ripley (1996).</summary>
[Stage("averaged-mlp", "The mean of several one-layer networks that start from different weights.")]
internal sealed record AveragedMlp : Mlp
{
    [Option("Networks to average.", Min = 1, Max = 1000)]
    public int Repeats { get; init; } = 5;

    [Option("Train each network on its own bootstrap sample.")]
    public bool Bag { get; init; }

    protected override int MemberCount => Repeats;

    protected override int[] TrainingRows(int count, Rng random) =>
        Bag ? [.. Enumerable.Range(0, count).Select(_ => random.Next(count))] : base.TrainingRows(count, random);
}

/// <summary>The layers, activation and class balance are those of Ponce et al. (2016), Table 5.</summary>
[Stage("deep-network", "A neural network with several hidden layers.")]
internal sealed record DeepNetwork : NetworkLearner
{
    private const int MostLayers = 16;

    public DeepNetwork() => (Activation, Epochs, Rate, Dropout, Balance) = (Activation.Tanh, 30, 0.003, 0.1, 1);

    [Option("Units in each hidden layer, joined by hyphens.")]
    public string Layers { get; init; } = "200-250-200";

    public override void Validate() => HiddenWidths();

    protected override int[] HiddenWidths()
    {
        int[] widths = [.. Layers.Split('-').Select(text => int.TryParse(text, CultureInfo.InvariantCulture, out int width) ? width : 0)];
        return widths.Length <= MostLayers && !widths.ContainsAnyExceptInRange(1, MostUnits)
            ? widths
            : throw new UsageException($"deep-network:layers must be up to {MostLayers} sizes from 1 to {MostUnits}, as in 200-250-200, not '{Layers}'.");
    }
}
