using System.Buffers;
using Harken.Numerics;

namespace Harken.Learners;

/// <summary>
/// The kernel matrix of two classes, the first's points before the second's. Rows are computed when they are asked for, and
/// those used least recently make way when the budget is spent.
/// </summary>
internal sealed class KernelCache : IDisposable
{
    /// <summary>Two register tiles of the matrix product, which costs little more for these than for one row.</summary>
    public const int LargestBatch = 12;

    private readonly PointSet _first;
    private readonly PointSet _second;
    private readonly int _capacity;
    private readonly LinkedListNode<(int Index, float[] Values)>?[] _rows;
    private readonly LinkedList<(int Index, float[] Values)> _byLastUse = new();

    public KernelCache(RadialKernel kernel, PointSet first, PointSet second, long budgetBytes)
    {
        (Kernel, _first, _second) = (kernel, first, second);
        _rows = new LinkedListNode<(int, float[])>?[Size];
        long rowBytes = sizeof(float) * (long)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)Size);
        _capacity = (int)Math.Clamp(budgetBytes / rowBytes, 2 * LargestBatch, int.MaxValue);
    }

    public RadialKernel Kernel { get; }

    public int FirstCount => _first.Count;

    public int Size => _first.Count + _second.Count;

    /// <summary>How many rows are worth computing together. With few columns the exponentials are the cost, and guessing only adds to it.</summary>
    public int Batch => _first.Points.Columns >= 48 ? LargestBatch : 1;

    public bool Has(int index) => _rows[index] is not null;

    /// <summary>One row, valid until another is computed.</summary>
    public ReadOnlySpan<float> Row(int index)
    {
        if (!Has(index))
            Compute([index]);
        var node = _rows[index]!;
        _byLastUse.Remove(node);
        _byLastUse.AddLast(node);
        return node.Value.Values.AsSpan(0, Size);
    }

    /// <summary>Computes distinct rows that are not held yet. A row's values do not depend on the others in its batch.</summary>
    public void Compute(ReadOnlySpan<int> indices)
    {
        using var queryScratch = Matrix.Rent(indices.Length, _first.Points.Columns, out var queries);
        using var valueScratch = Matrix.Rent(indices.Length, Size, out var values);
        for (int r = 0; r < indices.Length; r++)
            (indices[r] < FirstCount ? _first.Points[indices[r]] : _second.Points[indices[r] - FirstCount]).CopyTo(queries[r]);
        Kernel.Evaluate(queries, _first, values.SliceColumns(0, FirstCount));
        Kernel.Evaluate(queries, _second, values.SliceColumns(FirstCount, _second.Count));
        for (int r = 0; r < indices.Length; r++)
        {
            float[] row = _byLastUse.Count < _capacity ? ArrayPool<float>.Shared.Rent(Size) : Evict();
            values[r].CopyTo(row);
            row[indices[r]] = Kernel.Diagonal;
            _rows[indices[r]] = _byLastUse.AddLast((indices[r], row));
        }
    }

    public void Dispose()
    {
        while (_byLastUse.Count > 0)
            ArrayPool<float>.Shared.Return(Evict());
    }

    private float[] Evict()
    {
        var (index, values) = _byLastUse.First!.Value;
        _byLastUse.RemoveFirst();
        _rows[index] = null;
        return values;
    }
}
