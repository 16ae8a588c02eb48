using System.Numerics.Tensors;

namespace Harken.Numerics;

/// <summary>A kernel that is a function of squared distance, so that its values come from one matrix product.</summary>
/// <param name="Gamma">
/// Above 0, the kernel is exp(-γ d²). At 0 it is -d²/2, which gives a machine with a bias the same solution as the dot product
/// does (Schölkopf 2000), and loses no precision when the features are far from the origin.
/// </param>
internal readonly record struct RadialKernel(float Gamma)
{
    /// <summary>Products of smaller kernel values would be subnormal, which many processors handle a hundred times slower.</summary>
    private const float LowestExponent = -40;

    /// <summary>The kernel of a point with itself.</summary>
    public float Diagonal => Gamma > 0 ? 1 : 0;

    /// <summary>exp(-d² / <paramref name="squaredWidth"/>), where a width of nothing, as of identical points, counts as 1.</summary>
    public static RadialKernel Gaussian(double squaredWidth) => new((float)Math.Clamp(squaredWidth > 0 ? 1 / squaredWidth : 1, 1e-30, 1e30));

    /// <summary>The median squared distance between distinct rows, from a sample of pairs; 0 if all rows are equal.</summary>
    public static double MedianSquaredDistance(Matrix points, Rng random) => Statistics.UpperMedian(Enumerable.Range(0, 4000)
        .Select(_ => Math.Pow(TensorPrimitives.Distance(points[random.Next(points.Rows)], points[random.Next(points.Rows)]), 2))
        .Where(distance => distance > 0).DefaultIfEmpty());

    /// <summary>Writes one row per query and one column per point. Allocates nothing and stays on the caller's thread.</summary>
    public void Evaluate(Matrix queries, PointSet points, Matrix values)
    {
        points.SquaredDistances(queries, values);
        for (int r = 0; r < values.Rows; r++)
            FromSquaredDistances(values[r]);
    }

    /// <summary>Replaces squared distances by the kernel's values.</summary>
    public void FromSquaredDistances(Span<float> values)
    {
        TensorPrimitives.Multiply(values, Gamma > 0 ? -Gamma : -0.5f, values);
        if (Gamma > 0)
        {
            TensorPrimitives.MaxNumber(values, LowestExponent, values);
            TensorPrimitives.Exp(values, values);
        }
    }
}
