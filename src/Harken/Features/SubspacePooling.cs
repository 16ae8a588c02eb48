using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Harken.Data;
using Harken.Numerics;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Features;

/// <summary>Whether the directions are those of the values as they are, or of their differences from the mean.</summary>
internal enum Decomposition
{
    Svd,
    Pca,
}

/// <summary>
/// Subspace pooling (Amjad et al. 2021): a window is a cloud of points, one per step, and is described by that cloud's main directions.
/// A direction's sign is arbitrary, so each is turned to make its largest entry positive.
/// </summary>
[Stage("subspace", "The leading directions of the window's steps in the space of its channels, by SVD or PCA.")]
internal sealed record SubspacePooling : StatelessFeatureSet
{
    [Option("svd decomposes the steps as they are; pca first takes away their mean.")]
    public Decomposition Method { get; init; }

    [Option("How many directions to keep, at most one per channel.", Min = 1, Max = 1024)]
    public int Components { get; init; } = 3;

    [Option("Whether a direction is as long as the steps' root mean square along it, rather than of length 1.")]
    public bool Weighted { get; init; } = true;

    public override FeatureExtractor Create(SignalLayout layout) => new Extractor(this, layout, Math.Min(Components, layout.Channels.Count));

    /// <summary>
    /// Rotates pairs of rows until all are orthogonal (Hestenes 1958), which leaves each a right singular vector times its singular
    /// value. Unlike <see cref="SymmetricEigen"/> it allocates nothing, and a window of few steps costs little however many channels it has.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    private static void Orthogonalize(Matrix rows, Span<float> spare)
    {
        float negligible = 1e-12f * TensorPrimitives.SumOfSquares(rows.Span);
        bool rotated = true;
        for (int sweep = 0; sweep < 30 && rotated; sweep++)
        {
            rotated = false;
            for (int i = 0; i < rows.Rows; i++)
            {
                for (int j = i + 1; j < rows.Rows; j++)
                {
                    Span<float> x = rows[i], y = rows[j];
                    double xx = TensorPrimitives.SumOfSquares(x), yy = TensorPrimitives.SumOfSquares(y), xy = TensorPrimitives.Dot(x, y);
                    if (!(Math.Abs(xy) > (1e-6 * Math.Sqrt(xx * yy)) + negligible))
                        continue;

                    // This root of the angle leaves the longer row first, so the rows end up sorted.
                    var (sin, cos) = Math.SinCos(Math.Atan2(2 * xy, xx - yy) / 2);
                    TensorPrimitives.Multiply(x, (float)-sin, spare);
                    TensorPrimitives.Multiply(x, (float)cos, x);
                    TensorPrimitives.MultiplyAdd(y, (float)sin, x, x);
                    TensorPrimitives.MultiplyAdd(y, (float)cos, spare, y);
                    rotated = true;
                }
            }
        }
    }

    private sealed class Extractor(SubspacePooling options, SignalLayout layout, int components) : FeatureExtractor
    {
        public override FeatureSchema Schema { get; } = new([.. Enumerable.Range(1, components)
            .SelectMany(k => layout.Channels.Select(name => $"{name}_{Names.Kebab(options.Method.ToString())}{k}"))]);

        public override void Extract(ReadOnlySpan<Window> windows, Matrix features)
        {
            features.Clear();
            for (int w = 0; w < windows.Length; w++)
                Pool(windows[w], features[w]);
        }

        private void Pool(Window window, Span<float> features)
        {
            int channels = layout.Channels.Count, length = window.Length;
            using var valueScratch = Matrix.Rent(channels, length, out var values);
            for (int c = 0; c < channels; c++)
            {
                // Starting from the first sample makes a constant channel exactly zero.
                bool centred = options.Method == Decomposition.Pca;
                TensorPrimitives.Subtract(window[c], centred ? window[c][0] : 0, values[c]);
                TensorPrimitives.Subtract(values[c], centred ? TensorPrimitives.Sum(values[c]) / length : 0, values[c]);
            }

            float scale = Math.Abs(TensorPrimitives.MaxMagnitude(values.Span));
            if (!(scale > 0 && float.IsFinite(scale)))
                return;
            TensorPrimitives.Divide(values.Span, scale, values.Span);

            // A long window's Gram matrix has the same singular vectors in fewer rows, with the singular values squared.
            bool squared = length > channels;
            using var rowScratch = Matrix.Rent(Math.Min(length, channels), channels, out var rows);
            using var spare = new Scratch<float>(channels);
            for (int i = 0; squared && i < channels; i++)
            {
                for (int j = 0; j <= i; j++)
                    rows[i, j] = rows[j, i] = TensorPrimitives.Dot(values[i], values[j]);
            }

            if (!squared)
                values.TransposeTo(rows);
            Orthogonalize(rows, spare.Span);
            WriteLongest(rows, spare.Span[..rows.Rows], squared, scale / MathF.Sqrt(length), features);
        }

        private void WriteLongest(Matrix rows, Span<float> norms, bool squared, float unit, Span<float> features)
        {
            for (int r = 0; r < rows.Rows; r++)
                norms[r] = TensorPrimitives.Norm(rows[r]);
            float noise = 1e-5f * TensorPrimitives.Max(norms);
            for (int k = 0, r; k < components && norms[r = Statistics.ArgMax(norms)] > noise; k++)
            {
                float length = options.Weighted ? unit * (squared ? MathF.Sqrt(norms[r]) : norms[r]) : 1;
                TensorPrimitives.Multiply(rows[r], MathF.CopySign(length / norms[r], LeadingEntry(rows[r])), features.Slice(k * rows.Columns, rows.Columns));
                norms[r] = 0;
            }
        }

        /// <summary>The first entry that is about the largest. Two scores that trade places give entries that differ only by rounding.</summary>
        private static float LeadingEntry(ReadOnlySpan<float> row)
        {
            float nearlyLargest = 0.999f * Math.Abs(TensorPrimitives.MaxMagnitude(row));
            int first = 0;
            while (Math.Abs(row[first]) < nearlyLargest)
                first++;
            return row[first];
        }
    }
}
