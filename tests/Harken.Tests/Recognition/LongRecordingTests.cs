using System.Numerics;
using Harken.Numerics;
using Harken.Recognition;
using Harken.Signals;
using Harken.Simulation;

namespace Harken.Tests.Recognition;

public class LongRecordingTests
{
    private const float G = Sensor.StandardGravity;
    private const long Minute = 60 * Clock.Second;
    private const int RateHz = 10;

    private static readonly Sensor Accelerometer = new(SensorKind.Accelerometer);
    private static readonly Vector3 Gain = new(1.04f, 0.97f, 1.02f), Offset = new Vector3(0.05f, -0.03f, 0.08f) * G;

    private static readonly Lazy<Recognizer> Model = new(() =>
        Recipe.Parse("stats18/standardize/ridge").Fit(new Simulator { RateHz = RateHz, Sensors = [SensorKind.Accelerometer] }.Dataset(people: 2, seconds: 12)));

    [Fact]
    public void Calibration_recovers_a_known_gain_and_offset_despite_outliers()
    {
        var rng = new Rng(1);
        var postures = Enumerable.Range(0, 200).Select(i => (Vector3.Normalize(Noise(rng)) * (i < 4 ? 1.15f : 1) * G * Gain) + Offset + (0.001f * G * Noise(rng)));

        var fit = GravityCalibration.Fit(postures)!;

        Assert.InRange(((fit.Gain * Gain) - Vector3.One).Length(), 0, 0.002);
        Assert.InRange(((fit.Gain * Offset) + fit.Offset).Length(), 0, 0.002 * G);
        Assert.InRange(fit.ErrorBefore, 0.04, 0.07);
    }

    [Fact]
    public void Calibration_is_declined_where_postures_are_one_sided_or_fit_no_sphere()
    {
        var rng = new Rng(2);
        Vector3[] directions = [.. Enumerable.Range(0, 200).Select(_ => Vector3.Normalize(Noise(rng)) * G)];

        Assert.Null(GravityCalibration.Fit(directions.Where(direction => direction.Z > 0).Select(direction => direction * Gain)));
        Assert.Null(GravityCalibration.Fit(directions.Select(direction => direction * (float)rng.Uniform(0.9, 1.1))));
    }

    [Fact]
    public void A_long_recording_is_corrected_to_one_g_and_a_short_one_is_left_alone()
    {
        RecordingSource hour = Source(("sit", 61)), brief = Source(("sit", 50));

        var corrected = Recording.Read(LongRecording.Survey(hour, Model.Value).Source).Runs[0].Samples.Transposed();

        Assert.InRange(Enumerable.Range(0, corrected.Rows).Average(r => Math.Abs((new Vector3(corrected[r]).Length() / G) - 1)), 0, 0.005);
        Assert.Contains("is calibrated", Assert.Single(hour.Notes.Assumptions));
        Assert.Same(brief, LongRecording.Survey(brief, Model.Value).Source);
        Assert.Same(hour, LongRecording.Survey(hour, Model.Value, calibrate: false).Source);
    }

    [Theory]
    [InlineData("sit 20, off 75, sit 10", "20-95")]
    [InlineData("sit 20, off 59, sit 10", "")]
    [InlineData("off 60", "0-60")]
    [InlineData("off 40, gap 5, off 40", "")]
    [InlineData("off 70, sit 30, off 70", "0-170")]
    [InlineData("off 70, sit 120, off 70", "0-70 190-260")]
    public void An_unbroken_hour_at_rest_is_non_wear_and_so_is_a_short_spell_between_two(string plan, string expected)
    {
        var source = Source([.. plan.Split(", ").Select(step => step.Split(' ')).Select(step => (step[0], Convert.ToInt32(step[1], 10)))]);

        Assert.Equal(expected, string.Join(' ', LongRecording.Survey(source, Model.Value).Unworn.Select(span => $"{span.Start / Minute}-{span.End / Minute}")));
    }

