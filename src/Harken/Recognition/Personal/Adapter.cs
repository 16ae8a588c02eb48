using System.Numerics.Tensors;
using Harken.Numerics;

namespace Harken.Recognition;

/// <summary>Moves a model's activity means towards one person's windows, with labels or without.</summary>
internal static class Adapter
{
    private const int Rounds = 5;

    /// <summary>The number of unlabelled windows that are half believed.</summary>
    private const float Doubt = 5;

    /// <summary>Adapts to labelled windows; labels that the model lacks are added. Examples add up over repeated calls.</summary>
    public static Recognizer WithLabels(Recognizer model, Material data, int[] rows)
    {
        var population = PopulationOf(model);
        var person = model.Parts.Person ?? Person.Average(population);
        List<string> labels = [.. model.Labels];
        int[] numbers = [.. rows.Select(r => Number(labels, data.Targets.Classes[data.Targets.Labels[r]]))];
        var whitened = Observe(model, data, rows).Whitened;
        var fresh = Statistics.GroupMeans(whitened, numbers, labels.Count, out int[] counts);

        var exampleMeans = new Matrix(labels.Count, fresh.Columns);
        person.ExampleMeans.CopyTo(exampleMeans);
        float[] examples = [.. counts.Select((count, c) => count + person.Examples.ElementAtOrDefault(c))];
        float[] limits = [.. counts.Select((_, c) => person.Limits.ElementAtOrDefault(c))];
        foreach (int c in numbers.Distinct())
        {
            TensorPrimitives.Subtract(fresh[c], exampleMeans[c], fresh[c]);
            TensorPrimitives.MultiplyAdd(fresh[c], counts[c] / examples[c], exampleMeans[c], exampleMeans[c]);

            // Later windows differ more from the examples than those, recorded in one go, do from each other.
            float[] spread = [.. Enumerable.Range(0, rows.Length).Where(i => numbers[i] == c)
                .Select(i => PooledGaussian.SquaredDistance(whitened[i], exampleMeans[c])).Order()];
            float typical = Statistics.Quantile(spread, 0.9) * (examples[c] + 1) / Math.Max(1, examples[c] - 1);
            limits[c] = Math.Max(limits[c], 1 + (2 * Math.Max(typical, whitened.Columns / 2f)));
        }

        // A short stretch of an activity is not all the ways one does it, so known means move only part of the way.
        var means = exampleMeans.Clone();
        Move(population, exampleMeans, examples, ReachWithLabels(population), doubt: 1, together: 0.5f).CopyTo(means);
        return With(model, labels, new Person(means, examples, exampleMeans, limits, Caution(population, examples.Select(count => Math.Min(1, count)))));
    }

    /// <summary>
    /// Adapts to windows by the model's own beliefs about them, refined a few times. Windows it finds unknown are left out.
    /// Earlier labelled examples keep their say, in proportion to their number.
    /// </summary>
    public static Recognizer WithoutLabels(Recognizer model, Material data, int[] rows)
    {
        var population = PopulationOf(model);
        var person = model.Parts.Person ?? Person.Average(population);
        var (beliefs, novelty) = model.Classify(data, rows);
        int[] kept = [.. Enumerable.Range(0, rows.Length).Where(i => novelty[i] <= 0)];
        if (kept.Length == 0)
            return model;
        var (whitened, trained) = Observe(model, data, [.. kept.Select(i => rows[i])]);
        beliefs = beliefs.TakeRows(kept);

        // If the person did only a few of the activities, windows given to the others are mistakes, which must not be learnt.
        float few = Caution(population, Statistics.ColumnMeans(beliefs));
        person = person with { Caution = Math.Min(few, Caution(population, person.Examples.Select(count => Math.Min(1, count)))) };
        var earlier = person.Means;
        for (int round = 0; round < Rounds; round++)
        {
            Discount(beliefs, 4 * few);
            float[] counts = [.. Statistics.ColumnMeans(beliefs).Select(share => share * kept.Length)];
            var centres = Gemm.TransposeMultiply(beliefs, whitened);
            for (int c = 0; c < centres.Rows; c++)
                TensorPrimitives.Divide(centres[c], Math.Max(counts[c], 1e-6f), centres[c]);

            float reach = 0.5f - (0.25f * few);
            Matrix moved = Move(population, centres, counts, reach, Doubt, together: 1), means = earlier.Clone();
            var anchored = Move(population, centres, counts, Math.Max(reach, ReachWithLabels(population)), Doubt, together: 1);
            for (int c = 0; c < moved.Rows; c++)
            {
                if (person.Examples[c] == 0)
                    moved[c].CopyTo(means[c]);
                else
                    TensorPrimitives.Lerp(earlier[c], anchored[c], counts[c] / (counts[c] + person.Examples[c] + Doubt), means[c]);
            }

            person = person with { Means = means };
            Workers.For(kept.Length, i => person.Combine(population, whitened[i], trained[i], beliefs[i]));
        }

        return With(model, model.Labels, person);
    }

