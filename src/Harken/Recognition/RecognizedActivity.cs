using Harken.Signals;

namespace Harken.Recognition;

/// <summary>What was done during one window, or one bout of windows.</summary>
/// <param name="Start">When it starts, in nanoseconds on the recording's clock.</param>
/// <param name="End">Just after it ends.</param>
/// <param name="Label">The activity, or <see cref="Unknown"/>.</param>
/// <param name="Confidence">
/// The probability that the label is right, calibrated on held-out training subjects; for a bout, its windows' mean.
/// For <see cref="Unknown"/> it is not calibrated: it rises from 0.5 at the gate's threshold towards 1.
/// </param>
/// <param name="Level">The level of the label, where a model recognises two.</param>
public readonly record struct RecognizedActivity(long Start, long End, string Label, float Confidence, string Level = Annotation.DefaultLevel)
{
    /// <summary>The label of a window that a model's gate finds unlike everything it was trained on.</summary>
    public const string Unknown = "unknown";
}
