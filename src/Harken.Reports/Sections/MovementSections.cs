using Harken.Data;
using Harken.Features;
using Harken.Kinematics;
using Harken.Numerics;
using Harken.Recognition;
using Harken.Signals;

namespace Harken.Reports.Sections;

/// <summary>How each activity and segment was done, in movement terms. Data that neither hold nor yield joint angles get no section.</summary>
internal static class MovementSections
{
    private const int MostAngles = 20, MostSegments = 1000;

    /// <summary>For the labelled spans of a data set.</summary>
    public static IEnumerable<Block> Of(Dataset data)
    {
        if (data.Table is not null || new AngleReader(data.Recordings[0].AsSource(), new JointAngles()).Layout is not { Sensors.Count: > 0 } layout)
            return [];
        var spans = WindowCutter.Cut(data, Windowing.Segments).Targets;
        var byRecording = spans.Examples.ToLookup(span => span.Recording, span => new Annotation(span.Start, span.End, spans.Classes[span.Label]));
        var segments = Workers.Map(data.Recordings.Count, i => Gather(data.Recordings[i].AsSource(), byRecording[i]));
        return Blocks(layout, [.. segments.SelectMany(recording => recording)]);
    }

    /// <summary>For the bouts that were recognised in a recording, which is read once more.</summary>
    public static IEnumerable<Block> Of(RecordingSource recording, IEnumerable<RecognizedActivity> bouts) =>
        new AngleReader(recording, new JointAngles()).Layout is { Sensors.Count: > 0 } layout
            ? Blocks(layout, Gather(recording, bouts.Select(bout => new Annotation(bout.Start, bout.End, bout.Label))))
            : [];

    public static IEnumerable<Block> Blocks(SignalLayout layout, IReadOnlyList<MovedSegment> segments)
    {
        if (segments.Count == 0)
            yield break;
        var words = new MovementWords(layout);
        var activities = segments.GroupBy(s => s.Label, s => s.Movement).OrderBy(group => group.Key, Names.NaturalOrder)
            .Select(g => (Name: g.Key, Segments: g.ToArray())).ToArray();
        yield return new Heading("How the joints moved");
        yield return new Table("Movement by activity", ["Activity", "Segments", "Largest movements"],
            activities.Select(a => new Cell[] { a.Name, a.Segments.Length, words.Usual(a.Segments) }))
        {
            Caption = $"Limits are medians over segments. A stroke is an unbroken movement of {MovementWords.Degrees(MovementSummary.LeastDegrees)} or more.",
        };

        float[][] ranges = [.. layout.Channels.Select((_, c) => activities.Select(a => Statistics.UpperMedian(a.Segments.Select(s => s.Angles[c].Range))).ToArray())];
        int[] shown = [.. Enumerable.Range(0, ranges.Length).OrderByDescending(c => ranges[c].Max()).Take(MostAngles).Order()];
        yield return new HeatMap(
            "Range of motion", [.. shown.Select(c => MovementWords.Plain(layout.Channels[c]))], [.. activities.Select(a => a.Name)],
                (r, a) => MovementWords.Degrees(ranges[shown[r]][a]))
        {
            RowTitle = "Angle",
            ColumnTitle = "Activity",
            Maximum = Math.Max(MovementSummary.LeastDegrees, ranges.Max(range => range.Max())),
            Caption = "The median over segments." + (shown.Length < ranges.Length ? $" These are the {shown.Length} of {ranges.Length} angles that move most." : ""),
            PageOnly = true,
        };

        string[] columns = ["Recording", "Start", "Length", "Activity", "Largest movements"];
        int from = segments.DistinctBy(s => s.Recording).Skip(1).Any() ? 0 : 1;
        var rows = segments.Take(MostSegments)
            .Select(s => new Cell[] { s.Recording, s.Start, Cell.Duration(s.Movement.Seconds), s.Label, words.Describe(s.Movement) }[from..]);
        yield return new Table("Movement by segment", columns[from..], rows)
        {
            Caption = segments.Count > MostSegments ? $"The first {Cell.Count(MostSegments, "segment")} of {Cell.Number(segments.Count, 0)}." : "",
            PageOnly = true,
        };
    }

    private static List<MovedSegment> Gather(RecordingSource recording, IEnumerable<Annotation> spans)
    {
        var reader = new AngleReader(recording, new JointAngles());
        var gatherer = new MovementGatherer(recording, reader.Layout, spans);
        reader.Read(gatherer);
        return gatherer.Finish();
    }
}
