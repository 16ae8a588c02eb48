using Harken.Data;
using Harken.Numerics;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Recognition;

/// <summary>Takes the features of windows, leaving out the work for those that no later stage uses.</summary>
internal sealed class FeaturePredictor : ChainedPredictor
{
    private readonly FeatureSet[] _sets;
    private readonly FeatureExtractor[] _extractors;
    private readonly FeatureExtractor?[] _restricted;
    private readonly int[] _widths;
    private readonly int _columns;

    public FeaturePredictor(FeatureSet[] sets, FeatureExtractor[] extractors, SignalLayout layout, Predictor next)
        : base(next)
    {
        (_sets, _extractors, _restricted) = (sets, extractors, [.. extractors]);
        _widths = [.. extractors.Select(extractor => extractor.Schema.Count)];
        bool[] wanted = next.Needs ?? [.. Enumerable.Repeat(true, _widths.Sum())];
        bool[] channels = new bool[layout.Channels.Count];
        for (int i = 0; i < extractors.Length; _columns += _widths[i++])
        {
            bool[] own = wanted[_columns..(_columns + _widths[i])];
            if (own.Contains(false))
                _restricted[i] = own.Contains(true) ? extractors[i].Restrict(own) : null;
            for (int column = 0; column < own.Length && channels.Contains(false); column++)
            {
                foreach (int channel in own[column] ? extractors[i].ChannelsOf(column) ?? Enumerable.Range(0, channels.Length) : [])
                    channels[channel] = true;
            }
        }

        Needs = channels;
    }

    public override bool[]? Needs { get; }

    protected override IEnumerable<(Stage Stage, FittedStage Fitted)> Own => _sets.Zip(_extractors, (set, extractor) => ((Stage)set, (FittedStage)extractor));

    /// <summary>The columns of feature sets side by side. Where names would repeat, each is led by its set's.</summary>
    public static FeatureSchema Join(FeatureSet[] sets, FeatureExtractor[] extractors)
    {
        if (extractors.All(extractor => extractor.Schema.Count == 0))
            throw new HarkenException($"{string.Join('+', sets.Select(Catalogue.Describe))} finds no features in these sensors. Add a set that suits any, such as rich.");
        if (extractors is [var only])
            return only.Schema;
        if (extractors.Any(extractor => extractor.Schema.StepWidth > 0))
            throw new UsageException("A feature set that gives sequences cannot be joined to another with +. Use branches.");
        string[] names = [.. extractors.SelectMany(extractor => extractor.Schema.Names)];
        return new FeatureSchema(names.Distinct().Count() == names.Length
            ? names
            : [.. extractors.SelectMany((extractor, i) => extractor.Schema.Names.Select(name => $"{Catalogue.Describe(sets[i])}.{name}"))]);
    }

    public override void Predict(Batch input, Matrix probabilities, Matrix lead)
    {
        using var scratch = Matrix.Rent(probabilities.Rows, _columns, out var features);
        for (int i = 0, column = 0; i < _sets.Length; column += _widths[i++])
        {
            var part = features.SliceColumns(column, _widths[i]);
            if (input.Shared is not null && input.Shared.TryGet(_sets[i], out var table))
            {
                for (int r = 0; r < part.Rows; r++)
                    table[input.SharedRows[r]].CopyTo(part[r]);
            }
            else if (_restricted[i] is { } extractor)
            {
                extractor.Extract(input.Windows, part);
            }
            else
            {
                part.Clear();
            }
        }

        Next.Predict(new Batch(features), probabilities, lead);
    }

    protected override void SaveOwn(StateWriter entry)
    {
        entry.Write("kind", "features");
        entry.Children("sets", Own, (own, child) => Catalogue.Save(child, own.Stage, own.Fitted));
    }
}
