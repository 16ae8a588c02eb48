using Harken.Data;
using Harken.IO.Inspection;
using Harken.Numerics;
using Harken.Reports;
using Harken.Signals;

namespace Harken.Cli.Inspection;

/// <summary>A sensor over all the recordings that have it.</summary>
internal sealed record SensorFinding(Sensor Sensor, long Samples, double RateHz, float[] First, long Dropouts, long Gaps);

/// <summary>A label with its spans and their length, or with its rows in a feature table.</summary>
internal sealed record LabelFinding(string Level, string Label, int Spans, double Seconds, int Subjects);

/// <summary>What <c>inspect</c> found, apart from how it is shown.</summary>
internal sealed record Findings(string Name, string Format, ReadingNotes Notes, IReadOnlyList<string> Subjects, IReadOnlyList<LabelFinding> Labels)
{
    public IReadOnlyList<RecordingSource> Recordings { get; private init; } = [];

    public IReadOnlyList<SensorFinding> Sensors { get; private init; } = [];

    /// <summary>The sensors of the first recording, for plots.</summary>
    public IReadOnlyList<SensorSurvey> Shown { get; private init; } = [];

    /// <summary>The time in which there are samples.</summary>
    public double Seconds { get; private init; }

    public FeatureTable? Table { get; private init; }

    public long MissingCells { get; private init; }

    public static Findings Of(Dataset data)
    {
        var table = data.Table!;
        int SubjectsOf(int label) => table.Targets.Examples.Where(e => e.Label == label).DistinctBy(e => e.Subject).Count();
        var labels = table.Targets.Classes.Select((name, c) =>
            new LabelFinding(Annotation.DefaultLevel, name, table.Targets.ClassCounts[c], double.NaN, SubjectsOf(c)));
        long missing = 0;
        foreach (float value in table.Values.Span)
            missing += float.IsNaN(value) ? 1 : 0;
        string[] subjects = [.. table.Targets.SubjectNames.Where(name => name.Length > 0)];
        return new Findings(data.Name, data.Format, data.Notes, subjects, [.. labels.Where(label => label.Label.Length > 0)])
        {
            Table = table,
            MissingCells = missing,
        };
    }

    public static Findings Of(string name, string format, IReadOnlyList<RecordingSource> sources, ReadingNotes notes)
    {
        var surveys = Workers.Map(sources.Count, i => SensorSurvey.Of(sources[i], withOutline: i == 0));
        foreach (var source in sources)
            notes.Include(source.Notes);
        var sensors = surveys.SelectMany((all, i) => all.Select(survey => (Source: sources[i], Survey: survey))).GroupBy(entry => entry.Survey.Track.Sensor).ToList();
        foreach (var sensor in sensors)
            Warn([.. sensor], sources.Count > 1, notes);

        var labels =
            from entry in sources.SelectMany((source, i) => source.Annotations.Select(span => (Span: span, source.Subject, Seconds: Covered(span, surveys[i]))))
            group entry by entry.Span.Level into level
            from same in level.GroupBy(entry => Names.Fold(entry.Span.Label)).OrderBy(same => same.First().Span.Label, Names.NaturalOrder)
            let people = same.DistinctBy(entry => Names.Fold(entry.Subject)).Count()
            select new LabelFinding(level.Key, same.First().Span.Label, same.Count(), same.Sum(entry => entry.Seconds), people);
        string[] subjects = [.. sources.Select(source => source.Subject).Where(subject => subject.Length > 0).DistinctBy(Names.Fold).Order(Names.NaturalOrder)];
        return new Findings(name, format, notes, subjects, [.. labels])
        {
            Recordings = sources,
            Shown = surveys[0],
            Seconds = surveys.Sum(all => all.Max(Recorded)),
            Sensors = [.. sensors.Select(sensor => new SensorFinding(
                sensor.Key,
                sensor.Sum(entry => entry.Survey.Samples),
                Statistics.UpperMedian(sensor.Select(entry => entry.Survey.Track.RateHz)),
                sensor.First().Survey.First,
                sensor.Sum(entry => entry.Survey.Dropouts),
                sensor.Sum(entry => entry.Survey.Gaps)))],
        };
    }

    private static double Recorded(SensorSurvey survey) => survey.Samples == 0
        ? 0
        : Clock.Seconds(survey.End - survey.Start) + (1 / survey.Track.RateHz) - survey.GapSeconds;

    private static double Covered(Annotation span, SensorSurvey[] surveys) => surveys.Max(survey =>
    {
        long from = Math.Max(span.Start, survey.Start), to = Math.Min(span.End, survey.End + Clock.Nanoseconds(1 / survey.Track.RateHz));
        return span.Start <= survey.Start && span.End > survey.End ? Recorded(survey) : Math.Max(0, Clock.Seconds(to) - Clock.Seconds(from));
    });

    private static void Warn(List<(RecordingSource Source, SensorSurvey Survey)> all, bool several, ReadingNotes notes)
    {
        var sensor = all[0].Survey.Track.Sensor;
        void Each(Func<SensorSurvey, bool> test, Func<RecordingSource, SensorSurvey, string> text)
        {
            var hit = all.FindAll(entry => test(entry.Survey));
            if (hit is [var (source, survey), ..])
            {
                notes.Warn(
                    $"{sensor.Name} {text(source, survey)}{(several ? $" (in {source.Name}{(hit.Count > 1 ? $"; {Cell.Count(hit.Count - 1, "other recording")} too" : "")})" : "")}.");
            }
        }

        Each(survey => survey.Clipping.Any(), (_, survey) => "is clipped at the end of its range: "
            + string.Join(", ", survey.Clipping.Select(clip => $"{clip.Axis} reads {Cell.General(clip.Value)} {sensor.Unit} in {clip.Count} samples")));
        Each(survey => survey.DeadAxes.Any(), (_, survey) => $"never changes in {Names.List(survey.DeadAxes)}, so that channel may be dead");
        Each(survey => survey.Dropouts > 0, (_, survey) => $"has {Cell.Count(survey.Dropouts, "dropout")} of up to a second, bridged when windows are cut");
        Each(survey => survey.Gaps > 0, (source, survey) => $"has {Cell.Count(survey.Gaps, "gap")}, which no window spans; "
            + $"the longest lasts {Cell.Duration(survey.LongestGap.Seconds)} from {source.Clock.Format(survey.LongestGap.Start)}");
    }
}
