using Harken.Data;
using Harken.Numerics;
using Harken.Signals;

namespace Harken.Tests.Signals;

public class ResamplingTests
{
    private static readonly Sensor Acc = new(SensorKind.Accelerometer), Gyro = new(SensorKind.Gyroscope);

    [Fact]
    public void Even_samples_at_the_right_rate_come_through_untouched()
    {
        var block = Block(Acc, Times(30, 0, 4), t => Math.Sin(9 * t));

        var run = Assert.Single(Read(30, block).Runs);

        Assert.Equal(block.Values.ToArray(), run.Samples.Transposed().Span.ToArray());
    }

    [Fact]
    public void Irregular_sensors_at_different_rates_are_aligned_with_no_delay()
    {
        var random = new Rng(3);
        var acc = Block(Acc, Times(203, 0, 6).Select(t => t + random.Uniform(0, 0.002)), t => Math.Sin(Math.Tau * t));
        var gyro = Block(Gyro, Times(41, 0.5, 6), t => Math.Sin(Math.Tau * t));

        var run = Assert.Single(Read(50, acc, gyro).Runs);

        Assert.Equal(Clock.Second / 2, run.Start);
        for (int i = 0; i < run.Length - 5; i++)
        {
            Assert.Equal(Math.Sin(Math.Tau * (0.5 + (i / 50.0))), run.Samples[0, i], 0.005);
            Assert.Equal(Math.Sin(Math.Tau * (0.5 + (i / 50.0))), run.Samples[3, i], 0.005);
        }
    }

    [Fact]
    public void Going_down_in_rate_does_not_alias()
    {
        var run = Assert.Single(Read(25, Block(Acc, Times(200, 0, 4), t => Math.Sin(Math.Tau * 23 * t))).Runs);

        Assert.All(run.Samples[0][5..^5].ToArray(), value => Assert.InRange(value, -0.01, 0.01));
    }

