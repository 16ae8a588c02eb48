using System.Numerics.Tensors;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Learners;

/// <summary>A hidden Markov model whose states emit Gaussian vectors.</summary>
internal sealed class GaussianHmm
{
    /// <summary>No start or transition is less likely than this, so the scaled forward pass never divides by nothing.</summary>
    public const double LeastProbability = 1e-12;

    private readonly Whitener[] _whiteners;

    /// <param name="start">The probability of starting in each state.</param>
    /// <param name="transitions">Row by row, the probability of going from each state to each.</param>
    /// <param name="means">A row per state.</param>
    /// <param name="covariances">One for each state or one for all; a single row stands for a diagonal.</param>
    public GaussianHmm(double[] start, double[] transitions, Matrix means, Matrix[] covariances)
    {
        (Start, Transitions, Means, Covariances) = (start, transitions, means, covariances);
        _whiteners = Array.ConvertAll(covariances, covariance => new Whitener(covariance));
    }

    public double[] Start { get; }

    public double[] Transitions { get; }

    public Matrix Means { get; }

    public Matrix[] Covariances { get; }

    public int States => Means.Rows;

    public static GaussianHmm Load(StateReader state, int width, CovarianceForm form)
    {
        var means = state.Matrix("means", StateReader.Any, width);
        StateReader.Require(means.Rows <= 256, "there are too many states");
        double[] start = state.Doubles("start", means.Rows), transitions = state.Doubles("transitions", means.Rows * means.Rows);
        StateReader.Require(start.Concat(transitions).All(p => p is >= LeastProbability and <= 1), "a probability is out of range");
        Matrix[] covariances = [.. state.Children("covariances", form == CovarianceForm.Tied ? 1 : means.Rows)
            .Select(entry => entry.Matrix("values", form == CovarianceForm.Diagonal ? 1 : width, width))];
        StateReader.Require(covariances.All(c => Enumerable.Range(0, width).All(i => c[c.Rows == 1 ? 0 : i, i] > 0)), "a variance is not positive");
        return new GaussianHmm(start, transitions, means, covariances);
    }

    public void Save(StateWriter state)
    {
        state.Write("start", Start);
        state.Write("transitions", Transitions);
        state.Write("means", Means);
        state.Children("covariances", Covariances, (covariance, entry) => entry.Write("values", covariance));
    }

    /// <summary>The log of the density of one sequence, a row per step. Allocates nothing.</summary>
    public double LogLikelihood(Matrix steps)
    {
        using Scratch<double> emissions = new(steps.Rows * States), forward = new(steps.Rows * States);
        LogEmissions(steps, emissions.Span);
        return Forward(emissions.Span, forward.Span);
    }

    /// <summary>Writes, step by step, the log-density of each state.</summary>
    public void LogEmissions(Matrix steps, Span<double> destination)
    {
        using var stepScratch = Matrix.Rent(steps.Rows, steps.Columns, out var whiteSteps);
        using var meanScratch = Matrix.Rent(1, steps.Columns, out var whiteMean);
        for (int s = 0; s < States; s++)
        {
            var whitener = _whiteners[Math.Min(s, _whiteners.Length - 1)];
            if (s < _whiteners.Length)
                whitener.Apply(steps, whiteSteps);
            whitener.Apply(Means.SliceRows(s, 1), whiteMean);
            for (int t = 0; t < steps.Rows; t++)
            {
                double distance = float.MinNumber(TensorPrimitives.Distance(whiteSteps[t], whiteMean[0]), 1e15f);
                destination[(t * States) + s] = whitener.LogNormalizer - (distance * distance / 2);
            }
        }
    }

    /// <summary>
    /// Rabiner's (1989) scaled forward pass, with each step's densities first divided by their largest. Returns the log-likelihood.
    /// </summary>
    /// <param name="emissions">Log-densities on entry; on return, densities over the step's scale, as the backward pass needs them.</param>
    /// <param name="forward">Receives the probability of each state given the steps so far.</param>
    public double Forward(Span<double> emissions, Span<double> forward)
    {
        double total = 0;
        for (int at = 0; at < emissions.Length; at += States)
        {
            Span<double> density = emissions.Slice(at, States), now = forward.Slice(at, States);
            double largest = TensorPrimitives.Max<double>(density), scale = 0;
            for (int to = 0; to < States; to++)
            {
                double prior = at == 0 ? Start[to] : 0;
                for (int from = 0; at > 0 && from < States; from++)
                    prior += forward[at - States + from] * Transitions[(from * States) + to];
                density[to] = Math.Exp(density[to] - largest);
                scale += now[to] = prior * density[to];
            }

            TensorPrimitives.Divide(now, scale, now);
            TensorPrimitives.Divide(density, scale, density);
            total += largest + Math.Log(scale);
        }

        return total;
    }

    /// <summary>Maps vectors so that a Gaussian of the given covariance becomes the standard one.</summary>
    private sealed class Whitener
    {
        private readonly float[] _scales = [];
        private readonly LinearMap? _map;

        public Whitener(Matrix covariance)
        {
            int width = covariance.Columns;
            double logDeterminant;
            if (covariance.Rows == 1)
            {
                _scales = Array.ConvertAll(covariance[0].ToArray(), variance => 1 / MathF.Sqrt(variance));
                logDeterminant = -2 * _scales.Sum(scale => Math.Log(scale));
            }
            else
            {
                var (factor, basis) = (Cholesky.Factor(covariance), new Matrix(width, width));
                for (int i = 0; i < width; i++)
                    basis[i, i] = 1;
                factor.Whiten(basis);
                (_map, logDeterminant) = (new LinearMap(basis.Transposed()), factor.LogDeterminant());
            }

            LogNormalizer = -(logDeterminant + (width * Math.Log(Math.Tau))) / 2;
        }

        public double LogNormalizer { get; }

        public void Apply(Matrix input, Matrix output)
        {
            _map?.Apply(input, output);
            for (int r = 0; _map is null && r < input.Rows; r++)
                TensorPrimitives.Multiply(input[r], _scales, output[r]);
        }
    }
}
