using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Learners;

/// <summary>A classifier that reads its features through a mapping of its own, such as a scaling or a basis of splines.</summary>
internal sealed class MappedClassifier(FeatureMapping mapping, Classifier inner) : Classifier(inner.ClassCount)
{
    public FeatureMapping Mapping => mapping;

    public static MappedClassifier Load(StateReader state, Func<StateReader, FeatureMapping> mapping, Func<StateReader, FeatureSchema, Classifier> inner)
    {
        var loaded = mapping(state.Child("mapping"));
        return new MappedClassifier(loaded, inner(state.Child("classifier"), loaded.Output));
    }

    public override void Predict(Matrix features, Matrix probabilities)
    {
        using var scratch = Matrix.Rent(features.Rows, mapping.Output.Count, out var mapped);
        mapping.Apply(features, mapped);
        inner.Predict(mapped, probabilities);
    }

    public override void Save(StateWriter state)
    {
        mapping.Save(state.Child("mapping"));
        inner.Save(state.Child("classifier"));
    }
}
