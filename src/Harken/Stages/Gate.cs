using Harken.Data;
using Harken.Numerics;

namespace Harken.Stages;

/// <summary>Follows the learner, and finds windows that are none of the activities it knows.</summary>
internal abstract record Gate : Stage
{
    /// <param name="training">The rows as they reached the learner; in a recipe with branches, the first branch's.</param>
    /// <param name="classifier">That learner, fitted.</param>
    /// <param name="context">Seed and progress.</param>
    public abstract NoveltyDetector Fit(FeatureTable training, Classifier classifier, FitContext context);

    public abstract NoveltyDetector Load(StateReader state, FeatureSchema input, int classCount);
}

/// <summary>A fitted <see cref="Gate"/>.</summary>
internal abstract class NoveltyDetector : FittedStage
{
    /// <summary>
    /// Writes for each row how far it is beyond the threshold: above 0 is unknown, and larger is stranger. It stays on the
    /// caller's thread and should allocate nothing.
    /// </summary>
    public abstract void Score(Matrix features, Matrix probabilities, Span<float> novelty);
}
