using Harken.Signals;

namespace Harken.Stages;

/// <summary>A recipe that has a name in the catalogue.</summary>
/// <param name="Name">What the user types.</param>
/// <param name="Text">Its stages.</param>
/// <param name="Summary">One sentence for <c>harken recipes</c> and the manual.</param>
internal sealed record NamedRecipe(string Name, string Text, string Summary)
{
    /// <summary>The windows it is meant for, used when the user chooses none.</summary>
    public Windowing? Windowing { get; init; }
}
