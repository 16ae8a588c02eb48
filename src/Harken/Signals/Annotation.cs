namespace Harken.Signals;

/// <summary>A labelled span of a recording.</summary>
/// <param name="Start">The time of its first sample, in nanoseconds on the recording's clock.</param>
/// <param name="End">The time just after it: a sample at this time is outside.</param>
/// <param name="Label">The activity.</param>
/// <param name="Level">Which layer of labels it belongs to, where a recording has several (<c>action</c>, <c>operation</c>).</param>
public readonly record struct Annotation(long Start, long End, string Label, string Level = Annotation.DefaultLevel)
{
    /// <summary>The level of a recording that has only one.</summary>
    public const string DefaultLevel = "activity";

    /// <summary>A label for a whole recording.</summary>
    public static Annotation Whole(string label, string level = DefaultLevel) => new(long.MinValue, long.MaxValue, label, level);
}
