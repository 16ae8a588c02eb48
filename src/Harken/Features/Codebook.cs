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

/// <summary>What has a codebook of its own.</summary>
internal enum BookScope
{
    Both,
    Sensor,
    Axis,
}

/// <summary>
/// The atomic-level features of Amjad et al. (2021). No codebook spans two sensors and subsequences are measured in seconds, so
/// devices of different units and rates can be joined. Soft assignment is the codeword uncertainty of van Gemert et al. (2010).
/// </summary>
[Stage("codebook", "For each sensor and axis, histograms of its short subsequences over codewords found by k-means.")]
internal sealed record Codebook : FeatureSet
{
    /// <summary>The paper's form: one histogram per sensor, of subsequences as they are.</summary>
    public const string Published = "codebook:books=sensor,words=256,seconds=0.33,parts=1,centring=0,compression=0";

    private const int SamplesPerWord = 64;

    // As a share of the usual movement. It keeps compression from blowing up the noise of a sensor at rest.
    private const float NoiseFloor = 0.02f;

    [Option("Codewords in each codebook.", Min = 1, Max = 4096)]
    public int Words { get; init; } = 96;

    [Option("The length of a subsequence, in seconds.", Min = 0.001, Max = 600)]
    public double Seconds { get; init; } = 0.5;

    [Option("The distance between subsequences, as a share of their length.", Min = 0.001, Max = 10)]
    public double Stride { get; init; } = 0.125;

    [Option("The share of its mean that is taken from each axis of a subsequence: 0 keeps posture, and 1 leaves only the shape of the movement.", Max = 1)]
    public double Centring { get; init; } = 0.6;

    [Option("Evens out large and small movements, so that the small get codewords too: 0 leaves their sizes, and 0.5 takes the square root.", Max = 1)]
    public double Compression { get; init; } = 0.5;

