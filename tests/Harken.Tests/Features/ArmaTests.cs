using System.Text.Json;
using Harken.Features;
using Harken.Numerics;
using Harken.Signals;

namespace Harken.Tests.Features;

public class ArmaTests
{
    private static readonly JsonElement Reference = Repository.Reference("arma");
    private static readonly SignalLayout Phone = new([new Sensor(SensorKind.Accelerometer)], 50);
    private static readonly Arma Fixed = new() { Identify = false };

    [Fact]
    public void One_sensor_gives_the_papers_66_features() => Assert.Equal(66, new Arma().Create(Phone).Schema.Names.Distinct().Count());

    [Fact]
    public void Statistics_and_correlograms_are_those_of_statsmodels()
    {
        var found = Features(Fixed with { Lags = 12 }, Reference.Floats("x"), Reference.Floats("y"));

        Toy.AssertClose(Reference.Floats("statistics"), [found["mean"], found["rms"], found["variance"], found["std"], found["acc_y_correlation"]], 1e-5);
        Toy.AssertClose(Reference.Floats("acf"), Terms(found, "acf"), 1e-5);
        Toy.AssertClose(Reference.Floats("pacf"), Terms(found, "pacf"), 1e-5);
    }

    [Fact]
    public void Coefficients_are_those_of_statsmodels()
    {
        float[] x = Reference.Floats("x");
        var mixed = Features(Fixed with { Ma = 0, Q = 1 }, x);

        Toy.AssertClose(Reference.Floats("burg"), Terms(Features(Fixed, x), "ar"), 1e-5);
        Toy.AssertClose(Reference.Floats("yuleWalker"), Terms(Features(Fixed with { Estimator = ArEstimator.YuleWalker }, x), "ar"), 1e-5);
        Toy.AssertClose(Reference.Floats("ma3"), Terms(Features(Fixed, x), "ma"), 1e-5);
        Toy.AssertClose(Reference.Floats("arma21"), [.. Terms(mixed, "arma_ar"), .. Terms(mixed, "arma_ma")], 1e-5);

        // Exact maximum likelihood is another estimator, which agrees within its standard error.
        Toy.AssertClose(Reference.Floats("likelihood21"), [.. Terms(mixed, "arma_ar"), .. Terms(mixed, "arma_ma")], 0.07);
    }

    [Fact]
    public void The_likelihood_ratio_test_is_that_of_statsmodels()
    {
        float[] ratio = Reference.Floats("ratio"), critical = Reference.Floats("critical");
        int Terms(double one, double two) => new LikelihoodRatio(0.05, 2).Terms([1, Math.Exp(-one / 100), Math.Exp(-two / 100)], 100);

        Assert.Equal(ratio[3], LikelihoodRatio.Statistic((int)ratio[0], ratio[1], ratio[2]), 1e-3);
        Assert.Equal([0, 1, 0, 2], [Terms(critical[0] - 0.01, 4), Terms(critical[0] + 0.01, 4), Terms(0, critical[1] - 0.01), Terms(0, critical[1] + 0.01)]);
    }

