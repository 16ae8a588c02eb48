using System.Globalization;
using Harken.IO.Tests.Tables;
using Harken.Numerics;
using Harken.Signals;
using static Harken.IO.Tests.Tables.Reading;

namespace Harken.IO.Tests.Samples;

public sealed class TimeTests : IDisposable
{
    private const string Columns = "time,acc_x (m/s^2),acc_y (m/s^2),acc_z (m/s^2)";

    private static readonly ReadOptions InBerlin = new() { TimeZone = ReadOptions.ParseTimeZone("Europe/Berlin") };

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(1, true)]
    [InlineData(1_000, true)]
    [InlineData(1_000_000, true)]
    [InlineData(1_000_000_000, true)]
    [InlineData(1, false)]
    [InlineData(1_000, false)]
    [InlineData(1_000_000, false)]
    [InlineData(1_000_000_000, false)]
    public void The_unit_of_a_number_is_told_from_its_size_and_step(long perSecond, bool isUnix)
    {
        // After twenty minutes, microseconds since boot are as large as Unix seconds.
        decimal start = isUnix ? 1_710_410_400.001m : 1200.001m;
        var source = Open(50, i => $"{(start + (i * 0.02m)) * perSecond:0.###}");
        Assert.Equal(isUnix, source.Clock.HasDate);
        Assert.Equal(Enumerable.Range(0, 50).Select(i => (long)((start + (i * 0.02m)) * Clock.Second)), source.Of().Times);
    }

    [Theory]
    [InlineData("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", "Z")]
    [InlineData("yyyy-MM-dd HH:mm:ss.fff '+0530'", "+05:30")]
    [InlineData("yyyy-MM-dd HH:mm:ss:fff", "")]
    [InlineData("yyyy/M/d H:mm:ss.ff", "")]
    [InlineData("dd.MM.yyyy HH:mm:ss.fff", "")]
    [InlineData("M/d/yy h:mm:ss.fff tt", "")]
    [InlineData("dd/MM/yyyy HH:mm:ss.ffffff", "")]
    [InlineData("dd-MMM-yyyy HH:mm:ss.fff", "")]
    [InlineData("ddd MMM d yyyy HH:mm:ss.fff 'GMT-4'", "-04:00")]
    [InlineData("yyyyMMdd'T'HHmmss.fff", "")]
    public void Dates_are_read_in_many_spellings_and_any_culture(string format, string zone)
    {
        var usual = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.GetCultureInfo("ar-SA");
        try
        {
            var source = Dated(new DateTime(2024, 3, 14, 15, 4, 5, 60), 50, format);
            Assert.Equal(("2024-03-14T15:04:05.060" + zone, 50.0), (source.Start(), source.Of().RateHz));
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    [Fact]
    public void Day_and_month_are_settled_by_the_file_or_asked_for()
    {
        const string Format = "dd/MM/yyyy HH:mm:ss.fff";
        var noon = new DateTime(2024, 2, 1, 12, 0, 0);
        Assert.Contains("--dates dmy", Assert.Throws<HarkenException>(() => Dated(noon, 50, Format)).Message);
        Assert.StartsWith("2024-01-02", Dated(noon, 50, Format, new() { DateOrder = DateOrder.MonthFirst }).Start());
        Assert.StartsWith("2024-02-01", Dated(noon.AddHours(12).AddSeconds(-0.5), 50, Format).Start());
    }

    [Fact]
    public void A_date_and_a_time_of_day_may_stand_in_two_columns() =>
        Assert.Equal("2024-03-14T10:00:00.000", _folder.Open(Lines("Date," + Columns, 30, i => $"14.03.2024,10:00:{i / 10.0:00.0},{Wobble(i)}")).Start());

    [Theory]
    [InlineData(1L << 16)]
    [InlineData(1L << 32)]
    public void A_counter_that_wraps_runs_on(long period) =>
        Assert.Equal(Enumerable.Range(0, 100).Select(i => i / 50.0), Open(100, i => $"{(period - 1000 + (20 * i)) % period}", new() { Units = "ms" }).Of().Seconds);

    [Theory]
    [InlineData("ticks")]
    [InlineData("MATLAB")]
    [InlineData("unpadded")]
    [InlineData("hundredths")]
    public void Other_programs_clocks_are_read(string kind)
    {
        var source = Open(100, i => kind switch
        {
            "ticks" => $"{new DateTime(2024, 3, 14, 12, 0, 0).Ticks + (200_000 * i)}",
            "MATLAB" => $"{739_325.5m + (i / 50m / 86_400):0.00000000000000}",
            "unpadded" => $"2024-3-14 12:0:{i / 50}:{i % 50 * 20}",
            _ => (FormattableString)$"2024-03-14 12:00:0{i / 50}:{i % 50 * 2:00}",
        });

        Assert.Equal("2024-03-14T12:00:00.000", source.Start());
        Assert.Equal(Enumerable.Range(0, 100).Select(i => i / 50.0), source.Of().Seconds);
    }

    [Fact]
    public void Numbers_that_can_be_no_times_are_named() =>
        Assert.Contains("too large", _folder.Refusal(Lines(Columns, 50, i => $"{20_240_314_100_000_000 + (20 * i)},{Wobble(i)}")));

    [Fact]
    public void A_sensor_takes_the_time_column_that_names_it()
    {
        var source = _folder.Open(Lines("ax,ay,az,gx,gy,gz,gyro_time,acc_time", 50, i => $"{Wobble(i)},1,2,3,{i / 25.0},{i / 50.0}"));
        Assert.Equal((50, 25), (source.Of().RateHz, source.Of("gyro").RateHz));
    }

    [Fact]
    public void A_sensor_whose_own_times_cannot_be_read_is_reported() =>
        _folder.Open(Lines("ax,ay,az,gx,gy,gz,gyro_time,acc_time", 50, i => $"{Wobble(i)},1,2,3,{i / 25.0},{i / 50.0} s")).Notes.Warns("under 'acc_time' is not a time");

    [Fact]
    public void A_unit_that_gives_no_likely_rate_is_reported() => Open(50, i => $"{i / 50.0}", new() { Units = "ms" }).Notes.Warns("--units time=s");

    [Fact]
    public void A_time_of_day_runs_through_midnight() =>
        Assert.Equal(1.98, Dated(new DateTime(2024, 3, 14, 23, 59, 59), 100, "HH:mm:ss.fff").Of().Seconds[^1]);

    [Fact]
    public void A_time_that_starts_again_leaves_a_gap_and_keeps_every_sample() =>
        Assert.Equal([100, 100], Recording.Read(Open(200, i => $"{i % 100 / 50.0}")).Runs.Select(run => run.Length));

    [Fact]
    public void One_faulty_time_costs_one_row() => Assert.Equal(1.98, Open(100, i => $"{(i == 40 ? 3 : 500 + (i / 50.0))}").Of().Seconds[98]);

    [Theory]
    [InlineData("reversed")]
    [InlineData("shuffled")]
    [InlineData("late")]
    [InlineData("twice")]
    public void Disorder_and_duplicates_give_the_clean_samples(string fault)
    {
        int[] order = fault switch
        {
            "reversed" => [.. Enumerable.Range(0, 120).Reverse()],
            "shuffled" => new Rng(3).Sample(120, 120),
            "late" => [.. Enumerable.Range(0, 120).OrderBy(i => i is >= 30 and < 40 ? i + 50 : i)],
            _ => [.. Enumerable.Range(0, 240).Select(i => i / 2)],
        };
        var (clean, read) = (_folder.Open(Clean()).Of(), _folder.Open(Lines(Header, order.Length, i => $"{order[i] / 50.0:0.00},{Wobble(order[i])}")).Of());
        Assert.Equal(clean.Times, read.Times);
        Assert.Equal(clean.Values, read.Values);
    }

    [Fact]
    public void Samples_stamped_to_the_second_are_spread_evenly()
    {
        var source = Dated(new DateTime(2024, 3, 14, 10, 0, 0, 600), 260, "yyyy-MM-dd HH:mm:ss");
        Assert.Equal(Enumerable.Range(0, 260).Select(i => i / 50.0), source.Of().Seconds);
        Assert.EndsWith("00.600", source.Start());
    }

    [Theory]
    [InlineData("0.000")]
    [InlineData("0.00")]
    public void The_true_rate_survives_rounded_times(string format) =>
        Assert.Equal(85.7, Open(3000, i => $"{(i / 85.7).ToString(format, CultureInfo.InvariantCulture)}").Of().RateHz, 0.03);

    [Fact]
    public void Lost_packets_and_a_gap_of_days_leave_the_rate_alone()
    {
        var source = Open(400, i => $"{((i + (i / 3) + (i / 7)) / 60.0) + (i >= 300 ? 400_000 : 0):0.000000}");
        Assert.Equal((60, 2), (source.Of().RateHz, Recording.Read(source).Runs.Count));
    }

    [Theory]
    [InlineData("2024-03-31T00:59:59Z", true)]
    [InlineData("2024-10-27T00:59:59Z", true)]
    [InlineData("2024-03-31T00:59:59Z", false)]
    [InlineData("2024-10-27T00:59:59Z", false)]
    public void A_zone_places_clocks_that_follow_summer_time_and_clocks_that_do_not(string utc, bool follows)
    {
        var start = DateTimeOffset.Parse(utc, CultureInfo.InvariantCulture);
        var zone = InBerlin.TimeZone!;
        var read = Open(100, i => $"{start.AddMilliseconds(20 * i).ToOffset(zone.GetUtcOffset(start.AddMilliseconds(follows ? 20 * i : 0))):yyyy-MM-dd HH:mm:ss.fff}", InBerlin).Of();
        Assert.Equal(Enumerable.Range(0, 100).Select(i => (start.ToUnixTimeMilliseconds() + (20 * i)) * 1_000_000), read.Times);
    }

    [Fact]
    public void What_cannot_be_known_names_its_option()
    {
        Assert.Contains("--timezone", _folder.Refusal(Lines(Columns, 100, i => $"2024-10-27 02:{(i < 50 ? "59:59" : "00:00")}.{i % 50 * 20:000},{Wobble(i)}")));
        Assert.Contains("--rate", _folder.Refusal(Lines("acc_x,acc_y,acc_z", 50, i => $"{Wobble(i)}")));
        Assert.Contains("--rate", _folder.Refusal(Lines(Columns, 50, i => $"{i},{Wobble(i)}")));
        Assert.Contains("--rate", _folder.Refusal(Lines(Columns, 50, i => $"1.71041E+18,{Wobble(i)}")));
        Assert.Equal(25, Open(50, i => $"{i}", new() { RateHz = 25 }).Of().RateHz);
        Assert.Equal(25, Open(50, _ => $"1.71041E+18", new() { RateHz = 25 }).Of().RateHz);
    }

    [Fact]
    public void A_long_table_is_streamed_in_order_with_its_labels()
    {
        const int Count = 200_000;
        static int Index(int row) => row % 5000 == 100 ? row + 300 : row % 5000 == 400 ? row - 300 : row;
        string path = _folder.Write(
            "long.csv", Lines("time (ms),acc_x (g),acc_y (g),acc_z (g),label", Count, row => $"{20 * Index(row)},{Index(row) % 7},0,1,{Index(row) / 150_000}"));
        var source = RecordingSource.Open(path);
        var read = source.Of();

        Assert.True(read.Times.SequenceEqual(Enumerable.Range(0, Count).Select(i => i * 20_000_000L)));
        Assert.True(Enumerable.Range(0, Count).All(i => Math.Abs(read.Values[3 * i] - (i % 7 * G)) < 1e-4));
        Assert.Equal([new Annotation(0, 3000 * Clock.Second, "0"), new Annotation(3000 * Clock.Second, 4000 * Clock.Second, "1")], source.Annotations);

        // It is not held in memory, so it is gone with its file.
        File.Delete(path);
        Assert.Throws<HarkenException>(() => source.Of());
    }

    private RecordingSource Open(int count, Func<int, FormattableString> time, ReadOptions? options = null) =>
        _folder.Open(Lines(Columns, count, i => $"{time(i).ToString(CultureInfo.InvariantCulture)},{Wobble(i)}"), options);

    private RecordingSource Dated(DateTime start, int count, string format, ReadOptions? options = null) =>
        Open(count, i => $"{start.AddMilliseconds(20 * i).ToString(format, CultureInfo.InvariantCulture)}", options);
}
