namespace Harken.Numerics;

/// <summary>
/// x ↦ W x + b, with W packed once for <see cref="GemmKernel"/>. This is what fitted models predict with: it allocates
/// nothing, stays on the caller's thread, and gives a row the same bits alone as in a batch.
/// </summary>
internal sealed class LinearMap
{
    private readonly Matrix[] _slices;

    /// <param name="weights">One row per output. Kept, not copied.</param>
    /// <param name="bias">One value per output; zeros if absent.</param>
    public LinearMap(Matrix weights, float[]? bias = null)
    {
        (Weights, Bias) = (weights, bias ?? new float[weights.Rows]);
        ArgumentOutOfRangeException.ThrowIfNotEqual(Bias.Length, weights.Rows, nameof(bias));
        int panels = GemmKernel.PanelCount(Outputs), width = GemmKernel.PanelWidth;
        _slices = new Matrix[(Inputs + GemmKernel.Depth - 1) / GemmKernel.Depth];
        for (int s = 0; s < _slices.Length; s++)
        {
            int first = s * GemmKernel.Depth, depth = Math.Min(GemmKernel.Depth, Inputs - first);
            float[] packed = new float[(panels * depth * width) + 16];
            _slices[s] = new Matrix(packed, Simd.Misalignment(packed), panels * depth, width, width);
            GemmKernel.Pack(weights.SliceColumns(first, depth), transposed: true, _slices[s], 0, panels);
        }
    }

    public Matrix Weights { get; }

    public float[] Bias { get; }

    public int Inputs => Weights.Columns;

    public int Outputs => Weights.Rows;

    public void Apply(Matrix input, Matrix output)
    {
        if (input.Columns != Inputs || output.Columns != Outputs || input.Rows != output.Rows)
            throw new ArgumentException("The matrices' shapes do not agree with the map.", nameof(input));
        for (int r = 0; r < output.Rows; r++)
            Bias.CopyTo(output[r]);
        for (int s = 0; s < _slices.Length; s++)
        {
            int first = s * GemmKernel.Depth;
            GemmKernel.Multiply(output, input.SliceColumns(first, Math.Min(GemmKernel.Depth, Inputs - first)), _slices[s], 1);
        }
    }
}
