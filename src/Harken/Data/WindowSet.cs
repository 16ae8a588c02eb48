using Harken.Signals;

namespace Harken.Data;

/// <summary>Labelled windows of one layout.</summary>
/// <param name="Layout">Their channels and rate.</param>
/// <param name="Windows">In order of recording and time. They differ in length if they are whole segments.</param>
/// <param name="Targets">One entry per window.</param>
internal sealed record WindowSet(SignalLayout Layout, Window[] Windows, Targets Targets)
{
    /// <summary>The annotations of every level, by <see cref="Example.Recording"/>.</summary>
    public IReadOnlyList<IReadOnlyList<Annotation>> Annotations { private get; init; } = [];

    /// <summary>The level that the labels come from.</summary>
    public string Level { get; init; } = Annotation.DefaultLevel;

    public int Count => Windows.Length;

    public WindowSet Subset(int[] rows) => this with { Windows = Array.ConvertAll(rows, r => Windows[r]), Targets = Targets.Subset(rows) };

    /// <summary>
    /// The annotations of every level that fall in one window, clipped to it. A stage sees no others, so it cannot learn
    /// from a test fold that shares the recording.
    /// </summary>
    public IEnumerable<Annotation> AnnotationsIn(int row)
    {
        var example = Targets.Examples[row];
        return (example.Recording < Annotations.Count ? Annotations[example.Recording] : [])
            .Where(span => span.Start < example.End && span.End > example.Start)
            .Select(span => span with { Start = Math.Max(span.Start, example.Start), End = Math.Min(span.End, example.End) });
    }
}
