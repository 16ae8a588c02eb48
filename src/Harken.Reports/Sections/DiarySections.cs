using Harken.Recognition;

namespace Harken.Reports.Sections;

/// <summary>The parts of a report on days of recording.</summary>
internal static class DiarySections
{
    /// <summary>The usual least wear for a day to count in studies of physical activity.</summary>
    private const double ValidDayHours = 10;

    public static IEnumerable<Block> All(Diary diary)
    {
        var days = diary.Days;
        double worn = days.Sum(day => day.WearMinutes), recorded = days.Sum(day => day.RecordedMinutes);
        int[] seen = Seen(diary.Labels, days);
        return
        [
            new Headlines(
                new Headline("Recorded", Cell.Duration(60 * recorded), $"on {Cell.Count(days.Count, "day")}"),
                new Headline("Worn", Cell.Duration(60 * worn), $"{Cell.Percent(worn / recorded, 0)} of that"),
                new Headline("Full days", days.Count(IsValid), $"worn for {ValidDayHours} hours or more")) { PageOnly = true },
            DayByDay(diary),
            new Table("Minutes per day", ["Day", "Worn", "Not worn", .. seen.Select(l => diary.Labels[l])], days.Select(Cell[] (day) =>
                [day.Name, Cell.Number(day.WearMinutes, 0), Cell.Number(day.Minutes[^1], 0), .. seen.Select(l => Cell.Number(day.Minutes[l], 0))])),
            new Table("Bouts per day", ["Day", .. seen.Select(l => diary.Labels[l])],
                days.Select(Cell[] (day) => [day.Name, .. seen.Select(l => (Cell)day.Bouts[l])]))
            {
                Caption = "A bout is unbroken time under one label. One that crosses midnight counts in both days.",
                PageOnly = true,
            },
        ];
    }

    /// <summary>A row for each recording, with its total minutes.</summary>
    public static Table Cohort(IReadOnlyList<string> labels, IReadOnlyList<(string Name, IReadOnlyList<DayTotals> Days)> recordings)
    {
        int[] seen = Seen(labels, [.. recordings.SelectMany(recording => recording.Days)]);
        string[] columns = ["Recording", "Days", "Full days", "Worn", "Not worn", .. seen.Select(l => labels[l])];
        return new Table("Minutes per recording", columns, recordings.Select(Cell[] (recording) =>
        [
            recording.Name, recording.Days.Count, recording.Days.Count(IsValid), Cell.Number(recording.Days.Sum(day => day.WearMinutes), 1),
            .. seen.Prepend(labels.Count - 1).Select(l => Cell.Number(recording.Days.Sum(day => day.Minutes[l]), 1)),
        ]))
        { Caption = $"A full day has {ValidDayHours} hours of wear or more." };
    }

    private static bool IsValid(DayTotals day) => day.WearMinutes >= 60 * ValidDayHours;

    private static int[] Seen(IReadOnlyList<string> labels, IReadOnlyList<DayTotals> days) =>
        [.. Enumerable.Range(0, labels.Count - 1).Where(label => days.Any(day => day.Bouts[label] > 0))];

    private static TimelineChart DayByDay(Diary diary) =>
        new("Day by day", 0, 60 * Diary.MinutesInDay, [.. diary.Days.Select((day, index) => new Lane(day.Name, Spans(diary.ByMinute(index), diary.Labels)))])
        {
            TimeOfDay = true,
            Labels = diary.Labels,
            Caption = "Each minute has the label that fills most of it. Where there is no colour, nothing was recorded.",
        };

    private static List<(double Start, double End, string Label)> Spans(ReadOnlySpan<short> minutes, IReadOnlyList<string> labels)
    {
        List<(double, double, string)> spans = [];
        for (int first = 0, end; first < minutes.Length; first = end)
        {
            end = minutes[first..].IndexOfAnyExcept(minutes[first]) is >= 0 and int length ? first + length : minutes.Length;
            if (minutes[first] >= 0)
                spans.Add((60 * first, 60 * end, labels[minutes[first]]));
        }

        return spans;
    }
}
