using Harken.Numerics;
using Harken.Signals;

namespace Harken.Data;

/// <summary>Labelled recordings with the same channels and rate, or a table of ready features. Immutable.</summary>
/// <remarks>With the package Harken.IO and <c>using Harken.IO;</c>, <c>Dataset.Open</c> reads one from files.</remarks>
public sealed record Dataset
{
    /// <summary>Human movement holds nothing that this rate misses, so faster sensors are brought down to it.</summary>
    internal const double HighestRateHz = 100;

    private Dataset(string name) => Name = name;

    /// <summary>The folder or file, for messages.</summary>
    public string Name { get; init; }

    /// <summary>The kind of data, such as <c>dsads</c> or <c>recordings.csv</c>.</summary>
    public string Format { get; init; } = "recordings";

    /// <summary>The recordings; none if the data are a feature table.</summary>
    public IReadOnlyList<Recording> Recordings { get; internal init; } = [];

    /// <summary>How windows are cut; null leaves the choice to the recipe and the lengths of the labelled spans.</summary>
    public Windowing? Windowing { get; init; }

    /// <summary>The level of annotations to learn; null takes the level of the first annotation.</summary>
    public string? Level { get; init; }

    /// <summary>The labels to keep; null keeps all.</summary>
    public IReadOnlyList<string>? Labels { get; init; }

    /// <summary>What the readers assumed or skipped.</summary>
    public ReadingNotes Notes { get; init; } = new();

    /// <summary>The ready features, in which NaN is a missing cell; null if the data are recordings.</summary>
    internal FeatureTable? Table { get; private init; }

    internal SignalLayout Layout => Recordings[0].Layout;

    /// <summary>Reads sources in parallel and brings them to the sensors that all have, at one rate.</summary>
    /// <param name="name">A name for messages.</param>
    /// <param name="sources">The recordings, each with its subject and annotations.</param>
    /// <param name="channels">The sensors to keep, by kind or placement; null keeps all.</param>
    public static Dataset FromSources(string name, IReadOnlyList<RecordingSource> sources, IReadOnlyList<string>? channels = null)
    {
        ArgumentNullException.ThrowIfNull(sources);
        var notes = new ReadingNotes();
        var layout = CommonLayout.Choose(name, [.. sources.Select(source => (source.Name, source.Tracks))], channels, notes);
        var recordings = Workers.Map(sources.Count, i => Recording.Read(sources[i], layout));
        foreach (var source in sources)
            notes.Include(source.Notes);
        return new Dataset(name) { Recordings = recordings, Notes = notes };
    }

    /// <summary>As <see cref="FromSources"/>, for recordings already in memory. Those that need no change are not copied.</summary>
    public static Dataset FromRecordings(string name, IReadOnlyList<Recording> recordings, IReadOnlyList<string>? channels = null)
    {
        ArgumentNullException.ThrowIfNull(recordings);
        var notes = new ReadingNotes();
        var layout = CommonLayout.Choose(name, [.. recordings.DistinctBy(r => r.Layout).Select(r => (r.Name, r.AsSource().Tracks))], channels, notes);
        return new Dataset(name) { Recordings = recordings, Notes = notes }.In(layout);
    }

    internal static Dataset FromTable(string name, FeatureTable table) => new(name) { Table = table, Format = "feature table" };

    /// <summary>The same recordings with just these channels, at this rate.</summary>
    internal Dataset In(SignalLayout layout) => this with
    {
        Recordings = Workers.Map(Recordings.Count, i => Recordings[i].Layout.Matches(layout)
            ? Recordings[i]
            : Recording.Read(Recordings[i].AsSource(), layout) with { Dropouts = Recordings[i].Dropouts }),
    };
}
