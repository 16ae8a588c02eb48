using Harken.Data;
using Harken.Features;
using Harken.Numerics;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Tests.Features;

public class CodebookTests
{
    private static readonly SignalLayout Layout = new([new Sensor(SensorKind.Other, "a", ["v"]), new Sensor(SensorKind.Other, "b", ["v"])], 10);

    // The second sensor is in a unit a thousand times smaller, and is high half of the time.
    private static readonly Window Steps = new(new Matrix([0, 0, 0, 5, 0, 0, 5000, 5000], 2, 4));

    [Fact]
    public void Hard_histograms_count_each_sensors_own_codewords()
    {
        float[] features = Histograms(new Codebook { Words = 8, Seconds = 0.1, Assignment = WordAssignment.Hard, Root = false, Parts = 1 }, Steps, Steps);

        Assert.Equal([0.25f, 0.75f], features[..2].Order());
        Assert.Equal([0.5f, 0.5f], features[2..]);
    }

    [Fact]
    public void Roots_of_soft_shares_have_length_one_even_for_a_window_shorter_than_a_subsequence()
    {
        var (training, brief) = (new Window(Toy.Normal(2, 500)), new Window(Toy.Normal(2, 2, seed: 1)));

        float[] features = Histograms(new Codebook { Words = 16, Seconds = 0.5 }, training, brief);

        Assert.All(features.Chunk(3 * 16), histogram =>
        {
            Assert.Equal(1, histogram.Sum(root => root * root), 1e-5);
            Assert.InRange(histogram.Count(root => root > 0.1), 2, 16);
        });
    }

    [Fact]
    public void Parts_tell_a_rise_from_a_fall_and_add_up_to_the_whole_histogram()
    {
        var codebook = new Codebook { Words = 2, Seconds = 0.1, Assignment = WordAssignment.Hard, Root = false, Parts = 2 };

        float[] features = Histograms(codebook, Steps, Steps)[4..];

        Assert.Equal([0.125f, 0.375f], features[..2].Order());
        Assert.Equal([0.5f, 0.5f], [features[0] + features[2], features[1] + features[3]]);
    }

    [Fact]
    public void Full_centring_ignores_an_offset()
    {
        var (window, codebook) = (new Window(Toy.Normal(2, 200)), new Codebook { Words = 8, Centring = 1 });
        var raised = new Window(new Matrix([.. window.Samples.Span.ToArray().Select(value => value + 3)], 2, 200));

        Toy.AssertClose(Histograms(codebook, window, window), Histograms(codebook, window, raised), 1e-4);
    }

    [Fact]
    public void Soft_shares_approach_hard_ones_as_the_smoothing_vanishes()
    {
        var (window, codebook) = (new Window(Toy.Normal(2, 500)), new Codebook { Words = 16, Seconds = 0.5, Smoothing = 1e-3, Root = false });

        Toy.AssertClose(Histograms(codebook with { Assignment = WordAssignment.Hard }, window, window), Histograms(codebook, window, window), 2e-3);
    }

    [Fact]
    public void Compression_leaves_more_codewords_for_small_movements()
    {
        var samples = Toy.Normal(2, 2000);
        foreach (ref float value in samples[0][1000..])
            value *= 30;
        var (training, gentle) = (new Window(samples), new Window(samples.SliceColumns(0, 1000)));
        int WordsUsed(double compression) =>
            Histograms(new Codebook { Words = 32, Parts = 1, Assignment = WordAssignment.Hard, Compression = compression }, training, gentle)[..32].Count(root => root > 0);

        Assert.InRange(WordsUsed(0), 1, 3);
        Assert.InRange(WordsUsed(1), 10, 32);
    }

    [Theory]
    [InlineData("sensor", "acc")]
    [InlineData("axis", "acc_x acc_y acc_z")]
    [InlineData("both", "acc acc_x acc_y acc_z")]
    public void There_is_a_codebook_for_each_sensor_or_axis_or_both(string scope, string books)
    {
        var windows = new WindowSet(new SignalLayout([new Sensor(SensorKind.Accelerometer)], 10), [new Window(Toy.Normal(3, 50))], Targets.FromNames(["x"]));

        var extractor = new Codebook { Words = 1, Parts = 1, Books = Enum.Parse<BookScope>(scope, ignoreCase: true) }.Fit(windows, new FitContext());

        Assert.Equal(books.Split(' ').Select(name => $"{name}.word1"), extractor.Schema.Names);
    }

    private static float[] Histograms(Codebook codebook, Window training, Window test) =>
        codebook.Fit(new WindowSet(Layout, [training], Targets.FromNames(["x"])), new FitContext()).ExtractAll([test])[0].ToArray();
}
