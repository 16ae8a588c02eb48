using Harken.Learners;
using Harken.Signals;
using Harken.Stages;
using Harken.Transforms;

namespace Harken.Recognition;

internal static class Abidine2022Entries
{
    /// <summary>What stands in for the 561 features of the paper's tables.</summary>
    private const string Features = "rich+coupling/normal-scores";

    public static Windowing Windows { get; } = Windowing.Sliding(2.56);

    public static StageType[] Stages =>
    [
        StageType.Of<Kda>(),
        StageType.Of<Svm>(),
        StageType.Of<SupportVectorKnn>(),
    ];

    public static NamedRecipe[] Recipes => [.. Definitions.Select(recipe => recipe with { Windowing = Windows })];

    private static NamedRecipe[] Definitions =>
    [
        new(
            "aknn",
            $"{Features}/kda:width=[0.5,1,2]/sv-knn:k=[3,7,11],sigma=[2,4],c=[0.3,1]",
            "Abidine 2022: KDA, then adaptive kNN over a weighted SVM's support vectors; k, C and the widths are tuned."),
        new(
            "aknn-published",
            "rich/standardize/kda:sigma=1,spacing=fisher/sv-knn:k=9,sigma=0.8,vote=label-mean,prune=false",
            "Abidine 2022 with the printed widths and equation 14, which do not work."),
        new("aknn-baseline", $"{Features}/knn:k=7,weighted=true", "Abidine 2022, Table 11: adaptive kNN over all training windows."),
        new("kda-aknn", $"{Features}/kda/knn:k=7,weighted=true", "KDA, then adaptive kNN over all training windows: aknn without the support vectors."),
        new("wsvm", $"{Features}/svm:weights=majority", "Abidine 2022, Table 11: a class-weighted SVM."),
        new("pca-wsvm-hmm", $"{Features}/pca/svm:weights=majority/hmm-smoothing", "Abidine 2022, Table 11: principal components, a class-weighted SVM, and smoothing over time."),
        .. from projection in (string[])["lda", "kda"]
           from weighted in (bool[])[false, true]
           from adaptive in (bool[])[false, true]
           select Hybrid(projection, weighted, adaptive),
    ];

    private static NamedRecipe Hybrid(string projection, bool weighted, bool adaptive) => new(
        $"{projection}-{(weighted ? "wsvm" : "svm")}-{(adaptive ? "aknn" : "knn")}",
        $"{Features}/{projection}/sv-knn:weights={(weighted ? "majority" : "equal")},vote={(adaptive ? "distance" : "majority")}",
        $"Abidine 2022, Table 11: {projection.ToUpperInvariant()}, then {(adaptive ? "adaptive" : "plain")} kNN over {(weighted ? "a weighted" : "an")} SVM's support vectors.");
}
