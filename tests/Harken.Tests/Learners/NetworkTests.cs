using Harken.Learners;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Tests.Learners;

public sealed class NetworkTests
{
    [Theory]
    [InlineData(nameof(Activation.LogSigmoid))]
    [InlineData(nameof(Activation.Tanh))]
    [InlineData(nameof(Activation.Relu))]
    public void Backpropagation_agrees_with_finite_differences(string activation)
    {
        var table = Toy.Blobs(rows: 12, columns: 4, distance: 1);
        var trainer = new NetworkTrainer(new Mlp { Activation = Enum.Parse<Activation>(activation) }, [4, 5, 19, 3], new Rng(1));
        int[] rows = [.. Enumerable.Range(0, 12)];
        float[] weights = [0.5f, 1, 1.5f];
        foreach (var parameters in trainer.Layers.SelectMany(layer => new[] { layer.Weights, layer.Bias }))
        {
            double LossAt(int index, float step)
            {
                float was = parameters.Values.Span[index];
                parameters.Values.Span[index] += step;
                double loss = trainer.Backpropagate(table, rows, weights);
                parameters.Values.Span[index] = was;
                return loss;
            }

            float[] slopes = [.. Enumerable.Range(0, parameters.Values.Span.Length).Select(i => (float)((LossAt(i, 3e-4f) - LossAt(i, -3e-4f)) / 6e-4))];
            LossAt(0, 0);
            Toy.AssertClose(slopes, parameters.Gradient.Span, 2e-3);
        }
    }

    [Fact]
    public void One_hidden_layer_reaches_the_optimum_that_scikit_learn_finds() =>
        BaselineReference.AssertAgrees("mlp", new Mlp { Hidden = 8, Decay = 0.5, Epochs = 1500 }, 0.02);

    [Fact]
    public void Every_network_learns_what_no_linear_model_can() =>
        Assert.All(
            new Learner[] { new Mlp(), new AveragedMlp { Bag = true }, new DeepNetwork { Epochs = 10 } }, n => Assert.InRange(BaselineReference.XorAccuracy(n), 0.97, 1));

    [Fact]
    public void Averaging_makes_the_answer_depend_less_on_the_seed()
    {
        static double Disagreement(Learner learner) => Enumerable.Range(0, 4).Sum(pair =>
        {
            Matrix With(int seed) => learner.Fit(BaselineReference.Training, new FitContext(seed)).PredictAll(BaselineReference.Training.Values);
            return System.Numerics.Tensors.TensorPrimitives.Distance(With(2 * pair).Span, With((2 * pair) + 1).Span);
        });

        Assert.True(Disagreement(new AveragedMlp { Hidden = 3, Repeats = 16, Epochs = 10 }) < Disagreement(new Mlp { Hidden = 3, Epochs = 10 }) / 2);
    }

    [Theory]
    [InlineData("")]
    [InlineData("200x100")]
    [InlineData("200--100")]
    [InlineData("5000")]
    public void Layers_that_are_not_sizes_are_refused(string layers) =>
        Assert.Contains("200-250-200", Assert.Throws<UsageException>(new DeepNetwork { Layers = layers }.Validate).Message, StringComparison.Ordinal);
}
