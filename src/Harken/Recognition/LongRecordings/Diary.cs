using System.Globalization;
using Harken.Numerics;
using Harken.Signals;

namespace Harken.Recognition;

/// <summary>What was done in one day. The lists follow <see cref="Diary.Labels"/>, whose last is non-wear.</summary>
/// <param name="Name">The local date as yyyy-MM-dd or, on a clock with no dates, the number of the day from 1.</param>
/// <param name="Minutes">The time under each label.</param>
/// <param name="Bouts">The bouts of each label; one that crosses midnight counts in both days.</param>
internal sealed record DayTotals(string Name, double[] Minutes, int[] Bouts)
{
    public double RecordedMinutes => Minutes.Sum();

    public double WearMinutes => Minutes[..^1].Sum();
}

/// <summary>Adds bouts up by local day. A day on which the clocks change has 23 or 25 hours.</summary>
internal sealed class Diary
{
    public const int MinutesInDay = 1440;

    private const long Minute = 60 * Clock.Second, Day = MinutesInDay * Minute;

    private readonly Clock _clock;
    private readonly Dictionary<string, int> _numbers;
    private readonly List<(DayTotals Totals, short[] ByMinute)> _days = [];
    private readonly Matrix _shares;
    private long? _origin;
    private long _dayEnd = long.MinValue;

    /// <param name="clock">The recording's clock.</param>
    /// <param name="labels">The model's labels.</param>
    public Diary(Clock clock, IEnumerable<string> labels)
    {
        (_clock, Labels) = (clock, LabelsFor(labels));
        _numbers = Labels.Index().ToDictionary(label => label.Item, label => label.Index);
        _shares = new Matrix(MinutesInDay, Labels.Count);
    }

    public IReadOnlyList<string> Labels { get; }

    public bool HasDays => _days.Count > 0;

    /// <summary>The days that hold any bout.</summary>
    public IReadOnlyList<DayTotals> Days => _days.ConvertAll(day => day.Totals);

    public static string[] LabelsFor(IEnumerable<string> labels) =>
        [.. labels.Except([RecognizedActivity.Unknown, LongRecording.NonWear]), RecognizedActivity.Unknown, LongRecording.NonWear];

    /// <summary>Takes the bouts of one level in order of time.</summary>
    public void Add(RecognizedActivity bout)
    {
        int label = _numbers[bout.Label];
        _origin ??= _clock.HasDate ? 0 : bout.Start;
        for (long start = bout.Start, end; start < bout.End; start = end)
        {
            if (start >= _dayEnd)
                BeginDay(start);
            end = Math.Min(bout.End, _dayEnd);
            var (totals, byMinute) = _days[^1];
            totals.Minutes[label] += (double)(end - start) / Minute;
            totals.Bouts[label]++;
            for (long from = start, to; from < end; from = to)
            {
                var wall = Wall(from);
                int minute = (int)wall.TimeOfDay.TotalMinutes;
                to = Math.Min(end, from + Minute - (wall.Ticks % TimeSpan.TicksPerMinute * 100));
                _shares[minute, label] += to - from;
                byMinute[minute] = (short)Statistics.ArgMax(_shares[minute]);
            }
        }
    }

    /// <summary>For each minute on a day's wall clock, the label that fills most of it, or -1.</summary>
    public ReadOnlySpan<short> ByMinute(int day) => _days[day].ByMinute;

    private DateTime Wall(long time) => _clock.ToDateTime(time - _origin!.Value).DateTime;

    private void BeginDay(long time)
    {
        var date = Wall(time).Date;
        string name = _clock.HasDate
            ? date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
            : ((date - DateTime.UnixEpoch).Days + 1).ToString(CultureInfo.InvariantCulture);
        _days.Add((new DayTotals(name, new double[Labels.Count], new int[Labels.Count]), [.. Enumerable.Repeat((short)-1, MinutesInDay)]));
        _shares.Clear();

        // Searching for the change of date needs no rules for zones in which midnight is skipped or comes twice.
        long before = time;
        for (_dayEnd = time + (3 * Day); _dayEnd - before > 1;)
        {
            long middle = before + ((_dayEnd - before) / 2);
            (before, _dayEnd) = Wall(middle).Date > date ? (before, middle) : (middle, _dayEnd);
        }
    }
}
