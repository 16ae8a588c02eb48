using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Harken.Numerics;

namespace Harken.Learners;

/// <summary>
/// Draws one cut per column, uniformly between the node's lowest and highest bin, and takes the one of least Gini impurity.
/// One cut needs no histogram: the node becomes masks over blocks of 32 rows, and a block is counted by one comparison.
/// </summary>
internal sealed unsafe class RandomSplitter(BinnedTable data, float[] classWeights, int minLeaf) : ClassSplitter(data, classWeights, minLeaf)
{
    private const int BlockRows = BinnedTable.Padding, Batch = 16;

    private readonly Block[] _blocks = new Block[(data.Rows / BlockRows) + data.ClassCount + 1];
    private readonly int[] _blockEnds = new int[data.ClassCount];

    public override bool CentresCuts => false;

    [MethodImpl(Simd.Hot)]
    public override Cut Search(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, Rng random)
    {
        var blocks = _blocks.AsSpan(0, Cover(rows));
        var best = Cut.None;
        Span<(byte Low, byte High)> ranges = stackalloc (byte, byte)[Batch];
        fixed (byte* bytes = Data.Bytes)
        {
            // Ranges come first for a batch of columns, so that their cache misses overlap.
            for (int first = 0; first < columns.Length; first += Batch)
            {
                var batch = columns.Slice(first, Math.Min(Batch, columns.Length - first));
                for (int i = 0; i < batch.Length; i++)
                    ranges[i] = Range(bytes + (batch[i] * Data.Rows), blocks);
                for (int i = 0; i < batch.Length; i++)
                {
                    var (low, high) = ranges[i];
                    if (low == high)
                        continue;
                    int bin = low + random.Next(high - low);
                    float score = Score(bytes + (batch[i] * Data.Rows), blocks, bin);
                    if (score > best.Score)
                        best = new Cut(batch[i], bin, score);
                }
            }
        }

        return best;
    }

    [MethodImpl(Simd.Inline)]
    private static (byte Low, byte High) Range(byte* column, ReadOnlySpan<Block> blocks)
    {
        // The minimum is kept as the maximum of complements, so that one mask and one reduction serve both.
        Vector256<byte> high = default, low = default;
        foreach (ref readonly var block in blocks)
        {
            var bins = Vector256.Load(column + block.First);
            (high, low) = (Vector256.Max(high, bins & block.Mask), Vector256.Max(low, Vector256.AndNot(block.Mask, bins)));
        }

        return ((byte)~Largest(low), Largest(high));
    }

    [MethodImpl(Simd.Inline)]
    private static byte Largest(Vector256<byte> values)
    {
        var v = Vector128.Max(values.GetLower(), values.GetUpper());
        v = Vector128.Max(v, Vector128.Shuffle(v.AsUInt64(), Vector128.Create(1UL, 0)).AsByte());
        v = Vector128.Max(v, (v.AsUInt64() >> 32).AsByte());
        v = Vector128.Max(v, (v.AsUInt64() >> 16).AsByte());
        return Vector128.Max(v, (v.AsUInt64() >> 8).AsByte()).ToScalar();
    }

    [MethodImpl(Simd.Hot)]
    private int Cover(ReadOnlySpan<int> rows)
    {
        var spread = Vector256.Create(0, 0x0101010101010101, 0x0202020202020202, 0x0303030303030303).AsByte();
        var bit = Vector256.Create(0x8040201008040201).AsByte();
        int count = 0, runs = 0;
        foreach (var run in Runs)
        {
            for (int i = run.Start, end = i + run.Count; i < end;)
            {
                int first = rows[i];
                uint bits = 0;
                for (; i < end && rows[i] - first < BlockRows; i++)
                    bits |= 1u << (rows[i] - first);
                _blocks[count++] = new Block(Vector256.Equals(Vector256.Shuffle(Vector256.Create(bits).AsByte(), spread) & bit, bit), first, bits);
            }

            _blockEnds[runs++] = count;
        }

        return count;
    }

    [MethodImpl(Simd.Hot)]
    private float Score(byte* column, ReadOnlySpan<Block> blocks, int bin)
    {
        var limit = Vector256.Create((byte)bin);
        var runs = Runs;
        float leftSquares = 0, rightSquares = 0, leftMass = 0, rightMass = 0;
        int leftSize = 0;
        for (int r = 0, b = 0; r < runs.Length; r++)
        {
            int count = 0;
            for (int end = _blockEnds[r]; b < end; b++)
                count += BitOperations.PopCount(Vector256.LessThanOrEqual(Vector256.Load(column + blocks[b].First), limit).ExtractMostSignificantBits() & blocks[b].Bits);
            float scale = ClassWeights[runs[r].Label], left = scale * count, right = scale * (runs[r].Count - count);
            (leftSquares, rightSquares) = (leftSquares + (left * left), rightSquares + (right * right));
            (leftMass, rightMass, leftSize) = (leftMass + left, rightMass + right, leftSize + count);
        }

        return leftSize >= MinLeaf && Size - leftSize >= MinLeaf ? (leftSquares / leftMass) + (rightSquares / rightMass) : float.NegativeInfinity;
    }

    /// <summary>The node's rows of one class among the 32 from <paramref name="First"/>, as bytes of ones and as bits.</summary>
    private readonly record struct Block(Vector256<byte> Mask, int First, uint Bits);
}
