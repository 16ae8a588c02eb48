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
        var source = (Ready is null ? TrackAssembly.ToSource(this) : WallClock.Place(Ready, options.TimeZone)) with { Subject = Subject, Annotations = Annotations };
        return source with { Annotations = [.. Annotations, .. AnnotationFiles.SelectMany(file => AnnotationTable.Read(file, source, options))] };
    }
}
