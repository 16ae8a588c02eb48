using Harken.Signals;

namespace Harken.Stages;

/// <summary>Features of your own. They depend on one window alone and learn nothing, so they are computed once for all folds.</summary>
public abstract record CustomFeatureSet : CustomStage
{
    /// <summary>Names the set.</summary>
    /// <param name="name">Words joined by dots, such as <c>my.jerk</c>.</param>
    protected CustomFeatureSet(string name)
        : base(name)
    {
    }

    /// <summary>A different name for each feature. A model is refused if they are not the names it was trained with.</summary>
    /// <param name="layout">The channels and rate of the windows. Throw a <see cref="HarkenException"/> if they do not suit.</param>
    public abstract IReadOnlyList<string> FeatureNames(SignalLayout layout);

    /// <summary>Describes one window. It is called on several threads at once.</summary>
    /// <param name="window">The samples.</param>
    /// <param name="features">Takes a finite value for each of <see cref="FeatureNames"/>. It starts as zeros.</param>
    public abstract void Extract(WindowSamples window, Span<float> features);
}
