using Harken.Features;
using Harken.Learners;
using Harken.Signals;
using Harken.Stages;
using Harken.Transforms;

namespace Harken.Recognition;

internal static class Amjad2021Entries
{
    /// <summary>The five members of the paper's section 5.1.5, over sequences of atomic scores.</summary>
    public const string Ensemble = "vote(subspace:method=svd/linear-svm:c=1|subspace:method=svd/random-forest:trees=800"
        + "|subspace:method=pca/linear-svm:c=1|subspace:method=pca/random-forest:trees=800|sequence/hmm:states=6,covariance=tied)";

    public static StageType[] Stages =>
    [
        StageType.Of<AtomicLevel>(),
        StageType.Of<Codebook>(),
        StageType.Of<Handcrafted>(),
        StageType.Of<SubspacePooling>(),
        StageType.Of<Sequence>(),
        StageType.Of<Flatten>(),
        StageType.Of<EigenSelect>(),
        StageType.Of<LinearSvm>(),
        StageType.Of<Hmm>(),
    ];

    public static NamedRecipe[] Recipes =>
    [
        new("two-level", "atomic/handcrafted/random-forest:trees=800", "Amjad 2021: composite activities from pooled scores of the atomic ones inside them; gives both levels.")
        {
            Windowing = Windowing.Segments,
        },
        new("two-level-vote", $"atomic/{Ensemble}", "Amjad 2021: the same atomic level under a majority vote of five models.") { Windowing = Windowing.Segments },
        new("score-vote", Ensemble, "Amjad 2021: that vote alone, for data whose channels are atomic scores already.") { Windowing = Windowing.Segments },
    ];
}