    /// <summary>0 if these shares of the activities cover three quarters of the population's, rising to 1 if they cover half.</summary>
    private static float Caution(Population population, IEnumerable<float> shares) =>
        Math.Clamp((0.75f - shares.Zip(population.Shares, Math.Min).Sum()) / 0.25f, 0, 1);

    private static float ReachWithLabels(Population population) => 0.35f + (0.45f * population.Misfit);

    private static Population PopulationOf(Recognizer model) =>
        model.Parts.Population ?? throw new HarkenException("This model holds no summary of its training data, so it cannot be adapted. Train it again.");

    private static int Number(List<string> labels, string label)
    {
        if (Names.Fold(label) == RecognizedActivity.Unknown && !labels.Contains(label))
            throw new HarkenException($"Some windows are still labelled '{label}'. Give each its activity's name, or leave it out.");
        if (labels.FindIndex(known => Names.Fold(known) == Names.Fold(label)) is >= 0 and int found)
            return found;
        labels.Add(label);
        return labels.Count - 1;
    }

    private static (Matrix Whitened, Matrix Trained) Observe(Recognizer model, Material data, int[] rows)
    {
        var gaussian = PopulationOf(model).Gaussian;
        Matrix whitened = new(rows.Length, gaussian.Columns), trained = new(rows.Length, model.Parts.Predictor.ClassCount);
        data.ForBatches(rows, (first, batch) =>
        {
            using var scratch = Matrix.Rent(batch.Count, gaussian.Columns, out var lead);
            model.PredictAsTrained(batch, trained.SliceRows(first, batch.Count), lead);
            gaussian.Whiten(lead, whitened.SliceRows(first, batch.Count));
        });
        return (whitened, trained);
    }

    /// <summary>The population's means, moved by what all the person's activities share and then by what is each one's own.</summary>
    /// <param name="population">Where the means start.</param>
    /// <param name="centres">The person's mean of each activity.</param>
    /// <param name="counts">The windows behind each.</param>
    /// <param name="reach">How much of the way a mean moves, given endless windows.</param>
    /// <param name="doubt">The number of windows at which it moves half as far.</param>
    /// <param name="together">How much of the shared offset is applied.</param>
    private static Matrix Move(Population population, Matrix centres, float[] counts, float reach, float doubt, float together)
    {
        var start = population.Gaussian.Means;
        var offsets = new Matrix(start.Rows, start.Columns);
        TensorPrimitives.Subtract(centres.SliceRows(0, start.Rows).Span, start.Span, offsets.Span);
        float[] trust = [.. counts.Take(start.Rows).Select(count => count / (count + doubt))], shared = new float[start.Columns];
        for (int c = 0; c < start.Rows; c++)
            TensorPrimitives.MultiplyAdd(offsets[c], together * trust[c] / (trust.Sum() + 2), shared, shared);

        var means = start.Clone();
        for (int c = 0; c < start.Rows; c++)
        {
            TensorPrimitives.MultiplyAdd(shared, 1 - (reach * trust[c]), means[c], means[c]);
            TensorPrimitives.MultiplyAdd(offsets[c], reach * trust[c], means[c], means[c]);
        }

        return means;
    }

    /// <summary>Takes belief from activities that got under half of what the typical window's activity did.</summary>
    private static void Discount(Matrix beliefs, float power)
    {
        float[] shares = Statistics.ColumnMeans(beliefs);
        float typical = TensorPrimitives.SumOfSquares<float>(shares);
        float[] factors = [.. shares.Select(share => MathF.Pow(Math.Clamp(2 * share / typical, 1e-3f, 1), power))];
        for (int r = 0; r < beliefs.Rows; r++)
        {
            TensorPrimitives.Multiply(beliefs[r], factors, beliefs[r]);
            Statistics.Normalize(beliefs[r]);
        }
    }

    private static Recognizer With(Recognizer model, IReadOnlyList<string> labels, Person person) =>
        new(model.Parts with { Labels = labels, Person = person, Habits = model.Parts.Habits.Extended(labels.Count), Score = null });
}
