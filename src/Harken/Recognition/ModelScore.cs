namespace Harken.Recognition;

/// <summary>How a model's recipe did on the data it was then trained on, kept in the model file.</summary>
/// <param name="Protocol">How the data were split, such as <c>subjects:10</c>.</param>
/// <param name="Accuracy">The fraction of tested windows labelled rightly.</param>
/// <param name="MacroF1">The mean over activities of the F1 score.</param>
public sealed record ModelScore(string Protocol, double Accuracy, double MacroF1);
