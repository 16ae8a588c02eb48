namespace Harken.Stages;

/// <summary>
/// Makes a stage's public init property an option, which recipes set and tune by its name in kebab case and model files keep.
/// It may be an int, double, bool, string or enum.
/// </summary>
/// <param name="summary">What the option does, with its unit.</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class OptionAttribute(string summary) : Attribute
{
    /// <summary>What the option does.</summary>
    public string Summary => summary;

    /// <summary>The smallest value of a number; 0 by default.</summary>
    public double Min { get; init; }

    /// <summary>The largest value of a number; 10⁹ by default.</summary>
    public double Max { get; init; } = 1e9;
}
