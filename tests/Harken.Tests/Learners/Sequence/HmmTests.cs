using Harken.Data;
using Harken.Learners;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Tests.Learners;

public class HmmTests
{
    private static readonly double[] Start = [0.8, 0.2];
    private static readonly double[] Sticky = [0.9, 0.1, 0.3, 0.7];
    private static readonly double[] Alternating = [0.3, 0.7, 0.9, 0.1];

    [Theory]
    [InlineData("Tied")]
    [InlineData("Diagonal")]
    [InlineData("Full")]
    public void The_likelihood_is_the_sum_over_all_paths(string form)
    {
        var (model, steps) = (Known(form, Sticky), Toy.Normal(7, 2, seed: 3));
        double sum = 0;
        for (int path = 0; path < 1 << steps.Rows; path++)
        {
            double product = Start[path & 1];
            for (int t = 0; t < steps.Rows; t++)
            {
                int state = (path >> t) & 1;
                var (xx, xy, yy) = Covariance(model, state);
                double x = steps[t, 0] - model.Means[state, 0], y = steps[t, 1] - model.Means[state, 1], determinant = (xx * yy) - (xy * xy);
                product *= Math.Exp(-((yy * x * x) - (2 * xy * x * y) + (xx * y * y)) / (2 * determinant)) / (Math.Tau * Math.Sqrt(determinant));
                product *= t == 0 ? 1 : Sticky[(2 * ((path >> (t - 1)) & 1)) + state];
            }

            sum += product;
        }

        Assert.Equal(Math.Log(sum), model.LogLikelihood(steps), 1e-4);
    }

    [Theory]
    [InlineData("Tied")]
    [InlineData("Diagonal")]
    [InlineData("Full")]
    public void Baum_Welch_recovers_the_model_that_made_the_data(string form)
    {
        var (truth, random) = (Known(form, Sticky), new Rng(5));
        var data = new Sequences(Matrix.FromRows([.. Enumerable.Range(0, 500).SelectMany(_ => Draw(truth, 20, random))]), [.. Enumerable.Repeat(20, 500)]);
        var options = new Hmm { States = 2, Covariance = Enum.Parse<CovarianceForm>(form), Tolerance = 1e-6 };

        var fitted = new BaumWelch(options, data, [1e-4f, 1e-4f]).Fit(random);

        int first = fitted.Means[0, 0] < fitted.Means[1, 0] ? 0 : 1;
        for (int s = 0; s < 2; s++)
        {
            int twin = s ^ first;
            Toy.AssertClose(truth.Means[s], fitted.Means[twin], 0.05);
            Toy.AssertClose(truth.Covariances[s % truth.Covariances.Length], fitted.Covariances[twin % fitted.Covariances.Length], 0.06);
            Assert.Equal(Start[s], fitted.Start[twin], 0.06);
            Assert.Equal(Sticky[3 * s], fitted.Transitions[3 * twin], 0.03);
        }
    }

    [Fact]
    public void A_long_sequence_far_from_every_state_does_not_underflow()
    {
        var model = new GaussianHmm(Start, Sticky, new Matrix(2, 1), [new Matrix([1], 1, 1)]);
        var steps = new Matrix([.. Enumerable.Repeat(1000f, 20_000)], 20_000, 1);

        Assert.Equal(20_000 * (-500_000 - (Math.Log(Math.Tau) / 2)), model.LogLikelihood(steps), 1.0);
    }

    [Fact]
    public void Classes_that_differ_in_the_order_of_their_steps_are_told_apart()
    {
        var classifier = new Hmm { States = 2 }.Fit(Table(0), new FitContext());

        Assert.InRange(Toy.Accuracy(classifier, Table(1)), 0.95, 1);
    }

    private static FeatureTable Table(int seed)
    {
        var (random, values) = (new Rng(seed), new Matrix(80, 1 + (2 * 40)));
        for (int r = 0; r < values.Rows; r++)
        {
            values[r, 0] = 20 + random.Next(21);
            Draw(Known("Tied", r % 2 == 0 ? Sticky : Alternating), (int)values[r, 0], random).SelectMany(step => step).ToArray().CopyTo(values[r][1..]);
        }

        var table = Toy.Table(values, [.. Enumerable.Range(0, 80).Select(r => r % 2)]);
        return table with { Schema = table.Schema with { StepWidth = 2 } };
    }

    private static GaussianHmm Known(string form, double[] transitions) => new(Start, transitions, new Matrix([-1, 0, 2, 1], 2, 2), form switch
    {
        "Tied" => [new Matrix([1, 0.4f, 0.4f, 0.5f], 2, 2)],
        "Diagonal" => [new Matrix([1, 0.5f], 1, 2), new Matrix([0.4f, 2], 1, 2)],
        _ => [new Matrix([1, 0.4f, 0.4f, 0.5f], 2, 2), new Matrix([0.6f, -0.3f, -0.3f, 1], 2, 2)],
    });

    private static (double XX, double XY, double YY) Covariance(GaussianHmm model, int state)
    {
        var c = model.Covariances[state % model.Covariances.Length];
        return c.Rows == 1 ? (c[0, 0], 0, c[0, 1]) : (c[0, 0], c[0, 1], c[1, 1]);
    }

    private static IEnumerable<float[]> Draw(GaussianHmm model, int length, Rng random)
    {
        for (int t = 0, state = 0; t < length; t++)
        {
            state = random.NextDouble() < (t == 0 ? model.Start[0] : model.Transitions[2 * state]) ? 0 : 1;
            var (xx, xy, yy) = Covariance(model, state);
            double x = Math.Sqrt(xx) * random.Normal(), y = (xy / xx * x) + (Math.Sqrt(yy - (xy * xy / xx)) * random.Normal());
            yield return [(float)x + model.Means[state, 0], (float)y + model.Means[state, 1]];
        }
    }
}
