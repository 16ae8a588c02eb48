using System.Numerics.Tensors;
using Harken.Data;

namespace Harken.Learners;

/// <summary>Least squares of the class indicators on terms that arrive one at a time, by modified Gram-Schmidt in double precision.</summary>
internal sealed class GrowingRegression(Targets targets)
{
    /// <summary>A term with less than this share of its squared length outside the earlier ones adds nothing new.</summary>
    public const double Dependent = 1e-7;

    public Targets Targets => targets;

    public List<Direction> Directions { get; } = [];

    /// <summary>The residual sum of squares, over all classes.</summary>
    public double Residual { get; private set; } = targets.Count;

    /// <summary>Takes in a term's values, and overwrites them. Gives false, and keeps nothing, if they depend on the earlier terms.</summary>
    public bool TryAdd(double[] values)
    {
        double before = TensorPrimitives.SumOfSquares<double>(values);
        double[] makeUp = new double[Directions.Count + 1];
        makeUp[^1] = 1;
        foreach (var earlier in Directions)
        {
            double overlap = TensorPrimitives.Dot<double>(earlier.Values, values);
            var part = makeUp.AsSpan(0, earlier.MakeUp.Length);
            TensorPrimitives.MultiplyAdd<double>(earlier.Values, -overlap, values, values);
            TensorPrimitives.MultiplyAdd<double>(earlier.MakeUp, -overlap, part, part);
        }

        double after = TensorPrimitives.SumOfSquares<double>(values);
        if (!(after > Dependent * before))
            return false;
        TensorPrimitives.Divide<double>(values, Math.Sqrt(after), values);
        TensorPrimitives.Divide<double>(makeUp, Math.Sqrt(after), makeUp);
        double[] response = new double[targets.ClassCount];
        for (int r = 0; r < values.Length; r++)
            response[targets.Labels[r]] += values[r];
        Residual -= TensorPrimitives.SumOfSquares<double>(response);
        Directions.Add(new Direction(values, makeUp, response));
        return true;
    }

    /// <summary>A unit vector at right angles to all earlier ones.</summary>
    /// <param name="Values">One per row.</param>
    /// <param name="MakeUp">Its coefficient on each term up to its own.</param>
    /// <param name="Response">Its dot product with each class's indicator.</param>
    internal sealed record Direction(double[] Values, double[] MakeUp, double[] Response);
}
