using System.Numerics.Tensors;
using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Learners;

/// <summary>
/// One linear machine per class against all others. Validation inside the training set chooses C from 2⁻⁶ to 2⁶, as Amjad et al.
/// (2021) do, and its decisions fit the sigmoid that turns a distance from the boundary into a score from 0 to 1.
/// </summary>
[Stage("linear-svm", "Linear support vector machines, one class against all, with C chosen by validation and scores calibrated to 0..1.")]
internal sealed record LinearSvm : Learner
{
    private const int Folds = 3;

    [Option("The cost of a point on the wrong side of the margin; 0 chooses among the powers of two from 1/64 to 64.", Max = 1e6)]
    public double C { get; init; }

    [Option("The loss beyond the margin.")]
    public MarginLoss Loss { get; init; }

    [Option("The violation of optimality at which the solver stops.", Min = 1e-6, Max = 1)]
    public double Tolerance { get; init; } = 0.1;

    public override Classifier Fit(FeatureTable training, FitContext context) => FitValidated(training, InnerFolds.For(training.Targets, Folds), context).Classifier;

    public override (Classifier Classifier, Matrix HeldOut) FitValidated(FeatureTable training, InnerFolds folds, FitContext context)
    {
        float[] mean = Statistics.ColumnMeans(training.Values);
        var problem = new DualProblem(Statistics.Centred(training.Values, mean), Loss, Tolerance);
        double[] costs = C > 0 ? [C] : folds.Count < 2 ? [1] : [.. Enumerable.Range(-6, 13).Select(power => Math.Pow(2, power))];
        var decisions = Validate(problem, training, folds, costs, context);
        int[] judged = folds.Count < 2 ? [] : folds.Learnable(training.Targets);

        // Of equally good costs the lowest, which has the widest margin.
        int best = Enumerable.Range(0, costs.Length).MaxBy(k => judged.Count(r => Statistics.ArgMax(decisions[k][r]) == training.Labels[r]));
        var sigmoid = Sigmoid.Fit(decisions[best].TakeRows(judged), Array.ConvertAll(judged, r => training.Labels[r]));

        var (weights, bias) = (new Matrix(training.ClassCount, training.Columns), new float[training.ClassCount]);
        Workers.For(training.ClassCount, c =>
        {
            var solver = new DualCoordinateDescent(problem, [.. Enumerable.Range(0, training.Rows)], r => training.Labels[r] == c, context.Random(c));
            foreach (double cost in costs[..(best + 1)])
                solver.Solve(cost);
            bias[c] = solver.Weights(weights[c]);
            bias[c] -= TensorPrimitives.Dot(weights[c], mean);
        });

        var classifier = new LinearSvmClassifier(new LinearMap(weights, bias), sigmoid, costs[best]);
        classifier.ToProbabilities(decisions[best]);
        return (classifier, decisions[best]);
    }

    public override Classifier Load(StateReader state, FeatureSchema input, int classCount) => new LinearSvmClassifier(
        state.LinearMap("machines", input.Count, classCount),
        new Sigmoid((float)state.Double("slope", 0, 1e6), (float)state.Double("offset", -1e6, 1e6)),
        state.Double("c", 0));

    /// <summary>For each cost, every row's decisions by the machines of the other folds. Each cost starts from the solution before it.</summary>
    private static Matrix[] Validate(DualProblem problem, FeatureTable training, InnerFolds folds, double[] costs, FitContext context)
    {
        var decisions = Array.ConvertAll(costs, _ => new Matrix(training.Rows, training.ClassCount));
        for (int fold = 0; folds.Count >= 2 && fold < folds.Count; fold++)
        {
            int[] rows = folds.Training(fold), heldOut = folds.HeldOut(fold);
            Workers.For(training.ClassCount, c =>
            {
                var solver = new DualCoordinateDescent(problem, rows, r => training.Labels[r] == c, context.Child(fold).Random(c));
                for (int k = 0; k < costs.Length; k++)
                {
                    solver.Solve(costs[k]);
                    foreach (int r in heldOut)
                        decisions[k][r, c] = solver.Decision(r);
                }
            });
        }

        return decisions;
    }
}

internal sealed class LinearSvmClassifier(LinearMap machines, Sigmoid sigmoid, double cost) : Classifier(machines.Outputs)
{
    /// <summary>Maps features to each class's signed distance from its boundary, in margins.</summary>
    public LinearMap Machines => machines;

    /// <summary>The C that was given or chosen.</summary>
    public double Cost => cost;

    public override void Predict(Matrix features, Matrix probabilities)
    {
        machines.Apply(features, probabilities);
        ToProbabilities(probabilities);
    }

    /// <summary>The calibrated scores, scaled to sum to 1. It works on their logarithms, so that the order survives where all are tiny.</summary>
    public void ToProbabilities(Matrix decisions)
    {
        for (int r = 0; r < decisions.Rows; r++)
        {
            foreach (ref float value in decisions[r])
                value = (float)sigmoid.LogScore(value);
            Statistics.Softmax(decisions[r]);
        }
    }

    public override void Save(StateWriter state)
    {
        state.Write("machines", machines);
        state.Write("slope", sigmoid.Slope);
        state.Write("offset", sigmoid.Offset);
        state.Write("c", cost);
    }
}
