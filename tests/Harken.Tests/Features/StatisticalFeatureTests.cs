using System.Numerics;
using Harken.Features;
using Harken.Numerics;
using Harken.Signals;
using Harken.Stages;
using Harken.Tests.Numerics;

namespace Harken.Tests.Features;

public class StatisticalFeatureTests
{
    private static readonly SignalLayout Phone = new([new Sensor(SensorKind.Accelerometer), new Sensor(SensorKind.Gyroscope)], 50);
    private static readonly SignalLayout Single = new([new Sensor(SensorKind.Other, axes: ["v"])], 25);

    [Fact]
    public void Stats18_and_the_extended_statistics_agree_with_NumPy()
    {
        foreach (var series in Repository.Reference("core").GetProperty("series").EnumerateArray())
        {
            var window = new Window(Matrix.FromRows([series.Floats("samples")]));
            float[] expected = series.Floats("statistics");

            Toy.AssertClose(expected.AsSpan(0, 18), new Stats18().Create(Single).ExtractAll([window])[0], 1e-4);
            Toy.AssertClose(expected, new Rich().Create(Single).ExtractAll([window])[0], 1e-4);
        }
    }

    [Fact]
    public void A_constant_window_gives_zero_wherever_a_ratio_is_undefined()
    {
        var features = new Stats18().Create(Single).ExtractAll([new Window(Matrix.FromRows([[.. Enumerable.Repeat(9.81f, 125)]]))]);

        Assert.Equal([9.81f, 0, 9.81f, 9.81f, 9.81f, 9.81f, 0, 0, 0, 9.81f, 9.81f, 0, 0, 0, 0, 0, 0, 0], features[0].ToArray());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(33)]
    [InlineData(131)]
    public void Every_vector_width_agrees_with_the_scalar_twin(int length)
    {
        Matrix series = Toy.Normal(19, length), scalar = new(19, 45), portable = new(19, 45), wide = new(19, 45);

        SeriesStatistics.Compute<Scalar>(series, 50, scalar);
        SeriesStatistics.Compute<SimdPortable>(series, 50, portable);
        SeriesStatistics.Compute<Simd512>(series, 50, wide);

        // With two samples there is one difference, whose spectrum is nothing but rounding.
        int columns = length == 2 ? 30 : 45;
        Toy.AssertClose(scalar.SliceColumns(0, columns), portable.SliceColumns(0, columns), 1e-3);
        Toy.AssertClose(scalar.SliceColumns(0, columns), wide.SliceColumns(0, columns), 1e-3);
    }

    [Fact]
    public void Features_along_and_across_gravity_do_not_change_when_the_phone_is_turned()
    {
        Matrix upright = Toy.Normal(6, 150), turned = new(6, 150);
        var turn = Quaternion.CreateFromYawPitchRoll(0.7f, -1.9f, 0.4f);
        for (int i = 0; i < 150; i++)
        {
            upright[2, i] += 9.81f;
            foreach (int x in (int[])[0, 3])
            {
                var v = Vector3.Transform(new Vector3(upright[x, i], upright[x + 1, i], upright[x + 2, i]), turn);
                (turned[x, i], turned[x + 1, i], turned[x + 2, i]) = (v.X, v.Y, v.Z);
            }
        }

        foreach (var extractor in new StatelessFeatureSet[] { new Rich(), new Coupling() }.Select(set => set.Create(Phone)))
        {
            int[] free = [.. extractor.Schema.Names.Index().Where(n => n.Item.Split('.')[0].Split('_')[1].Length > 1).Select(n => n.Index)];
            var features = extractor.ExtractAll([new Window(upright), new Window(turned)]).TakeColumns(free);
            Assert.True(free.Length >= 159);
            Toy.AssertClose(features[0], features[1], 2e-3);
        }
    }

    [Fact]
    public void Coupling_finds_which_series_leads()
    {
        float[] noise = Toy.Normal(1, 404)[0].ToArray();
        var extractor = new Coupling().Create(new SignalLayout([new Sensor(SensorKind.Other, axes: ["early", "late"])], 50));

        var features = extractor.ExtractAll([new Window(Matrix.FromRows([noise[4..], noise[..^4]]))]);

        Assert.Equal("early.leads_late_by_80ms", extractor.Schema.Names[Statistics.ArgMax(features[0])]);
        Assert.InRange(features[0].ToArray().Max(), 0.95, 1);
    }

    [Theory]
    [InlineData(1, true, 37)]
    [InlineData(3, false, 37)]
    [InlineData(7, false, 37)]
    [InlineData(2, true, 64)]
    public void MiniRocket_counts_the_outputs_of_its_kernel_above_each_bias(int dilation, bool padded, int length)
    {
        var samples = Toy.Normal(6, length);
        float[] scales = [1, 2, 1, 1, 0.5f, 1], biases = [-3, 0, 4], twin = new float[3];
        var extractor = new MiniRocketExtractor([.. Series.OfChannels(Phone)], scales, [new Convolution(40, dilation, padded, [1, 4], biases)]);
        double Output(int t) => Enumerable.Range(0, 9).Select(tap => (Weight: Convolution.Weights[40][tap], At: t + ((tap - 4) * dilation)))
            .Sum(tap => tap.At < 0 || tap.At >= length ? 0 : tap.Weight * ((2 * samples[1, tap.At]) + (0.5 * samples[4, tap.At])));
        int skip = padded || length <= 8 * dilation ? 0 : 4 * dilation;
        float[] expected = [.. biases.Select(bias => (float)Enumerable.Range(skip, length - (2 * skip)).Average(t => Output(t) > bias ? 1 : 0))];

        extractor.Extract<Scalar>(new Window(samples), twin);

        Toy.AssertClose(expected, twin, 1e-6);
        Toy.AssertClose(expected, extractor.ExtractAll([new Window(samples)])[0], 1e-6);
        Assert.Equal(84, Convolution.Weights.DistinctBy(weights => string.Join(' ', weights)).Count());
        Assert.All(Convolution.Weights, weights => Assert.Equal([-1, -1, -1, -1, -1, -1, 2, 2, 2], weights.Order()));
    }

    [Fact]
    public void Butterworth_filters_agree_with_SciPy()
    {
        var reference = Repository.Reference("core");
        foreach (var filter in reference.GetProperty("filters").EnumerateArray())
        {
            bool low = filter.GetProperty("kind").GetString() == "lowpass";
            var processor = new FilterStage { Order = filter.GetProperty("order").GetInt32(), Below = low ? 3 : 0, Above = low ? 0 : 3 }.Open(Single);
            float[] values = reference.Floats("noise");

            processor.BeginRun();
            for (int i = 0; i < values.Length; i++)
                processor.Process([values[i]], values.AsSpan(i, 1));

            Toy.AssertClose(filter.Floats("output"), values, 1e-5);
        }
    }
}
