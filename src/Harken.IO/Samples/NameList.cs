namespace Harken.IO.Samples;

/// <summary>Numbers the names in a table, from 0 for the empty one. Those that differ only in case or spaces are one. Thread-safe.</summary>
internal sealed class NameList
{
    private const int Most = 1_000_000;

    private readonly OrderedDictionary<string, string> _names = new() { [""] = "" };

    public string this[float number]
    {
        get
        {
            lock (_names)
                return _names.GetAt((int)number).Value;
        }
    }

    public int NumberOf(string name, string table)
    {
        lock (_names)
        {
            _names.TryAdd(Names.Fold(name), name, out int number);
            return number <= Most ? number : throw new HarkenException(
                $"{table} has over {Most} different labels, subjects or recordings, which is the limit. Check --columns.");
        }
    }
}
