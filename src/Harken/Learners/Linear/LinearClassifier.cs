using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Learners;

/// <summary>Probabilities as the softmax of linear scores.</summary>
internal sealed class LinearClassifier(LinearMap map) : Classifier(map.Outputs)
{
    public LinearMap Map => map;

    public static LinearClassifier Load(StateReader state, FeatureSchema input, int classCount) => new(state.LinearMap("map", input.Count, classCount));

    public override void Predict(Matrix features, Matrix probabilities)
    {
        map.Apply(features, probabilities);
        for (int r = 0; r < probabilities.Rows; r++)
            Statistics.Softmax(probabilities[r]);
    }

    public override void Save(StateWriter state) => state.Write("map", map);
}
