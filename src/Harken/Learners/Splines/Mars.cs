using Harken.Data;
using Harken.Stages;

namespace Harken.Learners;

/// <summary>
/// Multivariate adaptive regression splines (Friedman 1991) on one indicator per class. A discriminant on the chosen terms then
/// gives probabilities, as in flexible discriminant analysis (Hastie, Tibshirani and Buja 1994).
/// </summary>
[Stage("mars", "Multivariate adaptive regression splines: a discriminant on hinge functions that it chooses and prunes.")]
internal sealed record Mars : Learner
{
    // The terms are nearly collinear by construction, so their covariance needs a little help in single precision.
    private static readonly Pda Discriminant = new() { Lambda = 0.1 };

    [Option("The most hinges multiplied in one term; 1 gives an additive model.", Min = 1, Max = 4)]
    public int Degree { get; init; } = 1;

    [Option("The most terms before pruning; 0 takes twice the features, from 20 to 200.", Max = 1000)]
    public int Terms { get; init; }

    [Option("Candidate knots per feature, at its quantiles.", Min = 1, Max = 1000)]
    public int Knots { get; init; } = 20;

    [Option("The degrees of freedom that pruning charges for a knot.", Max = 1000)]
    public double Penalty { get; init; } = 2;

    [Option("Stop adding terms when a step explains less than this share of the variance.", Max = 1)]
    public double Threshold { get; init; } = 1e-4;

    public override Classifier Fit(FeatureTable training, FitContext context)
    {
        var forward = new SplineSearch(training, this);
        forward.Run(Terms > 0 ? Terms : Math.Clamp(2 * training.Columns, 20, 200));
        var basis = new SplineBasis([.. SplinePruning.Choose(forward.Regression, Penalty).Select(term => forward.Terms[term])]);
        return new MappedClassifier(basis, Discriminant.Fit(basis.ApplyAll(training), context));
    }

    public override Classifier Load(StateReader state, FeatureSchema input, int classCount) => MappedClassifier.Load(
        state, basis => SplineBasis.Load(basis, input.Count), (inner, terms) => Discriminant.Load(inner, terms, classCount));
}
