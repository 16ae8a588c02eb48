using System.Runtime.InteropServices;
using Harken.IO.Tables;

namespace Harken.IO.Samples;

/// <summary>Decoded rows of a table, each a time and some values. Names are held among the values, as their numbers.</summary>
internal sealed class Rows(int width, int capacity = 0)
{
    /// <summary>The time of a row that is to be left out.</summary>
    public const long NoTime = long.MinValue;

    private long[] _times = GC.AllocateUninitializedArray<long>(capacity);
    private float[] _values = GC.AllocateUninitializedArray<float>(capacity * width);

    public int Width => width;

    public int Count { get; private set; }

    public Span<long> Times => _times.AsSpan(0, Count);

    public Span<float> this[int row] => _values.AsSpan(row * width, width);

    /// <summary>Adds a row, and gives its values to fill.</summary>
    public Span<float> Add(long time)
    {
        Reserve(1);
        _times[Count] = time;
        return this[Count++];
    }

    public void Add(Rows other, int first, int count)
    {
        Reserve(count);
        Array.Copy(other._times, first, _times, Count, count);
        Array.Copy(other._values, first * width, _values, Count * width, count * width);
        Count += count;
    }

    public void RemoveLast() => Count--;

    public void RemoveFirst(int count)
    {
        Count -= count;
        Array.Copy(_times, count, _times, 0, Count);
        Array.Copy(_values, count * width, _values, 0, Count * width);
    }

    public Rows Where(Func<int, bool> keep) => Take(Enumerable.Range(0, Count).Where(keep));

    /// <summary>In order of time, rows of equal times keeping theirs. The same object if they are in order already.</summary>
    public Rows Sorted() => Descents() == 0 ? this : Take(Enumerable.Range(0, Count).OrderBy(row => _times[row]));

    public int Descents()
    {
        int count = 0;
        for (int i = 1; i < Count; i++)
            count += _times[i] < _times[i - 1] ? 1 : 0;
        return count;
    }

    public int Repeats()
    {
        int count = 0;
        for (int i = 1; i < Count; i++)
            count += _times[i] == _times[i - 1] ? 1 : 0;
        return count;
    }

    public bool IsBlank(int value) => Enumerable.Range(0, Count).All(row => float.IsNaN(this[row][value]));

    /// <summary>Whether a row has the time and the values of the one before.</summary>
    public bool IsCopy(int row) =>
        row > 0 && _times[row] == _times[row - 1] && MemoryMarshal.AsBytes(this[row]).SequenceEqual(MemoryMarshal.AsBytes(this[row - 1]));

    private Rows Take(IEnumerable<int> rows)
    {
        var taken = new Rows(width);
        foreach (int row in rows)
            this[row].CopyTo(taken.Add(_times[row]));
        return taken;
    }

    private void Reserve(int more)
    {
        if (Count + more <= _times.Length)
            return;
        long most = TableLimits.MostCells / width;
        if (Count + more > most)
            throw TableLimits.TooManyCells("A table that is out of order, or holds several recordings,");
        int size = (int)Math.Min(most, Math.Max(Count + more, Math.Max(16, 2L * Count)));
        Array.Resize(ref _times, size);
        Array.Resize(ref _values, size * width);
    }
}
