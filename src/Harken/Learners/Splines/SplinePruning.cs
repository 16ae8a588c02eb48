using System.Numerics.Tensors;

namespace Harken.Learners;

/// <summary>The backward pass of MARS: drops the least useful term again and again, and keeps the set that cross-validates best.</summary>
internal static class SplinePruning
{
    /// <summary>The terms to keep, without the constant unless it is the only one there is.</summary>
    public static int[] Choose(GrowingRegression regression, double penalty)
    {
        var (inverse, coefficients) = Solve(regression);
        List<int> kept = [.. Enumerable.Range(1, inverse.Length - 1)];
        (int[] best, double least) = ([0], double.PositiveInfinity);
        double residual = Math.Max(0, regression.Residual);
        double Loss(int term) => TensorPrimitives.SumOfSquares<double>(coefficients[term]) / inverse[term][term];
        while (kept.Count > 0)
        {
            // Generalised cross-validation, with a knot for every two terms.
            double freedom = 1 - ((1 + kept.Count + (penalty * kept.Count / 2)) / regression.Targets.Count);
            double score = freedom > 0 ? residual / (freedom * freedom) : double.PositiveInfinity;
            if (score <= least)
                (best, least) = ([.. kept], score);

            int dropped = kept.MinBy(Loss);
            residual += Loss(dropped);
            kept.Remove(dropped);
            foreach (int term in kept)
            {
                double share = -inverse[term][dropped] / inverse[dropped][dropped];
                TensorPrimitives.MultiplyAdd<double>(coefficients[dropped], share, coefficients[term], coefficients[term]);
                TensorPrimitives.MultiplyAdd<double>(inverse[dropped], share, inverse[term], inverse[term]);
            }
        }

        return best;
    }

    /// <summary>The inverse of the terms' Gram matrix, and each term's coefficient for each class.</summary>
    private static (double[][] Inverse, double[][] Coefficients) Solve(GrowingRegression regression)
    {
        int count = regression.Directions.Count;
        (double[][] inverse, double[][] coefficients) = (new double[count][], new double[count][]);
        for (int term = 0; term < count; term++)
        {
            (inverse[term], coefficients[term]) = (new double[count], new double[regression.Targets.ClassCount]);
            foreach (var (_, makeUp, response) in regression.Directions.Skip(term))
            {
                var part = inverse[term].AsSpan(0, makeUp.Length);
                TensorPrimitives.MultiplyAdd<double>(makeUp, makeUp[term], part, part);
                TensorPrimitives.MultiplyAdd<double>(response, makeUp[term], coefficients[term], coefficients[term]);
            }
        }

        return (inverse, coefficients);
    }
}