    [Option("Whether there is a codebook for each sensor, for each axis, or both.")]
    public BookScope Books { get; init; }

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
        var sources = Sources(training.Layout);
        int length = Math.Min(Length(training.Layout), training.Windows.Max(window => window.Length));
        return new Histograms(this, length, Workers.Map(sources.Length, s =>
        {
            var (random, source) = (context.Random(s), sources[s]);
            var samples = Matrix.Uninitialized(Words * SamplesPerWord, length * source.Axes);
            Span<float> means = new float[source.Axes];
            double squares = 0;
            for (int r = 0; r < samples.Rows; r++)
            {
                var axes = source.Of(training.Windows[random.Next(training.Count)]);
                CopySubsequence(axes, random.Next(Math.Max(1, axes.Columns - length + 1)), samples[r]);
                squares += Movement(samples[r], means);
            }

            float usual = (float)Math.Sqrt(squares / samples.Rows);
            for (int r = 0; r < samples.Rows; r++)
                Reshape(samples[r], means, usual);
            var words = new PointSet(KMeans.Fit(samples, Words, random, iterations: 12).Centres);
            return new Book(source, usual, words, RadialKernel.Gaussian(Smoothing * words.Nearest(samples).SquaredDistance.Average()).Gamma);
        }));
    }

    public override FeatureExtractor Load(StateReader state, SignalLayout layout)
    {
        var sources = Sources(layout);
        int length = state.Int("length", 1, Length(layout));
        return new Histograms(this, length, [.. state.Children("books", sources.Length).Select((book, s) => new Book(
            sources[s],
            (float)book.Double("movement", 0, float.MaxValue),
            new PointSet(book.Matrix("words", StateReader.Any, length * sources[s].Axes)),
            (float)book.Double("gamma", 0, float.MaxValue)))]);
    }

    /// <summary>Lays the axes end to end. A window that is too short is continued with its last sample.</summary>
    private static void CopySubsequence(Matrix axes, int first, Span<float> destination)
    {
        int length = destination.Length / axes.Rows, present = Math.Min(length, axes.Columns - first);
        for (int axis = 0; axis < axes.Rows; axis++)
        {
            var part = destination.Slice(axis * length, length);
            axes[axis].Slice(first, present).CopyTo(part);
            part[present..].Fill(part[present - 1]);
        }
    }

    /// <summary>Writes each axis's mean, and returns the sum of squares about them.</summary>
    private static float Movement(ReadOnlySpan<float> subsequence, Span<float> means)
    {
        int length = subsequence.Length / means.Length;
        using var work = new Scratch<float>(length);
        float squares = 0;
        for (int axis = 0; axis < means.Length; axis++)
        {
            var part = subsequence.Slice(axis * length, length);
            means[axis] = TensorPrimitives.Sum(part) / length;
            TensorPrimitives.Subtract(part, means[axis], work.Span);
            squares += TensorPrimitives.SumOfSquares(work.Span);
        }

        return squares;
    }

    /// <summary>Shrinks each axis's mean, and brings the size of the movement about it nearer to <paramref name="usual"/>.</summary>
    private void Reshape(Span<float> subsequence, Span<float> means, float usual)
    {
        int length = subsequence.Length / means.Length;
        if (length == 1 || Centring + Compression == 0)
            return;
        float size = MathF.Sqrt(Movement(subsequence, means)), gain = usual > 0 ? MathF.Pow((size / usual) + NoiseFloor, -(float)Compression) : 1;
        for (int axis = 0; axis < means.Length; axis++)
        {
            var part = subsequence.Slice(axis * length, length);
            TensorPrimitives.Multiply(part, gain, part);
            TensorPrimitives.Add(part, (1 - (float)Centring - gain) * means[axis], part);
        }
    }

    /// <summary>A sensor of one axis has one codebook, whatever the scope.</summary>
    private Source[] Sources(SignalLayout layout) =>
    [
        .. layout.Sensors.Where(sensor => Books == BookScope.Sensor || (Books == BookScope.Both && sensor.Axes.Count > 1))
            .Select(sensor => new Source(sensor.Name, layout.FirstChannel(sensor), sensor.Axes.Count)),
        .. layout.Channels.Where(_ => Books != BookScope.Sensor).Select((name, channel) => new Source(name, channel, 1)),
    ];

    private int Length(SignalLayout layout) => Math.Clamp(layout.Samples(Seconds), 1, 1 << 16);

    /// <summary>The channels that one codebook describes.</summary>
    private sealed record Source(string Name, int Channel, int Axes)
    {
        public Matrix Of(Window window) => window.Samples.SliceRows(Channel, Axes);
    }

    private sealed record Book(Source Source, float UsualMovement, PointSet Words, float Gamma);

    private sealed class Histograms(Codebook options, int length, Book[] books) : FeatureExtractor
    {
        private const int Batch = 96;

        private readonly int _stride = Math.Max(1, (int)Math.Round(options.Stride * length));

        public override FeatureSchema Schema { get; } =
            new([.. books.SelectMany(book => Enumerable.Range(0, options.Parts * book.Words.Count)
                .Select(i => $"{book.Source.Name}.word{(i % book.Words.Count) + 1}{(options.Parts > 1 ? $"_part{(i / book.Words.Count) + 1}" : "")}"))]);

        public override void Extract(ReadOnlySpan<Window> windows, Matrix features)
        {
            int column = 0;
            foreach (var book in books)
            {
                int words = options.Parts * book.Words.Count;
                for (int w = 0; w < windows.Length; w++)
                    Count(book, book.Source.Of(windows[w]), features[w].Slice(column, words));
                column += words;
            }
        }

        public override void Save(StateWriter state)
        {
            state.Write("length", length);
            state.Children("books", books, (book, entry) =>
            {
                entry.Write("movement", book.UsualMovement);
                entry.Write("words", book.Words.Points);
                entry.Write("gamma", book.Gamma);
            });
        }

        private void Count(Book book, Matrix axes, Span<float> histogram)
        {
            using var subsequenceScratch = Matrix.Rent(Batch, axes.Rows * length, out var subsequences);
            using var distanceScratch = Matrix.Rent(Batch, book.Words.Count, out var distances);
            using var means = new Scratch<float>(axes.Rows);
            histogram.Clear();
            int total = 1 + (Math.Max(0, axes.Columns - length) / _stride);
            for (int first = 0; first < total; first += Batch)
            {
                int count = Math.Min(Batch, total - first);
                for (int r = 0; r < count; r++)
                {
                    CopySubsequence(axes, (first + r) * _stride, subsequences[r]);
                    options.Reshape(subsequences[r], means.Span, book.UsualMovement);
                }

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
