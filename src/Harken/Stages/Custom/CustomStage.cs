using System.Diagnostics.CodeAnalysis;

namespace Harken.Stages;

/// <summary>
/// A stage written outside Harken: a <see cref="CustomFeatureSet"/> or a <see cref="CustomLearner"/>. Give an instance to
/// <c>Recipe.Parse</c> and <c>Recognizer.Load</c>, which copy it and set the copy's <see cref="OptionAttribute">options</see>.
/// </summary>
/// <remarks>It must be immutable, for it is used on several threads at once. A model file holds its name and options, never its code.</remarks>
[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicProperties)]
public abstract record CustomStage
{
    private protected CustomStage(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        Name = IsName(name) ? name : throw new ArgumentException(
            $"A custom stage's name is words of small letters, digits and hyphens joined by dots, such as my.jerk, not '{name}'.", nameof(name));
    }

    /// <summary>Its name in recipes and model files, such as <c>my.jerk</c>. It has a dot, which no name of Harken's own will ever have.</summary>
    public string Name { get; }

    internal static bool IsName(string name) =>
        name.Split('.') is { Length: > 1 } words && words.All(word => word.Length > 0 && word.All(c => c is (>= 'a' and <= 'z') or (>= '0' and <= '9') or '-'));
}
