namespace Harken.Stages;

/// <summary>
/// One step of a recipe: immutable options, from which <c>Fit</c> makes an immutable, thread-safe, savable thing. A stage
/// carries a <see cref="StageAttribute"/>, marks its options with <see cref="OptionAttribute"/>, and has a line in the catalogue.
/// </summary>
internal abstract record Stage
{
    /// <summary>Whether fitting reads the labels. Validation then has to refit the stage, and not only the learner after it.</summary>
    public virtual bool UsesLabels => false;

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

/// <summary>
/// Makes a public init property an option, named in kebab case. It may be an int, double, bool, string or enum; its initial
/// value is the default. A string may hold a recipe, written in parentheses.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class OptionAttribute(string summary) : Attribute
{
    public string Summary => summary;

    public double Min { get; init; }

    public double Max { get; init; } = 1e9;
}
