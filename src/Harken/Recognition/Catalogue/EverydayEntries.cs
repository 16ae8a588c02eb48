using Harken.Features;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Recognition;

internal static class EverydayEntries
{
    public static StageType[] Stages =>
    [
        StageType.Of<OrientationFreeFeatures>(),
        StageType.Of<Augment>(),
    ];

    public static NamedRecipe[] Recipes =>
    [
        new(
            "everyday",
            "augment:copies=3,rotation=0,sway=12,pace=0.2,vigour=0.35,noise=0.1/orientation-free/standardize"
                + "/mlp:activation=relu,hidden=128,epochs=12,rate=0.003,decay=10,dropout=0.2/mahalanobis-gate:rejection=0.01",
            "The recipe of the built-in model, for a device that may be worn any way up.")
        {
            Windowing = Windowing.Sliding(5),
        },
    ];
}
