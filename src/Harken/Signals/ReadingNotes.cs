namespace Harken.Signals;

/// <summary>What was assumed, and what looked wrong, while data were read. Thread-safe; repeats are kept once.</summary>
public sealed class ReadingNotes
{
    private const int Most = 1000;

    private readonly List<string> _assumptions = [];
    private readonly List<string> _warnings = [];

    /// <summary>Choices made for the user, such as a unit told from the size of gravity.</summary>
    public IReadOnlyList<string> Assumptions => Snapshot(_assumptions);

    /// <summary>Faults in the data, such as damaged blocks that were skipped.</summary>
    public IReadOnlyList<string> Warnings => Snapshot(_warnings);

    internal void Assume(string text) => Add(_assumptions, text);

    internal void Warn(string text) => Add(_warnings, text);

    internal void Include(ReadingNotes other)
    {
        foreach (string text in other.Assumptions)
            Assume(text);
        foreach (string text in other.Warnings)
            Warn(text);
    }

    private static string[] Snapshot(List<string> notes)
    {
        lock (notes)
            return [.. notes];
    }

    private static void Add(List<string> notes, string text)
    {
        lock (notes)
        {
            if (notes.Count < Most && !notes.Contains(text))
                notes.Add(text);
        }
    }
}
