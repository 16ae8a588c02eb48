using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Harken.Data;
using Harken.Numerics;

namespace Harken.Learners;

/// <summary>
/// Minimises Σ cross-entropy + decay × Σ weight² by back-propagation over mini-batches, with Adam (Kingma and Ba 2015) and a
/// step that falls to zero along half a cosine. Each pass through a layer is one matrix product.
/// </summary>
internal sealed class NetworkTrainer
{
    private const float MomentumDecay = 0.9f, VarianceDecay = 0.999f;

    private readonly NetworkLearner _options;
    private readonly Rng _random;
    private readonly Matrix[] _signals, _errors;

    /// <param name="options">The activation and the schedule.</param>
    /// <param name="widths">The sizes of the input, each hidden layer and the output.</param>
    /// <param name="random">Draws the first weights (Glorot and Bengio 2010), the batches and the dropped inputs.</param>
    public NetworkTrainer(NetworkLearner options, int[] widths, Rng random)
    {
        (_options, _random) = (options, random);
        Layers = [.. widths.Zip(widths.Skip(1), (inputs, outputs) => new Layer(new Parameters(inputs, outputs), new Parameters(1, outputs)))];
        _signals = [.. widths.Select(width => new Matrix(options.Batch, width))];
        _errors = [.. widths.Skip(1).Select(width => new Matrix(options.Batch, width))];
        foreach (var weights in Layers.Select(layer => layer.Weights.Values))
        {
            double reach = Math.Sqrt(6.0 / (weights.Rows + weights.Columns));
            foreach (ref float weight in weights.Span)
                weight = (float)random.Uniform(-reach, reach);
        }
    }

    public Layer[] Layers { get; }

    /// <summary>Trains on the given rows, which may repeat and which it shuffles.</summary>
    public LinearMap[] Train(FeatureTable table, int[] rows)
    {
        // A small table takes smaller batches, or its epochs would hold too few steps to learn anything.
        int batch = Math.Min(_options.Batch, Math.Max(8, rows.Length / 16)), batches = (rows.Length + batch - 1) / batch;
        float[] classWeights = table.Targets.ClassWeights(_options.Balance);
        float decay = (float)(2 * _options.Decay / rows.Length);
        double steps = (double)batches * _options.Epochs;
        long step = 0;
        for (int epoch = 0; epoch < _options.Epochs; epoch++)
        {
            Workers.ThrowIfCancelled();
            _random.Shuffle<int>(rows);
            for (long b = 0; b < batches; b++)
            {
                Backpropagate(table, rows.AsSpan((int)(b * rows.Length / batches)..(int)((b + 1) * rows.Length / batches)), classWeights);
                double rate = _options.Rate * (1 + Math.Cos(Math.PI * step++ / steps)) / 2;
                rate *= Math.Sqrt(1 - Math.Pow(VarianceDecay, step)) / (1 - Math.Pow(MomentumDecay, step));
                foreach (var layer in Layers)
                {
                    layer.Weights.Step((float)rate, decay);
                    layer.Bias.Step((float)rate, 0);
                }
            }
        }

        return [.. Layers.Select(layer => new LinearMap(layer.Weights.Values.Transposed(), layer.Bias.Values[0].ToArray()))];
    }

    /// <summary>Leaves in each layer the gradient of the batch's mean weighted cross-entropy, and returns that mean.</summary>
    public double Backpropagate(FeatureTable table, ReadOnlySpan<int> rows, float[] classWeights)
    {
        int count = rows.Length;
        Forward(table.Values, rows);
        double loss = 0;
        for (int r = 0; r < count; r++)
        {
            Span<float> probabilities = _signals[^1][r], error = _errors[^1][r];
            int label = table.Labels[rows[r]];
            float weight = classWeights[label] / count;
            Statistics.Softmax(probabilities);
            loss -= weight * Math.Log(probabilities[label]);
            TensorPrimitives.Multiply(probabilities, weight, error);
            error[label] -= weight;
        }

        for (int l = Layers.Length - 1; l >= 0; l--)
        {
            var (weights, bias) = Layers[l];
            Matrix input = _signals[l].SliceRows(0, count), error = _errors[l].SliceRows(0, count);
            weights.Gradient.Clear();
            Gemm.Add(weights.Gradient, input, true, error, false);
            bias.Gradient.Clear();
            for (int r = 0; r < count; r++)
                TensorPrimitives.Add(bias.Gradient[0], error[r], bias.Gradient[0]);
            if (l == 0)
                break;

            var earlier = _errors[l - 1].SliceRows(0, count);
            earlier.Clear();
            Gemm.Add(earlier, error, false, weights.Values, true);
            _options.Activation.Backpropagate(input.Span, earlier.Span);
        }

        return loss;
    }

    private void Forward(Matrix features, ReadOnlySpan<int> rows)
    {
        for (int r = 0; r < rows.Length; r++)
            features[rows[r]].CopyTo(_signals[0][r]);
        if (_options.Dropout > 0)
        {
            float kept = (float)(1 / (1 - _options.Dropout));
            foreach (ref float value in _signals[0].SliceRows(0, rows.Length).Span)
                value *= _random.NextDouble() < _options.Dropout ? 0 : kept;
        }

        for (int l = 0; l < Layers.Length; l++)
        {
            var sums = _signals[l + 1].SliceRows(0, rows.Length);
            for (int r = 0; r < rows.Length; r++)
                Layers[l].Bias.Values[0].CopyTo(sums[r]);
            Gemm.Add(sums, _signals[l].SliceRows(0, rows.Length), false, Layers[l].Weights.Values, false);
            if (l < Layers.Length - 1)
                _options.Activation.Apply(sums.Span);
        }
    }

    /// <summary>Weights with a row per input, and one row of biases.</summary>
    internal sealed record Layer(Parameters Weights, Parameters Bias);

    /// <summary>Values being learnt, with their gradient and Adam's two running moments.</summary>
    internal sealed class Parameters
    {
        // Padded to whole vectors, so that the update has no tail.
        private readonly float[] _values, _gradient, _momentum, _variance;

        public Parameters(int rows, int columns)
        {
            int length = (rows * columns) + Vector<float>.Count;
            (_values, _gradient, _momentum, _variance) = (new float[length], new float[length], new float[length], new float[length]);
            (Values, Gradient) = (new Matrix(_values, rows, columns), new Matrix(_gradient, rows, columns));
        }

        public Matrix Values { get; }

        public Matrix Gradient { get; }

        [MethodImpl(Simd.Hot)]
        public void Step(float rate, float decay)
        {
            for (int i = 0; i < _values.Length - Vector<float>.Count; i += Vector<float>.Count)
            {
                var value = Vector.LoadUnsafe(ref _values[i]);
                var gradient = Vector.LoadUnsafe(ref _gradient[i]) + (value * decay);
                var momentum = (Vector.LoadUnsafe(ref _momentum[i]) * MomentumDecay) + (gradient * (1 - MomentumDecay));
                var variance = (Vector.LoadUnsafe(ref _variance[i]) * VarianceDecay) + (gradient * gradient * (1 - VarianceDecay));
                momentum.StoreUnsafe(ref _momentum[i]);
                variance.StoreUnsafe(ref _variance[i]);
                (value - (momentum * rate / (Vector.SquareRoot(variance) + new Vector<float>(1e-8f)))).StoreUnsafe(ref _values[i]);
            }
        }
    }
}
