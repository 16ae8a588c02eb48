using Harken.Features;
using Harken.Signals;
using Harken.Stages;
using Harken.Transforms;

namespace Harken.Recognition;

internal static class Saputri2014Entries
{
    // Eight terms at 50 Hz look back a sixth of a second. The correlograms reach a whole step, which carries over better to new people.
    private const string Features = "arma:lags=25", Network = "mlp:decay=1";

    /// <summary>The paper's windows: two seconds, side by side.</summary>
    public static Windowing Windowing => Windowing.Sliding(2, 0);

    public static StageType[] Stages =>
    [
        StageType.Of<Arma>(),
        StageType.Of<GeneticSelection>(),
    ];

    public static NamedRecipe[] Recipes =>
    [
        Named("genetic", $"{Features}/genetic-selection/{Network}", "Saputri et al. (2014): time-series features, three-stage genetic selection and a log-sigmoid network."),
        Named("genetic-unselected", $"{Features}/{Network}", "The features and network of genetic, with no selection."),
        Named("genetic-published", $"arma/genetic-selection/{Network}", "As genetic, but from the paper's 66 features per sensor, without the correlograms."),
    ];

    private static NamedRecipe Named(string name, string text, string summary) => new(name, text, summary) { Windowing = Windowing };
}
