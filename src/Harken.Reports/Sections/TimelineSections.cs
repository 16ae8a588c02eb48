using System.Globalization;
using Harken.Recognition;
using Harken.Signals;

namespace Harken.Reports.Sections;

/// <summary>The parts of a report on what was recognised in a recording.</summary>
/// <param name="recording">The recording; its own labels, if any, are drawn as a lane to compare with.</param>
/// <param name="model">The model.</param>
/// <param name="bouts">At least one, of every level.</param>
internal sealed class TimelineSections(RecordingSource recording, Recognizer model, IReadOnlyList<RecognizedActivity> bouts)
{
    private readonly long _start = bouts.Min(bout => bout.Start);
    private readonly long _end = bouts.Max(bout => bout.End);

    /// <summary>The upper level first.</summary>
    private IGrouping<string, RecognizedActivity>[] Levels => [.. bouts.GroupBy(bout => bout.Level).OrderBy(level => level.Key != model.Level)];

    public IEnumerable<Block> All(SignalOutline? outline) =>
    [
        Figures() with { PageOnly = true }, Timeline(outline), .. Levels.Select(Totals), .. CompositeSections.MadeOf([bouts], model.Level),

        // Describing movements reads the recording again, so it is done only where a page is being drawn.
        .. outline is not null && ModelSections.SeesJoints(model.Layout, model.Signal.Stages)
            ? MovementSections.Of(recording, Levels[0]).Select(block => block with { PageOnly = true })
            : [],
    ];

    public TimelineChart Timeline(SignalOutline? outline)
    {
        var first = recording.Clock.ToDateTime(_start);
        long origin = recording.Clock.HasDate ? _start - (first.TimeOfDay.Ticks * 100) : _start > 3600 * Clock.Second ? _start : Math.Min(0, _start);
        double Seconds(long time) => Clock.Seconds(Math.Clamp(time, _start, _end) - origin);

        var levels = Levels;
        var spelling = model.Labels.Concat(model.Lower?.Labels ?? []).DistinctBy(Names.Fold).ToDictionary(Names.Fold);
        List<Lane> lanes = [];
        foreach (var level in levels)
        {
            lanes.Add(new Lane(levels.Length > 1 ? level.Key : "Recognised", [.. level.Select(bout => (Seconds(bout.Start), Seconds(bout.End), bout.Label))]));
            Annotation[] truth = [.. recording.Annotations.Where(span => span.Level == level.Key && span.End > _start && span.Start < _end)];
            if (truth.Length > 0)
            {
                lanes.Add(new Lane(
                    levels.Length > 1 ? $"{level.Key}, as labelled" : "As labelled",
                    [.. truth.Select(span => (Seconds(span.Start), Seconds(span.End), spelling.GetValueOrDefault(Names.Fold(span.Label), span.Label)))]));
            }
        }

        return new TimelineChart("Timeline", Seconds(_start), Seconds(_end), lanes)
        {
            Signal = outline?.ToSeries(Seconds),
            TimeOfDay = recording.Clock.HasDate,
            FirstDay = recording.Clock.HasDate ? DateOnly.FromDateTime(first.DateTime) : null,
            Labels = [.. spelling.Values],
            Caption = recording.Clock.HasDate
                ? $"From {first.ToString("d MMMM yyyy, HH:mm", CultureInfo.InvariantCulture)}{ZoneText(first)}."
                : $"Time since {recording.Clock.Format(origin)} s on the recording's clock.",
        };
    }

    private static double Length(RecognizedActivity bout) => Clock.Seconds(bout.End - bout.Start);

    private static double MeanConfidence(IEnumerable<RecognizedActivity> bouts) => bouts.Sum(bout => Length(bout) * bout.Confidence) / bouts.Sum(Length);

    private string ZoneText(DateTimeOffset moment) => recording.Clock.Zone is null ? "" : $" (UTC{moment.ToString("zzz", CultureInfo.InvariantCulture)})";

    private Headlines Figures()
    {
        var upper = Levels[0];
        double seconds = upper.Sum(Length);
        var longest = upper.GroupBy(bout => bout.Label).MaxBy(label => label.Sum(Length))!;
        return new Headlines(
            new Headline("Labelled", Cell.Duration(seconds), $"in {Cell.Count(upper.Count(), "bout")}"),
            new Headline("Mostly", longest.Key, $"{Cell.Percent(longest.Sum(Length) / seconds, 0)} of the time"),
            new Headline("Confidence", Cell.Percent(MeanConfidence(upper.Where(bout => bout.Label != RecognizedActivity.Unknown)), 0), "the mean over time"));
    }

    private Table Totals(IGrouping<string, RecognizedActivity> level)
    {
        double seconds = level.Sum(Length);
        return new Table(
            $"Time by {level.Key}",
            [level.Key == model.Level ? "Activity" : "Part", "Time", "Share", "Bouts", "Longest", "Confidence"],
            level.GroupBy(bout => bout.Label).OrderByDescending(label => label.Sum(Length)).Select(label => new Cell[]
            {
                label.Key, Cell.Duration(label.Sum(Length)), Cell.Percent(label.Sum(Length) / seconds), label.Count(), Cell.Duration(label.Max(Length)),
                label.Key == RecognizedActivity.Unknown ? Cell.Missing : Cell.Percent(MeanConfidence(label), 0),
            }));
    }
}
