namespace Harken.Stages;

/// <summary>What a stage's <c>Fit</c> returns: immutable, thread-safe and savable.</summary>
internal abstract class FittedStage
{
    /// <summary>Writes what was learnt. The stage's options are saved for it, and are there again when it loads.</summary>
    public abstract void Save(StateWriter state);
}
