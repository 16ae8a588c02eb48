using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Harken.Numerics;

/// <summary>Small summaries that many stages share. Sums run in double precision.</summary>
internal static class Statistics
{
    public static float[] ColumnMeans(Matrix x) => GroupMeans(x, new int[x.Rows], 1, out _)[0].ToArray();

    /// <summary>The mean row of each group; zeros for an empty one.</summary>
    public static Matrix GroupMeans(Matrix x, int[] groups, int groupCount, out int[] counts)
    {
        int[] sizes = counts = new int[groupCount];
        foreach (int group in groups)
            sizes[group]++;
        var means = new Matrix(groupCount, x.Columns);
        Workers.ForChunks(x.Columns, 512, (first, width) =>
        {
            double[] sums = new double[groupCount * width];
            for (int r = 0; r < x.Rows; r++)
                Accumulate(x[r].Slice(first, width), sums.AsSpan(groups[r] * width, width));
            for (int i = 0; i < sums.Length; i++)
                means[i / width, first + (i % width)] = (float)(sums[i] / Math.Max(1, sizes[i / width]));
        });
        return means;
    }

    /// <summary>Standard deviations with divisor n.</summary>
    public static float[] ColumnDeviations(Matrix x, float[] means)
    {
        float[] deviations = new float[x.Columns];
        Workers.ForChunks(x.Columns, 512, (first, width) =>
        {
            double[] sums = new double[width], row = new double[width];
            float[] centred = new float[width];
            for (int r = 0; r < x.Rows; r++)
            {
                TensorPrimitives.Subtract(x[r].Slice(first, width), means.AsSpan(first, width), centred);
                TensorPrimitives.ConvertChecked<float, double>(centred, row);
                TensorPrimitives.MultiplyAdd<double>(row, row, sums, sums);
            }

            for (int c = 0; c < width; c++)
                deviations[first + c] = (float)Math.Sqrt(sums[c] / Math.Max(1, x.Rows));
        });
        return deviations;
    }

    /// <summary>A copy with <paramref name="centre"/> taken from every row.</summary>
    public static Matrix Centred(Matrix x, float[] centre)
    {
        var centred = Matrix.Uninitialized(x.Rows, x.Columns);
        for (int r = 0; r < x.Rows; r++)
            TensorPrimitives.Subtract(x[r], centre, centred[r]);
        return centred;
    }

    /// <summary>A quantile of ascending values, interpolated linearly as NumPy does.</summary>
    public static float Quantile(ReadOnlySpan<float> sorted, double share)
    {
        double position = share * (sorted.Length - 1);
        int below = (int)position, above = Math.Min(below + 1, sorted.Length - 1);
        return (float)(sorted[below] + ((position - below) * ((double)sorted[above] - sorted[below])));
    }

    /// <summary>The middle value; of an even number, the upper of the two middle ones.</summary>
    public static T UpperMedian<T>(IEnumerable<T> values)
    {
        T[] sorted = [.. values.Order()];
        return sorted[sorted.Length / 2];
    }

    /// <summary>The mean, and the standard deviation with divisor n - 1 (0 for a single value).</summary>
    public static (double Mean, double Deviation) MeanAndDeviation(IReadOnlyCollection<double> values)
    {
        double mean = values.Average();
        return (mean, Math.Sqrt(values.Sum(v => (v - mean) * (v - mean)) / Math.Max(1, values.Count - 1)));
    }

    /// <summary>The index of the first largest value.</summary>
    public static int ArgMax(ReadOnlySpan<float> values)
    {
        int best = 0;
        for (int i = 1; i < values.Length; i++)
        {
            if (values[i] > values[best])
                best = i;
        }

        return best;
    }

    /// <summary>Turns log-scores into probabilities in place, without overflow. Scores that say nothing give equal shares.</summary>
    public static void Softmax(Span<float> scores)
    {
        TensorPrimitives.Subtract(scores, TensorPrimitives.Max(scores), scores);
        TensorPrimitives.Exp(scores, scores);
        Normalize(scores);
    }

    /// <summary>Scales non-negative values to sum to 1; equal shares if they sum to nothing.</summary>
    public static void Normalize(Span<float> values)
    {
        float sum = 0;
        foreach (float value in values)
            sum += value;
        if (sum > 0 && float.IsFinite(sum))
            TensorPrimitives.Divide(values, sum, values);
        else
            values.Fill(1f / values.Length);
    }

    [MethodImpl(Simd.Hot)]
    private static void Accumulate(ReadOnlySpan<float> values, Span<double> sums)
    {
        var narrow = MemoryMarshal.Cast<float, Vector<float>>(values);
        var wide = MemoryMarshal.Cast<double, Vector<double>>(sums);
        for (int i = 0; i < narrow.Length; i++)
        {
            wide[2 * i] += Vector.WidenLower(narrow[i]);
            wide[(2 * i) + 1] += Vector.WidenUpper(narrow[i]);
        }

        for (int i = narrow.Length * Vector<float>.Count; i < values.Length; i++)
            sums[i] += values[i];
    }
}
