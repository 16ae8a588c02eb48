using Harken.Recognition;

namespace Harken.Evaluation;

/// <summary>What an evaluation measures besides plain accuracy.</summary>
public sealed record EvaluationOptions : TrainingOptions
{
    /// <summary>Smooths each recording's tested windows with the hidden Markov model, as a recipe ending in <c>hmm-smoothing</c> does.</summary>
    public bool Smooth { get; init; }

    /// <summary>Calibrates each fold's model, as training does, so that the calibration error can be measured. It may take several times as long.</summary>
    public bool Calibrate { get; init; }

    /// <summary>Activities kept out of training, to measure how well they are found unknown. A recipe with no gate is given the default one.</summary>
    public IReadOnlyList<string> Unknown { get; init; } = [];

    /// <summary>
    /// Adapts the model to each tested person first, on the first this many seconds (and at most half) of each of their
    /// activities, which are then not scored. Zero adapts on all their windows without labels; null does not adapt.
    /// </summary>
    public double? AdaptSeconds { get; init; }

    /// <summary>Is shown each fold's model, with the index of its recipe.</summary>
    internal Action<int, Fold, Recognizer>? OnModel { get; init; }
}
