using System.Runtime.InteropServices;

namespace Harken.IO.Samples;

/// <summary>Neighbouring values of <see cref="Rows"/> whose names tell which recording, or which device, a row belongs to.</summary>
internal readonly record struct RowKey(int First, int Count)
{
    public Span<float> Of(Rows rows, int row) => rows[row].Slice(First, Count);

    /// <summary>Whether any row differs from the first.</summary>
    public bool Varies(IEnumerable<Rows> chunks)
    {
        float[]? first = null;
        foreach (var chunk in Count == 0 ? [] : chunks)
        {
            for (int row = 0; row < chunk.Count; row++)
            {
                if (!Of(chunk, row).SequenceEqual(first ??= Of(chunk, row).ToArray()))
                    return true;
            }
        }

        return false;
    }

    /// <summary>Parts rows by key, keeping the order in which the keys first appear.</summary>
    public List<Rows> Partition(IEnumerable<Rows> chunks)
    {
        OrderedDictionary<string, Rows> groups = [];
        foreach (var chunk in chunks)
        {
            for (int from = 0, to; from < chunk.Count; from = to)
            {
                var key = Of(chunk, from);
                for (to = from + 1; to < chunk.Count && Of(chunk, to).SequenceEqual(key);)
                    to++;
                string text = Convert.ToHexString(MemoryMarshal.AsBytes(key));
                if (!groups.TryGetValue(text, out var rows))
                    groups[text] = rows = new Rows(chunk.Width);
                rows.Add(chunk, from, to - from);
            }
        }

        return [.. groups.Values];
    }

    /// <summary>Decodes only the rows that have the key of a group's first.</summary>
    public Func<IEnumerable<Rows>> Only(Rows group, Func<IEnumerable<Rows>> decode)
    {
        var (key, wanted) = (this, Of(group, 0).ToArray());
        return () => decode().Select(chunk => chunk.Where(row => key.Of(chunk, row).SequenceEqual(wanted)));
    }
}