    [Fact]
    public void Non_wear_is_one_bout_of_the_timeline()
    {
        var recording = LongRecording.Survey(Source(("sit", 5), ("off", 62), ("sit", 5)), Model.Value);

        var bout = Assert.Single(Bouts.Merge(recording.Predict(Model.Value)), bout => bout.Label == LongRecording.NonWear);

        Assert.Equal(5 * 60, Clock.Seconds(bout.Start), Model.Value.StepSeconds);
        Assert.Equal(67 * 60, Clock.Seconds(bout.End), Model.Value.StepSeconds);
    }

    [Theory]
    [InlineData("Europe/Berlin", 2024, 3, 30, 23)]
    [InlineData("Europe/Berlin", 2024, 10, 26, 25)]
    [InlineData("America/Sao_Paulo", 2018, 11, 3, 23)]
    [InlineData("Asia/Kathmandu", 2024, 2, 28, 24)]
    public void Days_end_at_local_midnight_when_the_clocks_change(string zoneName, int year, int month, int day, int hours)
    {
        Assert.SkipUnless(TimeZoneInfo.TryFindSystemTimeZoneById(zoneName, out var zone), "This system has no time zone database.");
        var evening = new DateTime(year, month, day, 22, 0, 0);
        long start = (TimeZoneInfo.ConvertTimeToUtc(evening, zone) - DateTime.UnixEpoch).Ticks * 100;
        var diary = new Diary(Clock.In(zone), ["still"]);

        diary.Add(new RecognizedActivity(start, start + (30 * 60 * Minute), "still", 1));

        Assert.Equal([120, 60 * hours, 60 * (28 - hours)], diary.Days.Select(totals => Math.Round(totals.WearMinutes, 6)));
        Assert.Equal(FormattableString.Invariant($"{evening.AddDays(1):yyyy-MM-dd}"), diary.Days[1].Name);
        Assert.Equal(hours == 23 ? 60 : 0, diary.ByMinute(1).Count((short)-1));
    }

    [Fact]
    public void Without_dates_days_count_from_the_start_and_gaps_count_for_nothing()
    {
        var diary = new Diary(Clock.Elapsed, ["sit", "walk"]);

        foreach (var (start, end, label) in new[] { (7.0, 17.25, "sit"), (17.25, 20, "walk"), (30, 31, "sit"), (31, 131, "non-wear"), (3000, 3002, "unknown") })
            diary.Add(new RecognizedActivity((long)(start * Minute), (long)(end * Minute), label, 1));

        Assert.Equal(["1", "3"], diary.Days.Select(day => day.Name));
        Assert.Equal([11.25, 2.75, 0, 100], diary.Days[0].Minutes);
        Assert.Equal([2, 1, 0, 1], diary.Days[0].Bouts);
        Assert.Equal((14, 114), (diary.Days[0].WearMinutes, diary.Days[0].RecordedMinutes));
        Assert.Equal([0, 1, 1, 1, -1], diary.ByMinute(0)[9..14].ToArray());
    }

    private static Vector3 Noise(Rng rng) => new Vector3((float)rng.Uniform(-1, 1), (float)rng.Uniform(-1, 1), (float)rng.Uniform(-1, 1)) * MathF.Sqrt(3);

    /// <summary>A miscalibrated sensor with 4 mg of noise. A sitting person shifts every minute; off the body it lies flat.</summary>
    private static RecordingSource Source(params (string State, int Minutes)[] plan) => new("test", [new SensorTrack(Accelerometer, RateHz)], () =>
    {
        var rng = new Rng(3);
        return plan.SelectMany(step => Enumerable.Repeat(step.State, step.Minutes)).Index().Where(minute => minute.Item != "gap").Select(minute =>
        {
            var down = minute.Item == "off" ? Vector3.UnitZ : Vector3.Normalize(Noise(rng));
            var samples = Enumerable.Range(0, 60 * RateHz).Select(_ => ((down + (0.004f * Noise(rng))) * G * Gain) + Offset);
            long[] times = [.. Enumerable.Range(0, 60 * RateHz).Select(i => (minute.Index * Minute) + (i * Clock.Second / RateHz))];
            return new SampleBlock(Accelerometer, times, samples.SelectMany(sample => new[] { sample.X, sample.Y, sample.Z }).ToArray());
        });
    });
}
