using Harken.Data;
using Harken.Numerics;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Recognition;

/// <summary>Windows or rows of features on their way through a <see cref="Predictor"/>.</summary>
internal readonly ref struct Batch
{
    /// <summary>Enough rows to use the matrix kernels well, and few enough to stay in cache.</summary>
    public const int UsualSize = 48;

    public Batch(ReadOnlySpan<Window> windows) => Windows = windows;

    public Batch(Matrix features) => Features = features;

    public ReadOnlySpan<Window> Windows { get; }

    public Matrix Features { get; }

    public int Count => Math.Max(Windows.Length, Features.Rows);

    /// <summary>Stateless features that were computed already, if any, and each window's row in them.</summary>
    public SharedFeatures? Shared { get; init; }

    public ReadOnlySpan<int> SharedRows { get; init; }
}

/// <summary>A fitted stage together with all that follow it, as far as the probabilities. Immutable and thread-safe.</summary>
internal abstract class Predictor
{
    public abstract int ClassCount { get; }

    /// <summary>The columns that reach the first learner. The gate and adaptation work on those.</summary>
    public abstract FeatureSchema LeadSchema { get; }

    /// <summary>The number of features that reach a learner, summed over branches.</summary>
    public abstract int FeatureCount { get; }

    /// <summary>Which of its channels or columns are used; null if all may be.</summary>
    public virtual bool[]? Needs => null;

    /// <summary>Each stage with what it learnt, in order, branch after branch.</summary>
    public abstract IEnumerable<(Stage Stage, FittedStage Fitted)> Stages { get; }

    /// <summary>Each branch as recipe text, with its weight; none if the recipe has no branches.</summary>
    public virtual IEnumerable<(string Branch, float Weight)> Weights => [];

    /// <summary>Reads what <see cref="Save"/> wrote, for an input of windows or else of features.</summary>
    public static Predictor Load(StateReader entry, SignalLayout? layout, FeatureSchema? schema, int classCount)
    {
        string kind = entry.String("kind");
        StateReader.Require(kind == "branches" || (kind is "window" or "features") == (layout is not null), "its stages are out of order");
        switch (kind)
        {
            case "window":
                var stage = Catalogue.Load<WindowStage>(entry);
                var windowMapping = stage.Load(entry.Child("state"), layout!);
                return new WindowPredictor(stage, windowMapping, Load(entry.Child("next"), windowMapping.Output, null, classCount));
            case "features":
                var entries = entry.Children("sets");
                StateReader.Require(entries.Length is > 0 and <= 64, "it has no feature set");
                FeatureSet[] sets = [.. entries.Select(Catalogue.Load<FeatureSet>)];
                FeatureExtractor[] extractors = [.. sets.Select((set, i) => set.Load(entries[i].Child("state"), layout!))];
                return new FeaturePredictor(sets, extractors, layout!, Load(entry.Child("next"), null, FeaturePredictor.Join(sets, extractors), classCount));
            case "transform":
                var transform = Catalogue.Load<Transform>(entry);
                var mapping = transform.Load(entry.Child("state"), schema!);
                return new TransformPredictor(transform, mapping, Load(entry.Child("next"), null, mapping.Output, classCount));
            case "branches":
                Predictor[] members = [.. entry.Children("members").Select(member => Load(member, layout, schema, classCount))];
                StateReader.Require(members.Length > 0, "it has no branch");
                return new BranchPredictor(Mixture.Load(entry, members.Length), members);
            default:
                var learner = Catalogue.Load<Learner>(entry);
                return new LearnerPredictor(learner, learner.Load(entry.Child("state"), schema!, classCount), schema!);
        }
    }

    /// <summary>Overwrites the probabilities and, unless it has no rows, <paramref name="lead"/> with the first learner's input.</summary>
    public abstract void Predict(Batch input, Matrix probabilities, Matrix lead);

    public abstract void Save(StateWriter entry);

    /// <summary>The stages as recipe text, with the values that tuning chose.</summary>
    public abstract override string ToString();

    public Matrix PredictAll(Material data, int[] rows)
    {
        var probabilities = new Matrix(rows.Length, ClassCount);
        data.ForBatches(rows, (first, batch) => Predict(batch, probabilities.SliceRows(first, batch.Count), default));
        return probabilities;
    }
}

/// <summary>A predictor that changes its input and passes it on.</summary>
internal abstract class ChainedPredictor(Predictor next) : Predictor
{
    public override int ClassCount => next.ClassCount;

    public override FeatureSchema LeadSchema => next.LeadSchema;

    public override int FeatureCount => next.FeatureCount;

    public override IEnumerable<(Stage Stage, FittedStage Fitted)> Stages => Own.Concat(next.Stages);

    public override IEnumerable<(string Branch, float Weight)> Weights => next.Weights;

    protected Predictor Next => next;

    protected abstract IEnumerable<(Stage Stage, FittedStage Fitted)> Own { get; }

    public override void Save(StateWriter entry)
    {
        SaveOwn(entry);
        next.Save(entry.Child("next"));
    }

    public override string ToString() => $"{string.Join('+', Own.Select(own => Catalogue.Describe(own.Stage)))}/{next}";

    protected virtual void SaveOwn(StateWriter entry) => Catalogue.Save(entry, Own.Single().Stage, Own.Single().Fitted);
}

internal sealed class WindowPredictor(WindowStage stage, WindowMapping mapping, Predictor next) : ChainedPredictor(next)
{
    protected override IEnumerable<(Stage Stage, FittedStage Fitted)> Own => [(stage, mapping)];

    public override void Predict(Batch input, Matrix probabilities, Matrix lead)
    {
        using var mapped = new Scratch<Window>(input.Windows.Length);
        for (int i = 0; i < input.Windows.Length; i++)
            mapped.Array[i] = mapping.Map(input.Windows[i]);
        Next.Predict(new Batch(mapped.Span), probabilities, lead);

        // The pool must not keep the samples alive.
        mapped.Span.Clear();
    }
}

internal sealed class TransformPredictor(Transform stage, FeatureMapping mapping, Predictor next) : ChainedPredictor(next)
{
    public override bool[]? Needs => mapping.InputsFor(Next.Needs ?? [.. Enumerable.Repeat(true, mapping.Output.Count)]);

    protected override IEnumerable<(Stage Stage, FittedStage Fitted)> Own => [(stage, mapping)];

    public override void Predict(Batch input, Matrix probabilities, Matrix lead)
    {
        using var scratch = Matrix.Rent(probabilities.Rows, mapping.Output.Count, out var mapped);
        mapping.Apply(input.Features, mapped);
        Next.Predict(new Batch(mapped), probabilities, lead);
    }
}

internal sealed class LearnerPredictor(Learner stage, Classifier classifier, FeatureSchema schema) : Predictor
{
    public override int ClassCount => classifier.ClassCount;

    public override FeatureSchema LeadSchema => schema;

    public override int FeatureCount => schema.Count;

    public override IEnumerable<(Stage Stage, FittedStage Fitted)> Stages => [(stage, classifier)];

    public override void Predict(Batch input, Matrix probabilities, Matrix lead)
    {
        classifier.Predict(input.Features, probabilities);
        if (lead.Rows > 0)
            input.Features.CopyTo(lead);
    }

    public override void Save(StateWriter entry) => Catalogue.Save(entry, stage, classifier);

    public override string ToString() => Catalogue.Describe(stage);
}
