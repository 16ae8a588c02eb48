using System.Numerics.Tensors;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Learners;

/// <summary>The mean probabilities of one or more fitted feed-forward networks, each a list of layers that ends in a softmax.</summary>
internal sealed class Network(LinearMap[][] members, Activation activation) : Classifier(members[0][^1].Outputs)
{
    private readonly int _widest = members.SelectMany(layers => layers).Max(layer => layer.Outputs);

    public static Network Load(StateReader state, int[] widths, int memberCount, Activation activation) => new(
        [.. state.Children("members", memberCount).Select(member =>
            member.Children("layers", widths.Length - 1).Select((layer, l) => layer.LinearMap("map", widths[l], widths[l + 1])).ToArray())],
        activation);

    public override void Predict(Matrix features, Matrix probabilities)
    {
        using Scratch<float> even = new(features.Rows * _widest), odd = new(features.Rows * _widest);
        probabilities.Clear();
        foreach (var layers in members)
        {
            var signal = features;
            for (int l = 0; l < layers.Length; l++)
            {
                var sums = new Matrix(l % 2 == 0 ? even.Array : odd.Array, features.Rows, layers[l].Outputs);
                layers[l].Apply(signal, sums);
                if (l < layers.Length - 1)
                    activation.Apply(sums.Span);
                signal = sums;
            }

            for (int r = 0; r < features.Rows; r++)
            {
                Statistics.Softmax(signal[r]);
                TensorPrimitives.MultiplyAdd(signal[r], 1f / members.Length, probabilities[r], probabilities[r]);
            }
        }
    }

    public override void Save(StateWriter state) =>
        state.Children("members", members, (layers, member) => member.Children("layers", layers, (layer, entry) => entry.Write("map", layer)));
}
