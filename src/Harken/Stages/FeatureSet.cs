using Harken.Data;
using Harken.Numerics;
using Harken.Signals;

namespace Harken.Stages;

/// <summary>Describes each window by a row of numbers. Derive from <see cref="StatelessFeatureSet"/> if nothing is learnt.</summary>
internal abstract record FeatureSet : Stage
{
    public abstract FeatureExtractor Fit(WindowSet training, FitContext context);

    public abstract FeatureExtractor Load(StateReader state, SignalLayout layout);
}

/// <summary>A feature set that depends on the layout alone, so that it is computed once and shared by folds and recipes.</summary>
internal abstract record StatelessFeatureSet : FeatureSet
{
    /// <summary>Throws a <see cref="HarkenException"/> if the layout lacks what the features need.</summary>
    public abstract FeatureExtractor Create(SignalLayout layout);

    public sealed override FeatureExtractor Fit(WindowSet training, FitContext context) => Create(training.Layout);

    public override FeatureExtractor Load(StateReader state, SignalLayout layout) => Create(layout);
}

/// <summary>A fitted <see cref="FeatureSet"/>.</summary>
internal abstract class FeatureExtractor : FittedStage
{
    public abstract FeatureSchema Schema { get; }

    /// <summary>
    /// Writes a row of finite values for each window, which may have any length from 1. It stays on the caller's thread and
    /// should allocate nothing; a window's row does not depend on the others. <paramref name="features"/> may be a slice of
    /// columns, and starts uninitialised.
    /// </summary>
    public abstract void Extract(ReadOnlySpan<Window> windows, Matrix features);

    /// <summary>An extractor with the same columns that may skip the work for, and write 0 in, those not wanted.</summary>
    public virtual FeatureExtractor Restrict(bool[] wanted) => this;

    /// <summary>The channels that one column is computed from; null if it may be any.</summary>
    public virtual IEnumerable<int>? ChannelsOf(int column) => null;

    public override void Save(StateWriter state)
    {
    }

    /// <summary>Extracts many windows, using all workers.</summary>
    public Matrix ExtractAll(Window[] windows, Matrix? destination = null)
    {
        var features = destination ?? Matrix.Uninitialized(windows.Length, Schema.Count);
        Workers.ForChunks(windows.Length, 32, (first, count) => Extract(windows.AsSpan(first, count), features.SliceRows(first, count)));
        return features;
    }
}
