using Harken.Data;
using Harken.Signals;

namespace Harken.Stages;

/// <summary>
/// Turns each window into another window before features are taken, such as a sequence of an inner recogniser's scores.
/// It may also give more training windows than it took, to augment them.
/// </summary>
internal abstract record WindowStage : Stage
{
    /// <summary>Returns the fitted stage, and the windows that later stages train on (out-of-fold, if it uses labels).</summary>
    public abstract (WindowMapping Mapping, WindowSet Training) Fit(WindowSet training, FitContext context);

    public abstract WindowMapping Load(StateReader state, SignalLayout input);
}

/// <summary>A fitted <see cref="WindowStage"/>.</summary>
internal abstract class WindowMapping : FittedStage
{
    public abstract SignalLayout Output { get; }

    public abstract Window Map(Window window);
}
