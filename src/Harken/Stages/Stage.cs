namespace Harken.Stages;

/// <summary>
/// One step of a recipe: immutable options, from which <c>Fit</c> makes an immutable, thread-safe, savable thing. A stage
/// carries a <see cref="StageAttribute"/>, marks its options with <see cref="OptionAttribute"/>, and has a line in the catalogue.
/// </summary>
internal abstract record Stage
{
    /// <summary>Whether fitting reads the labels. Validation then has to refit the stage, and not only the learner after it.</summary>
    public virtual bool UsesLabels => false;

    /// <summary>The user's stage that this one stands for, and which holds its options; null for one of the catalogue's.</summary>
    public virtual CustomStage? Custom => null;

    /// <summary>For a stage that holds a recipe or a model of its own: a copy in which those may use a user's stages.</summary>
    public virtual Stage Knowing(StageType[] supplied) => this;

    /// <summary>Throws a <see cref="UsageException"/> if the options do not go together. Ranges are checked already.</summary>
    public virtual void Validate()
    {
    }
}

/// <summary>A stage's name in recipes, and one sentence for <c>harken recipes</c> and the manual.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class StageAttribute(string name, string summary) : Attribute
{
    public string Name => name;

    public string Summary => summary;
}
