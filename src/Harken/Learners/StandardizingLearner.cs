using Harken.Data;
using Harken.Stages;
using Harken.Transforms;

namespace Harken.Learners;

/// <summary>A learner that standardises its own features, so that its penalty or its first weights suit all of them alike.</summary>
internal abstract record StandardizingLearner : Learner
{
    public sealed override Classifier Fit(FeatureTable training, FitContext context)
    {
        var scaling = new Standardize().Fit(training, context);
        return new MappedClassifier(scaling, FitScaled(scaling.ApplyAll(training), context));
    }

    public sealed override Classifier Load(StateReader state, FeatureSchema input, int classCount) =>
        MappedClassifier.Load(state, scaling => new Standardize().Load(scaling, input), (inner, schema) => LoadScaled(inner, schema, classCount));

    protected abstract Classifier FitScaled(FeatureTable scaled, FitContext context);

    protected abstract Classifier LoadScaled(StateReader state, FeatureSchema input, int classCount);
}