    [Fact]
    public void A_gap_of_days_splits_the_recording_and_is_not_filled()
    {
        var recording = Read(50, Block(Acc, Times(50, 0, 2).Concat(Times(50, 400_000, 400_003)), _ => 1));

        Assert.Equal([(0, 100), (400_000 * Clock.Second, 150)], recording.Runs.Select(run => (run.Start, run.Length)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(50)]
    [InlineData(100)]
    public void A_second_of_zeros_is_bridged_or_mirrored_and_counted(int first)
    {
        var samples = new Matrix(3, 125);
        for (int i = 0; i < 125; i++)
            samples[0, i] = i >= first && i < first + 25 ? 0 : 10 + i;

        var recording = Recording.FromSamples("r", new SignalLayout([Acc], 25), samples);

        float[] expected = [.. Enumerable.Range(0, 125).Select(i => 10f + (first == 0 && i < 25 ? 50 - i : first == 100 && i >= 100 ? 198 - i : i))];
        Toy.AssertClose(expected, Assert.Single(recording.Runs).Samples[0], 1e-6);
        Assert.Equal(1, recording.Dropouts);
    }

    [Fact]
    public void A_longer_dropout_is_a_gap()
    {
        var recording = Read(25, Block(Acc, Times(25, 0, 6), t => t is > 1.99 and < 3.19 ? double.NaN : 1));

        Assert.Equal([50, 70], recording.Runs.Select(run => run.Length));
    }

    [Fact]
    public void Frames_are_the_same_however_samples_are_chunked_and_interleaved()
    {
        for (int seed = 0; seed < 60; seed++)
        {
            var random = new Rng(seed);
            SampleBlock[] sensors = [.. new[] { Acc, Gyro }.Select(sensor =>
            {
                double time = random.Uniform(0, 2), step = 1 / random.Uniform(15, 220), lostFrom = random.Uniform(0, 9), lost = random.Uniform(0, 1.6);
                var times = Enumerable.Range(0, (int)(10 / step)).Select(_ => time += random.Next(400) == 0 ? random.Uniform(0.3, 2) : step * random.Uniform(0.5, 1.5));
                return Block(sensor, times, t => t > lostFrom && t < lostFrom + lost ? double.NaN : random.Normal());
            })];
            List<SampleBlock> pieces = [];
            for (int[] done = [0, 0]; done[0] < sensors[0].Count || done[1] < sensors[1].Count;)
            {
                int s = random.Next(2), count = Math.Min(sensors[s].Count - done[s], random.Next(seed % 2 == 0 ? 3 : 300));
                pieces.Add(sensors[s].Slice(done[s], count));
                done[s] += count;
            }

            var whole = Read(50, sensors);
            var chunked = Recording.Read(RecordingSource.FromBlocks("r", sensors) with { ReadBlocks = () => pieces }, whole.Layout);

            Assert.NotEmpty(whole.Runs);
            Assert.Equal(whole.Runs.Select(run => run.Start), chunked.Runs.Select(run => run.Start));
            Assert.Equal(whole.Runs.Select(run => run.Samples.Span.ToArray()), chunked.Runs.Select(run => run.Samples.Span.ToArray()));
        }
    }

    [Fact]
    public void The_true_rate_is_measured_through_rounded_times_and_pauses()
    {
        long[] times = [.. Times(85.7, 0, 30).Concat(Times(85.7, 500, 530)).Select(t => Clock.Nanoseconds(Math.Round(t, 3)))];

        Assert.Equal(85.7, SampleRate.Estimate(times), 0.005);
    }

    [Fact]
    public void Windows_start_at_their_span_and_never_cross_a_span_or_a_gap()
    {
        var recording = Read(10, Block(Acc, Times(10, 0, 10).Concat(Times(10, 20, 25)), t => t)) with
        {
            Annotations = [new(Clock.Nanoseconds(0.3), Clock.Nanoseconds(4.3), "a"), new(7 * Clock.Second, 23 * Clock.Second, "b"), Annotation.Whole("day", "upper")],
        };
        var data = Dataset.FromRecordings("d", [recording]);

        WindowSet sliding = WindowCutter.Cut(data, Windowing.Sliding(2, 0.5)), segments = WindowCutter.Cut(data with { Level = "upper" }, Windowing.Segments);

        Assert.Equal([0.3f, 1.3f, 2.3f, 7, 8, 20, 21], sliding.Windows.Select(window => window[0][0]));
        Assert.Equal([0, 0, 0, 1, 1, 1, 1], sliding.Targets.Labels);
        Assert.Equal([100, 50], segments.Windows.Select(window => window.Length));
    }

    [Fact]
    public void Channels_are_chosen_by_kind_placement_or_both()
    {
        Sensor[] sensors = [.. from place in (string[])["torso", "left_arm"] from kind in (SensorKind[])[SensorKind.Accelerometer, SensorKind.Gyroscope] select new Sensor(kind, place)];
        string Chosen(params string[] names) => string.Join(' ', SensorBinding.Select(sensors, names).AsEnumerable());

        Assert.Equal("torso_acc left_arm_acc", Chosen("acc"));
        Assert.Equal("left_arm_gyro", Chosen("Left Arm", "gyro"));
        Assert.Equal("torso_acc left_arm_gyro", Chosen("torso_acc", "left_arm_gyro"));
        Assert.Contains("'mag'", Assert.Throws<HarkenException>(() => Chosen("mag")).Message, StringComparison.Ordinal);
    }

    private static IEnumerable<double> Times(double rateHz, double from, double to) =>
        Enumerable.Range(0, (int)Math.Round((to - from) * rateHz)).Select(i => from + (i / rateHz));

    private static SampleBlock Block(Sensor sensor, IEnumerable<double> seconds, Func<double, double> x)
    {
        double[] times = [.. seconds];
        return new SampleBlock(sensor, times.Select(Clock.Nanoseconds).ToArray(), times.SelectMany(t => (float[])[(float)x(t), 0, 9.81f]).ToArray());
    }

    private static Recording Read(double rateHz, params SampleBlock[] sensors) =>
        Recording.Read(RecordingSource.FromBlocks("r", sensors), new SignalLayout(sensors.Select(block => block.Sensor), rateHz));
}
