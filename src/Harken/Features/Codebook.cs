using System.Numerics.Tensors;
using Harken.Data;
using Harken.Numerics;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Features;

internal enum WordAssignment
{
    Soft,
    Hard,
}

/// <summary>
/// The atomic-level features of Amjad et al. (2021). No codebook spans two sensors and subsequences are measured in seconds, so
/// devices of different units and rates can be joined. Soft assignment is the codeword uncertainty of van Gemert et al. (2010).
/// </summary>
[Stage("codebook", "For each sensor or axis, histograms of its short subsequences over codewords found by k-means.")]
internal sealed record Codebook : FeatureSet
{
    /// <summary>The paper's form: one histogram per sensor, of subsequences as they are.</summary>
    public const string Published = "codebook:words=256,per-axis=false,parts=1,centring=0";

    private const int SamplesPerWord = 64;

    [Option("Codewords in each codebook.", Min = 1, Max = 4096)]
    public int Words { get; init; } = 96;

    [Option("The length of a subsequence, in seconds.", Min = 0.001, Max = 600)]
    public double Seconds { get; init; } = 0.33;

    [Option("The distance between subsequences, as a share of their length.", Min = 0.001, Max = 10)]
    public double Stride { get; init; } = 0.125;

    [Option("The share of its mean that is taken from each axis of a subsequence: 0 keeps posture, and 1 leaves only the shape of the movement.", Max = 1)]
    public double Centring { get; init; } = 0.6;

    [Option("Whether each axis has a codebook of its own, rather than each sensor.")]
    public bool PerAxis { get; init; } = true;

    [Option("Histograms per codebook, spread from the window's start to its end so that order counts; the paper has 1.", Min = 1, Max = 16)]
    public int Parts { get; init; } = 3;

    [Option("Whether a subsequence is shared among nearby codewords (soft) or counts for the nearest (hard).")]
    public WordAssignment Assignment { get; init; }

    [Option("A soft share falls as exp(-d² / (smoothing × the mean squared distance to the nearest codeword)).", Min = 1e-3, Max = 1e3)]
    public double Smoothing { get; init; } = 0.5;

    [Option("Whether to take the square root of each share, so that common codewords do not drown rare ones.")]
    public bool Root { get; init; } = true;

    public override FeatureExtractor Fit(WindowSet training, FitContext context)
    {
        var layout = Grouped(training.Layout);
        int length = Math.Min(Length(layout), training.Windows.Max(window => window.Length));
        return new Histograms(this, layout, length, Workers.Map(layout.Sensors.Count, s =>
        {
            var (random, sensor) = (context.Random(s), layout.Sensors[s]);
            var samples = Matrix.Uninitialized(Words * SamplesPerWord, length * sensor.Axes.Count);
            for (int r = 0, channel = layout.FirstChannel(sensor); r < samples.Rows; r++)
            {
                var axes = training.Windows[random.Next(training.Count)].Samples.SliceRows(channel, sensor.Axes.Count);
                CopySubsequence(axes, random.Next(Math.Max(1, axes.Columns - length + 1)), samples[r]);
            }

            var words = new PointSet(KMeans.Fit(samples, Words, random, iterations: 12).Centres);
            return new Book(words, RadialKernel.Gaussian(Smoothing * words.Nearest(samples).SquaredDistance.Average()).Gamma);
        }));
    }

    public override FeatureExtractor Load(StateReader state, SignalLayout layout)
    {
        layout = Grouped(layout);
        int length = state.Int("length", 1, Length(layout));
        return new Histograms(this, layout, length, [.. state.Children("sensors", layout.Sensors.Count).Select((book, s) => new Book(
            new PointSet(book.Matrix("words", StateReader.Any, length * layout.Sensors[s].Axes.Count)),
            (float)book.Double("gamma", 0, float.MaxValue)))]);
    }

    /// <summary>Lays the axes end to end. A window that is too short is continued with its last sample.</summary>
    private void CopySubsequence(Matrix axes, int first, Span<float> destination)
    {
        int length = destination.Length / axes.Rows, present = Math.Min(length, axes.Columns - first);
        for (int axis = 0; axis < axes.Rows; axis++)
        {
            var part = destination.Slice(axis * length, length);
            axes[axis].Slice(first, present).CopyTo(part);
            part[present..].Fill(part[present - 1]);
            if (length > 1)
                TensorPrimitives.Subtract(part, (float)Centring * TensorPrimitives.Sum(part) / length, part);
        }
    }

