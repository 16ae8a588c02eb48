using Harken.IO.Devices;
using Harken.IO.Files;
using Harken.IO.Tables;
using Harken.Signals;

namespace Harken.IO.Samples;

/// <summary>A recording, or one file's part of it, whose units are not yet settled.</summary>
/// <param name="Name">For messages.</param>
/// <param name="Path">Its place in its tree, without an extension.</param>
/// <param name="Device">What wrote it.</param>
/// <param name="Tracks">Its sensors.</param>
/// <param name="Notes">What was assumed or skipped.</param>
internal sealed record Draft(string Name, string Path, Device Device, IReadOnlyList<Track> Tracks, ReadingNotes Notes)
{
    /// <summary>A recording that another reader has opened, which then stands for the tracks.</summary>
    public RecordingSource? Ready { get; init; }

    public string Subject { get; init; } = "";

    public IReadOnlyList<Annotation> Annotations { get; init; } = [];

    /// <summary>Tables of labels, which are read once the recording's clock is known.</summary>
    public IReadOnlyList<TableFile> AnnotationFiles { get; init; } = [];

    /// <summary>Whether it is one of several recordings in a table.</summary>
    public bool IsExcerpt { get; init; }

    /// <summary>Whether its path is that of a folder, which holds nothing else.</summary>
    public bool IsFolder { get; init; }

    public string Stem => TreePath.Name(Path);

    public string Folder => TreePath.Folder(Path);

    public static Draft Of(RecordingSource source, string path) => new(source.Name, path, new Device(source.Format) { RecordingKey = path }, [], source.Notes)
    {
        Ready = source,
        Subject = source.Subject,
        Annotations = source.Annotations,
    };

    /// <summary>The recording, once <see cref="UnitSolver"/> has seen it.</summary>
    public RecordingSource ToSource(ReadOptions options)
    {
        var source = (Ready is null ? Assemble() : WallClock.Place(Ready, options.TimeZone)) with { Subject = Subject, Annotations = Annotations };
        return source with { Annotations = [.. Annotations, .. AnnotationFiles.SelectMany(file => AnnotationTable.Read(file, source, options))] };
    }

    /// <summary>Takes turns among readers by time. Each block stays valid until its own reader moves on.</summary>
    private static IEnumerable<SampleBlock> Interleave(IEnumerable<IEnumerable<SampleBlock>> readers)
    {
        IEnumerator<SampleBlock>[] all = [.. readers.Select(reader => reader.GetEnumerator())];
        try
        {
            var waiting = new PriorityQueue<int, (long, int)>(Enumerable.Range(0, all.Length).Where(i => all[i].MoveNext()).Select(i => (i, (all[i].Current.Times.Span[0], i))));
            while (waiting.TryDequeue(out int i, out _))
            {
                yield return all[i].Current;
                if (all[i].MoveNext())
                    waiting.Enqueue(i, (all[i].Current.Times.Span[0], i));
            }
        }
        finally
        {
            Array.ForEach(all, reader => reader.Dispose());
        }
    }

    private RecordingSource Assemble()
    {
        var clock = Tracks.Select(track => track.Stream.Clock).MaxBy(one => one.Zone is not null && !Equals(one.Zone, TimeZoneInfo.Utc))!;
        if (Tracks.FirstOrDefault(track => track.Stream.Clock.HasDate != clock.HasDate || (track.Stream.Clock.Zone is null) != (clock.Zone is null)) is { } odd)
            throw new HarkenException($"{Name}: the times in {odd.Stream.Name} are on another kind of clock than the other files'. Give all the same kind, or --timezone for local times.");

        // A sensor that reported once would cut a whole recording down to that moment, but is all there is in one pushed message.
        double fastest = Tracks.Max(track => track.RateHz) is > 0 and var rate ? rate : throw new HarkenException($"{Name} has no sensor with more than one sample.");
        bool isGlimpse = Tracks.All(track => track.Count < 8);
        Track[] best = [.. Tracks.Where(track => track.RateHz > 0 || isGlimpse).OrderBy(track => track.Device.IsFallback).DistinctBy(track => track.Sensor)];
        Track? Find(SensorKind kind, string placement) => best.FirstOrDefault(track => track.Sensor.Kind == kind && track.Sensor.Placement == placement);
        GravitySum[] sums = [.. best.Where(track => track.Sensor.Kind == SensorKind.LinearAcceleration && Find(SensorKind.Accelerometer, track.Sensor.Placement) is null or { Device.IsFallback: true })
            .SelectMany(linear => Find(SensorKind.Gravity, linear.Sensor.Placement) is { } gravity ? [new GravitySum(linear, gravity)] : Array.Empty<GravitySum>())];
        if (sums.Length > 0)
            Notes.Assume("The accelerometer is the sum of gravity and the gravity-free acceleration.");

        Track[] kept = [.. best.Where(track => !sums.Any(sum => sum.Sensor.Equals(track.Sensor)))];
        var placements = Tracks.Select(track => track.Sensor.Placement).Distinct().ToList();
        SensorTrack[] offered = [.. kept.Select(track => new SensorTrack(track.Sensor, track.RateHz)).Concat(sums.Select(sum => new SensorTrack(sum.Sensor, sum.RateHz)))
            .Select(track => track.RateHz > 0 ? track : track with { RateHz = fastest }).OrderBy(track => placements.IndexOf(track.Sensor.Placement)).ThenBy(track => track.Sensor.Kind)];
        return new RecordingSource(Name, offered, () => Interleave([.. sums.Select(sum => sum.Read()), .. kept.GroupBy(track => track.Stream).Select(stream => Track.Read([.. stream]))]))
        {
            Format = Device.Format,
            Clock = clock,
            Notes = Notes,
        };
    }
}
