using System.Numerics.Tensors;
using Harken.Numerics;

namespace Harken.Learners;

/// <summary>Fits one <see cref="GaussianHmm"/> by expectation-maximisation (Rabiner 1989), starting from a k-means division of the steps.</summary>
/// <param name="options">States, covariance and when to stop.</param>
/// <param name="data">The sequences of one class.</param>
/// <param name="floor">What is added to each value's variance.</param>
internal sealed class BaumWelch(Hmm options, Sequences data, float[] floor)
{
    /// <summary>Added to every expected count, so that a transition that training never saw stays possible.</summary>
    private const double Pseudocount = 0.01;

    public GaussianHmm Fit(Rng random)
    {
        var clusters = KMeans.Fit(data.Steps, options.States, random);
        int states = clusters.Centres.Rows;
        var counts = new Counts(new Matrix(states, data.Steps.Rows), new double[states], new double[states * states]);
        for (int t = 0; t < data.Steps.Rows; t++)
            counts.Occupancy[clusters.Assignment[t], t] = 1;

        var model = Maximize(counts);
        double last = double.NegativeInfinity;
        for (int round = 0; round < options.Iterations; round++)
        {
            double perStep = Expect(model, counts) / data.Steps.Rows;
            if (!(perStep - last > options.Tolerance))
                break;
            (model, last) = (Maximize(counts), perStep);
        }

        return model;
    }

    private static double[] Probabilities(double[] counts, int states) => [.. counts.Chunk(states).SelectMany(row =>
        row.Select(count => Math.Max(GaussianHmm.LeastProbability, (count + Pseudocount) / (row.Sum() + (states * Pseudocount)))))];

    /// <summary>Fills the counts by the forward and backward passes, and returns the log-likelihood.</summary>
    private double Expect(GaussianHmm model, Counts counts)
    {
        int states = model.States, first = 0;
        double[] emissions = new double[data.Steps.Rows * states], forward = new double[emissions.Length], backward = new double[states], ahead = new double[states];
        model.LogEmissions(data.Steps, emissions);
        Array.Clear(counts.Starts);
        Array.Clear(counts.Transitions);
        double total = 0;
        foreach (int length in data.Lengths)
        {
            total += model.Forward(emissions.AsSpan(first * states, length * states), forward.AsSpan(first * states, length * states));
            Array.Fill(backward, 1);
            for (int t = first + length - 1; t >= first; t--)
            {
                for (int s = 0; s < states; s++)
                {
                    counts.Occupancy[s, t] = (float)(forward[(t * states) + s] * backward[s]);
                    ahead[s] = emissions[(t * states) + s] * backward[s];
                }

                for (int from = 0; t > first && from < states; from++)
                {
                    backward[from] = 0;
                    for (int to = 0; to < states; to++)
                    {
                        double path = model.Transitions[(from * states) + to] * ahead[to];
                        backward[from] += path;
                        counts.Transitions[(from * states) + to] += forward[((t - 1) * states) + from] * path;
                    }
                }
            }

            for (int s = 0; s < states; s++)
                counts.Starts[s] += counts.Occupancy[s, first];
            first += length;
        }

        return total;
    }

    private GaussianHmm Maximize(Counts counts)
    {
        var steps = data.Steps;
        int states = counts.Starts.Length, width = steps.Columns;
        bool tied = options.Covariance == CovarianceForm.Tied, diagonal = options.Covariance == CovarianceForm.Diagonal;
        var means = Gemm.Multiply(counts.Occupancy, steps);
        Matrix[] covariances = [.. Enumerable.Range(0, tied ? 1 : states).Select(_ => new Matrix(diagonal ? 1 : width, width))];
        using var scratch = Matrix.Rent(steps.Rows, width, out var weighted);
        for (int s = 0; s < states; s++)
        {
            // A state that no step visits shrinks to the floor, and does no harm.
            float visits = Math.Max(TensorPrimitives.Sum(counts.Occupancy[s]), 1e-10f);
            TensorPrimitives.Divide(means[s], visits, means[s]);
            var covariance = covariances[tied ? 0 : s];
            int rows = 0;
            for (int t = 0; t < steps.Rows; t++)
            {
                if (counts.Occupancy[s, t] < 1e-8f)
                    continue;
                var row = weighted[rows++];
                TensorPrimitives.Subtract(steps[t], means[s], row);
                TensorPrimitives.Multiply(row, MathF.Sqrt(counts.Occupancy[s, t] / (tied ? steps.Rows : visits)), row);
                if (diagonal)
                    TensorPrimitives.MultiplyAdd(row, row, covariance[0], covariance[0]);
            }

            if (!diagonal)
                Gemm.Add(covariance, weighted.SliceRows(0, rows), true, weighted.SliceRows(0, rows), false);
        }

        foreach (var covariance in covariances)
        {
            for (int i = 0; i < width; i++)
                covariance[diagonal ? 0 : i, i] += floor[i];
        }

        return new GaussianHmm(Probabilities(counts.Starts, states), Probabilities(counts.Transitions, states), means, covariances);
    }

    /// <param name="Occupancy">The probability of each state (row) at each step (column).</param>
    /// <param name="Starts">The expected number of sequences that start in each state.</param>
    /// <param name="Transitions">The expected number of moves from each state to each.</param>
    private sealed record Counts(Matrix Occupancy, double[] Starts, double[] Transitions);
}
