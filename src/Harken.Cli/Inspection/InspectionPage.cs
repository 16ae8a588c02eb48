using Harken.Reports;
using Harken.Signals;

namespace Harken.Cli.Inspection;

/// <summary>What <c>inspect</c> prints, and with plots what its report shows.</summary>
internal static class InspectionPage
{
    private const int MostPlots = 24;
    private const int MostLines = 8;

    public static Document Of(Findings found, bool withPlots)
    {
        string title = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(found.Name)));
        var document = new Document(title, $"Read as {found.Format}").Add(new Facts([.. Overview(found)]));
        if (found.Sensors.Count > 0)
            document.Add(new Table("Sensors", ["Sensor", "Unit", "Samples", "Rate (Hz)", "Dropouts", "Gaps", "First sample"], found.Sensors.Select(Row)));

        foreach (var level in found.Labels.GroupBy(label => label.Level))
        {
            string caption = level.Key == Annotation.DefaultLevel ? "Labels" : $"Labels of level {level.Key}";
            document.Add(found.Table is null
                ? new Table(caption, ["Label", "Spans", "Time", "Subjects"],
                    level.Select(Cell[] (label) => [label.Label, label.Spans, Cell.Duration(label.Seconds), label.Subjects]))
                : new Table(caption, ["Label", "Rows", "Subjects"], level.Select(Cell[] (label) => [label.Label, label.Spans, label.Subjects])));
        }

        if (found.Notes.Assumptions.Count > 0)
            document.Add(new Heading("Assumed")).Add(found.Notes.Assumptions.Select(text => new Paragraph(text)));
        if (found.Notes.Warnings.Count > 0)
            document.Add(new Heading("Warnings")).Add(found.Notes.Warnings.Select(text => new Caution(text)));
        return withPlots && found.Shown.Count > 0 ? document.AddToPage(Plots(found)) : document;
    }

    private static Cell[] Row(SensorFinding found)
    {
        var sensor = found.Sensor;
        string name = sensor.IsVector || sensor.Kind == SensorKind.Orientation ? sensor.Name : $"{sensor.Name} ({Names.List(sensor.Axes, 3)})";
        string first = Names.List(found.First.Select(value => Cell.Number(value, 3).Text), 4);
        return [name, sensor.Unit, found.Samples, Cell.General(found.RateHz), found.Dropouts, found.Gaps, first];
    }

    private static IEnumerable<(string, Cell)> Overview(Findings found)
    {
        if (found.Table is { } table)
        {
            yield return ("Rows", table.Rows);
            yield return ("Features", $"{Cell.Number(table.Columns, 0)}: {Names.List(table.Schema.Names, 4)}");
            yield return ("Missing cells", found.MissingCells);
        }
        else if (found.Recordings is [var only])
        {
            string unit = only.Clock.HasDate ? "" : " s";
            yield return ("Clock", !only.Clock.HasDate ? "elapsed time" : only.Clock.Zone?.Id ?? "local time in no known zone (--timezone places it)");
            yield return ("From", only.Clock.Format(found.Shown.Min(survey => survey.Start)) + unit);
            yield return ("To", only.Clock.Format(found.Shown.Max(survey => survey.End)) + unit);
        }
        else
        {
            yield return ("Recordings", found.Recordings.Count);
        }

        if (found.Table is null)
            yield return ("Recorded", Cell.Duration(found.Seconds));
        if (found.Subjects.Count > 0 || found.Recordings.Count != 1)
            yield return ("Subjects", found.Subjects.Count == 0 ? "not named" : $"{found.Subjects.Count}: {Names.List(found.Subjects, 8)}");
        if (found.Labels.Count == 0)
            yield return ("Labels", "none");
    }

    private static IEnumerable<Block> Plots(Findings found)
    {
        var source = found.Recordings[0];
        long start = found.Shown.Min(survey => survey.Start), end = found.Shown.Max(survey => survey.End);
        double seconds = Clock.Seconds(end - start);
        var (unit, length) = seconds > 3 * 3600 ? ("hours", 3600) : seconds > 600 ? ("minutes", 60) : ("seconds", 1);
        double Since(long time) => Clock.Seconds(Math.Clamp(time, start, end) - start);

        yield return new Heading(found.Recordings.Count == 1 ? "Signals" : $"Signals of the first recording, {source.Name}");
        if (source.Annotations.Count > 0 && seconds > 0)
        {
            yield return new TimelineChart("Labels", 0, seconds, [.. source.Annotations.GroupBy(span => span.Level)
                .Select(level => new Lane(level.Key, [.. level.Select(span => (Since(span.Start), Since(span.End), span.Label))]))]);
        }

        foreach (var survey in found.Shown.Take(MostPlots))
        {
            var sensor = survey.Track.Sensor;
            yield return new LineChart(sensor.Name, $"{unit} from the start", sensor.Unit, [.. sensor.Axes.Take(MostLines)
                .Select((axis, a) => new Series(axis, [.. survey.Outline(a).Select(point => (Since(point.Time) / length, (double)point.Value))]))]);
        }
    }
}