    [Theory]
    [InlineData(new[] { 0.9f, -0.4f }, new float[0])]
    [InlineData(new float[0], new[] { 0.7f, 0.4f })]
    [InlineData(new[] { 0.7f }, new[] { 0.5f })]
    [InlineData(new[] { 1.2f, -0.6f }, new[] { 0.5f })]
    [InlineData(new float[0], new float[0])]
    public void The_orders_and_coefficients_of_a_simulated_process_are_recovered(float[] ar, float[] ma)
    {
        var found = Features(new Arma { Significance = 0.001 }, Simulate(ar, ma, 20_000));

        AssertRecovered(ar, Terms(found, "arma_ar"));
        AssertRecovered(ma, Terms(found, "arma_ma"));
        if (ma.Length == 0)
        {
            AssertRecovered(ar, Terms(found, "ar"));
            Assert.Equal(ar.Length, found["pacf_cutoff"]);
        }

        if (ar.Length == 0)
        {
            AssertRecovered(ma, Terms(found, "ma"));
            Assert.Equal(ma.Length, found["acf_cutoff"]);
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Constant_short_and_near_unit_root_windows_give_finite_and_moderate_values(bool identify)
    {
        float[] walk = Simulate([0.99999f], [], 300), twiceSummed = Simulate([2, -1], [], 300);
        Func<int, float>[] signals =
            [_ => 9.81f, t => t, t => t % 2, t => t == 3 ? 1 : 0, t => MathF.Sin(0.3f * t), t => walk[t], t => twiceSummed[t], t => 3e38f * (t % 3 - 1), t => 1e-42f * t];
        foreach (var signal in signals)
        {
            foreach (int length in Enumerable.Range(1, 30).Concat([100, 300]))
            {
                var found = Features(new Arma { Identify = identify, Lags = 5 }, [.. Enumerable.Range(0, length).Select(signal)]);
                Assert.All(found.Values, value => Assert.True(float.IsFinite(value)));
                Assert.All(Terms(found, "ar"), value => Assert.InRange(value, -70, 70));
            }
        }

        Assert.All(Features(new Arma(), [.. Enumerable.Repeat(9.81f, 100)]).Where(f => f.Key is not ("mean" or "rms")), f => Assert.Equal(0, f.Value));
    }

    [Fact]
    public void A_restricted_extractor_gives_a_wanted_column_from_its_own_channels_alone()
    {
        var (whole, samples) = (new Arma { Lags = 2 }.Create(Phone), Matrix.FromRows([.. Simulate([0.8f], [0.5f], 300).Chunk(100)]));
        var expected = whole.ExtractAll([new Window(samples)]);
        for (int column = 0; column < whole.Schema.Count; column++)
        {
            var masked = samples.Clone();
            foreach (int channel in Enumerable.Range(0, 3).Except(whole.ChannelsOf(column)!))
                masked[channel].Fill(float.NaN);
            var found = whole.Restrict([.. whole.Schema.Names.Select((_, c) => c == column)]).ExtractAll([new Window(masked)]);

            Assert.Equal(expected[0, column], found[0, column]);
            Assert.All(found.Span.ToArray(), value => Assert.True(float.IsFinite(value)));
            Assert.InRange(found.Span.ToArray().Count(value => value != 0), 0, 12);
        }
    }

    private static void AssertRecovered(float[] truth, float[] found)
    {
        Toy.AssertClose(truth, found.AsSpan(0, truth.Length), 0.025);
        Assert.All(found[truth.Length..], term => Assert.Equal(0, term));
    }

    private static float[] Simulate(float[] ar, float[] ma, int length)
    {
        float[] shocks = Toy.Normal(1, length).Span.ToArray(), x = [.. shocks];
        for (int t = 2; t < length; t++)
            x[t] += ar.Select((phi, j) => phi * x[t - 1 - j]).Sum() + ma.Select((theta, j) => theta * shocks[t - 1 - j]).Sum();
        return x;
    }

    /// <summary>The features of the first axis, without its name.</summary>
    private static Dictionary<string, float> Features(Arma options, float[] x, float[]? y = null)
    {
        var extractor = options.Create(Phone);
        float[] row = extractor.ExtractAll([new Window(Matrix.FromRows([x, y ?? x, x]))]).Span.ToArray();
        return extractor.Schema.Names.Zip(row).Where(f => f.First.StartsWith("acc_x_", StringComparison.Ordinal)).ToDictionary(f => f.First[6..], f => f.Second);
    }

    private static float[] Terms(Dictionary<string, float> found, string name) =>
        [.. Enumerable.Range(1, 20).Select(i => $"{name}{i}").TakeWhile(found.ContainsKey).Select(key => found[key])];
}
