using Harken.Features;
using Harken.Signals;
using Harken.Stages;
using Harken.Transforms;

namespace Harken.Recognition;

internal static class Saputri2014Entries
{
    /// <summary>The paper's windows: two seconds, side by side.</summary>
    public static Windowing Windowing => Windowing.Sliding(2, 0);

    public static StageType[] Stages =>
    [
        StageType.Of<Arma>(),
        StageType.Of<GeneticSelection>(),
    ];

    public static NamedRecipe[] Recipes =>
    [
        new("genetic", "arma/genetic-selection/mlp", "Saputri et al. (2014): time-series features, three-stage genetic selection and a log-sigmoid network.") { Windowing = Windowing },
        new("genetic-unselected", "arma/mlp", "The same features and network with no selection.") { Windowing = Windowing },
    ];
}