    /// <summary>The same channels, with a sensor for each codebook.</summary>
    private SignalLayout Grouped(SignalLayout layout) =>
        PerAxis ? new(layout.Channels.Select(channel => new Sensor(SensorKind.Other, channel, [""])), layout.RateHz) : layout;

    private int Length(SignalLayout layout) => Math.Clamp(layout.Samples(Seconds), 1, 1 << 16);

    private sealed record Book(PointSet Words, float Gamma);

    private sealed class Histograms(Codebook options, SignalLayout layout, int length, Book[] books) : FeatureExtractor
    {
        private const int Batch = 96;

        private readonly int _stride = Math.Max(1, (int)Math.Round(options.Stride * length));

        public override FeatureSchema Schema { get; } =
            new([.. books.SelectMany((book, s) => Enumerable.Range(0, options.Parts * book.Words.Count)
                .Select(i => $"{layout.Sensors[s].Name}.word{(i % book.Words.Count) + 1}{(options.Parts > 1 ? $"_part{(i / book.Words.Count) + 1}" : "")}"))]);

        public override void Extract(ReadOnlySpan<Window> windows, Matrix features)
        {
            for (int s = 0, channel = 0, column = 0; s < books.Length; s++)
            {
                int axes = layout.Sensors[s].Axes.Count, words = options.Parts * books[s].Words.Count;
                for (int w = 0; w < windows.Length; w++)
                    Count(books[s], windows[w].Samples.SliceRows(channel, axes), features[w].Slice(column, words));
                (channel, column) = (channel + axes, column + words);
            }
        }

        public override void Save(StateWriter state)
        {
            state.Write("length", length);
            state.Children("sensors", books, (book, entry) =>
            {
                entry.Write("words", book.Words.Points);
                entry.Write("gamma", book.Gamma);
            });
        }

        private void Count(Book book, Matrix axes, Span<float> histogram)
        {
            using var subsequenceScratch = Matrix.Rent(Batch, axes.Rows * length, out var subsequences);
            using var distanceScratch = Matrix.Rent(Batch, book.Words.Count, out var distances);
            histogram.Clear();
            int total = 1 + (Math.Max(0, axes.Columns - length) / _stride);
            for (int first = 0; first < total; first += Batch)
            {
                int count = Math.Min(Batch, total - first);
                for (int r = 0; r < count; r++)
                    options.CopySubsequence(axes, (first + r) * _stride, subsequences[r]);
                book.Words.SquaredDistances(subsequences.SliceRows(0, count), distances.SliceRows(0, count));
                for (int r = 0; r < count; r++)
                {
                    ToShares(distances[r], book.Gamma);
                    Add(distances[r], (options.Parts - 1) * (first + r + 0.5f) / total, histogram);
                }
            }

            Statistics.Normalize(histogram);
            if (options.Root)
                TensorPrimitives.Sqrt(histogram, histogram);
        }

        /// <summary>Divides a subsequence between the two parts it lies between, so that a small shift in time changes little.</summary>
        private static void Add(ReadOnlySpan<float> shares, float position, Span<float> histograms)
        {
            for (int part = (int)position; part < position + 1 && part * shares.Length < histograms.Length; part++)
            {
                var histogram = histograms.Slice(part * shares.Length, shares.Length);
                TensorPrimitives.MultiplyAdd(shares, 1 - Math.Abs(position - part), histogram, histogram);
            }
        }

        private void ToShares(Span<float> distances, float gamma)
        {
            float nearest = TensorPrimitives.Min(distances);
            if (options.Assignment == WordAssignment.Hard)
            {
                int word = Math.Max(0, distances.IndexOf(nearest));
                distances.Clear();
                distances[word] = 1;
                return;
            }

            TensorPrimitives.Subtract(distances, nearest, distances);
            new RadialKernel(gamma).FromSquaredDistances(distances);
            TensorPrimitives.Divide(distances, TensorPrimitives.Sum(distances), distances);
        }
    }
}
