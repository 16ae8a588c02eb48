using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Learners;

internal enum CovarianceForm
{
    /// <summary>One full matrix for all states.</summary>
    Tied,

    /// <summary>A variance per state and value.</summary>
    Diagonal,

    /// <summary>A full matrix per state.</summary>
    Full,
}

[Stage("hmm", "A Gaussian hidden Markov model per class, over the steps that 'sequence' gives; the most likely model is the answer.")]
internal sealed record Hmm : Learner
{
    [Option("Hidden states per class.", Min = 1, Max = 256)]
    public int States { get; init; } = 4;

    [Option("One full covariance matrix for all states (tied), or a diagonal or full one for each.")]
    public CovarianceForm Covariance { get; init; }

    [Option("Added to every variance, as a share of that value's variance over all classes.", Min = 1e-6, Max = 100)]
    public double Floor { get; init; } = 0.1;

    [Option("The most rounds of Baum-Welch.", Min = 1, Max = 100_000)]
    public int Iterations { get; init; } = 100;

    [Option("Training stops when a round gains less log-likelihood per step than this.")]
    public double Tolerance { get; init; } = 1e-3;

    public override Classifier Fit(FeatureTable training, FitContext context)
    {
        var schema = training.Schema;
        if (schema.StepWidth == 0)
            context.Warn?.Invoke("hmm was given rows and not sequences, so each is one step. Put 'sequence' directly before it.");
        var all = Sequences.From(training.Values, schema).Steps;
        float[] deviations = Statistics.ColumnDeviations(all, Statistics.ColumnMeans(all));

        // A value that never varied in training must not decide the answer when it does.
        double typical = deviations.Average(d => (double)d * d), least = typical > 1e-30 ? 1e-3 * typical : 1;
        float[] floor = Array.ConvertAll(deviations, d => (float)(Floor * Math.Max((double)d * d, least)));
        return new HmmClassifier(schema, Workers.Map(training.ClassCount, c =>
        {
            var sequences = Sequences.From(training.Values.TakeRows(training.Targets.RowsWhere(r => training.Labels[r] == c)), schema);
            return new BaumWelch(this, sequences, floor).Fit(context.Random(c));
        }));
    }

    public override Classifier Load(StateReader state, FeatureSchema input, int classCount) =>
        new HmmClassifier(input, [.. state.Children("classes", classCount).Select(entry => GaussianHmm.Load(entry, Sequences.Width(input), Covariance))]);
}

internal sealed class HmmClassifier(FeatureSchema input, GaussianHmm[] models) : Classifier(models.Length)
{
    public IReadOnlyList<GaussianHmm> Models => models;

    public override void Predict(Matrix features, Matrix probabilities)
    {
        for (int r = 0; r < features.Rows; r++)
        {
            var values = Sequences.Values(features[r], input);
            using var scratch = Matrix.Rent(values.Length / Sequences.Width(input), Sequences.Width(input), out var steps);
            values.CopyTo(steps.Span);

            // Steps overlap and are far from independent, so the whole likelihood would make every answer look certain.
            for (int c = 0; c < models.Length; c++)
                probabilities[r, c] = (float)(models[c].LogLikelihood(steps) / (steps.Rows * Math.Sqrt(steps.Columns)));
            Statistics.Softmax(probabilities[r]);
        }
    }

    public override void Save(StateWriter state) => state.Children("classes", models, (model, entry) => model.Save(entry));
}
