using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Learners;

/// <summary>The vote of a row's nearest stored points. A tie goes to the class with the nearer neighbours.</summary>
internal class NeighbourVote : Classifier
{
    private readonly float[] _classWeights;
    private readonly double _order;
    private readonly bool _weighted;
    private readonly PointSet? _euclidean;

    /// <param name="points">One per row. Kept, not copied.</param>
    /// <param name="labels">Each point's class.</param>
    /// <param name="classWeights">What a vote of each class is worth.</param>
    /// <param name="k">The number of neighbours.</param>
    /// <param name="order">The order of the Minkowski distance.</param>
    /// <param name="weighted">Whether votes are weighted by one over the distance; exact matches then vote alone.</param>
    public NeighbourVote(Matrix points, int[] labels, float[] classWeights, int k, double order, bool weighted)
        : base(classWeights.Length)
    {
        (Points, Labels, _classWeights, K, _order, _weighted) = (points, labels, classWeights, Math.Min(k, points.Rows), order, weighted);
        _euclidean = order == 2 ? new PointSet(points) : null;
    }

    public Matrix Points { get; }

    public int[] Labels { get; }

    public int K { get; }

    public static NeighbourVote Load(StateReader state, int columns, int classCount, int k, double order, bool weighted)
    {
        var (points, labels, classWeights) = LoadPoints(state, columns, classCount);
        return new NeighbourVote(points, labels, classWeights, k, order, weighted);
    }

    public static (Matrix Points, int[] Labels, float[] ClassWeights) LoadPoints(StateReader state, int columns, int classCount)
    {
        var points = state.Matrix("points", StateReader.Any, columns);
        return (points, state.Ints("labels", points.Rows, 0, classCount - 1), state.Floats("classWeights", classCount));
    }

    public override void Save(StateWriter state)
    {
        state.Write("points", Points);
        state.Write("labels", Labels);
        state.Write("classWeights", _classWeights);
    }

    public sealed override void Predict(Matrix features, Matrix probabilities)
    {
        using var scratch = Matrix.Rent(features.Rows, Points.Rows, out var ranks);
        using var nearest = new Scratch<int>(K);
        using var distances = new Scratch<float>(K);
        using var work = new Scratch<float>(features.Columns);
        _euclidean?.SquaredDistances(features, ranks);
        for (int r = 0; r < features.Rows; r++)
        {
            for (int p = 0; _euclidean is null && p < Points.Rows; p++)
                ranks[r, p] = PowerSum(features[r], Points[p], work.Span);
            Select(ranks[r], nearest.Span, distances.Span);

            // Distances through a matrix product rank well, but do not give an exact match exactly 0.
            for (int i = 0; i < K; i++)
                distances.Array[i] = MathF.Pow(PowerSum(features[r], Points[nearest.Array[i]], work.Span), (float)(1 / _order));
            Vote(nearest.Span, distances.Span, probabilities[r]);
        }
    }

    /// <summary>Turns a row's neighbours, nearest first, into probabilities.</summary>
    protected virtual void Vote(ReadOnlySpan<int> nearest, ReadOnlySpan<float> distances, Span<float> probabilities)
    {
        probabilities.Clear();
        float least = TensorPrimitives.Min(distances);
        for (int i = 0; i < nearest.Length; i++)
        {
            float vote = !_weighted ? 1 + (1e-3f / nearest.Length / (1 + i)) : distances[i] <= least ? 1 : least / distances[i];
            probabilities[Labels[nearest[i]]] += vote * _classWeights[Labels[nearest[i]]];
        }

        Statistics.Normalize(probabilities);
    }

    /// <summary>The positions of the smallest values, in order; of equal ones, the earlier.</summary>
    [MethodImpl(Simd.Hot)]
    private static void Select(ReadOnlySpan<float> values, Span<int> positions, Span<float> smallest)
    {
        for (int p = 0, held = 0; p < values.Length; p++)
        {
            if (held == positions.Length && !(values[p] < smallest[^1]))
                continue;
            int at = held < positions.Length ? held++ : held - 1;
            for (; at > 0 && values[p] < smallest[at - 1]; at--)
                (smallest[at], positions[at]) = (smallest[at - 1], positions[at - 1]);
            (smallest[at], positions[at]) = (values[p], p);
        }
    }

    [MethodImpl(Simd.Hot)]
    private float PowerSum(ReadOnlySpan<float> a, ReadOnlySpan<float> b, Span<float> work)
    {
        TensorPrimitives.Subtract(a, b, work);
        if (_order is 1 or 2)
            return _order == 1 ? TensorPrimitives.SumOfMagnitudes(work) : TensorPrimitives.SumOfSquares(work);
        float sum = 0;
        foreach (float difference in work)
            sum += _order == 1.5 ? Math.Abs(difference) * MathF.Sqrt(Math.Abs(difference)) : MathF.Pow(Math.Abs(difference), (float)_order);
        return sum;
    }
}
