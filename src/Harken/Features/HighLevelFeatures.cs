using Harken.Data;
using Harken.Kinematics;
using Harken.Numerics;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Features;

/// <summary>Which template magnitudes <see cref="HighLevelFeatures"/> uses.</summary>
internal enum TemplateMode
{
    Both,

    /// <summary>15°, 30° and 45°.</summary>
    Static,

    /// <summary>All and half of the channel's range in the window.</summary>
    Dynamic,
}

/// <summary>
/// The high-level features of López-Nava and Muñoz-Meléndez (2018): for each channel and template magnitude, how much of the
/// window goes to each movement (flexion, extension, holding).
/// </summary>
/// <remarks>
/// The paper compares raw angles with templates around zero, so a joint held at 60° counts as moving, and its counts grow with
/// the window. Unless <see cref="Printed"/> is set, each piece is centred and counts become shares.
/// </remarks>
[Stage("hlf", "How much of the window each joint spends flexing, extending or held, by time warping against templates (López-Nava 2018).")]
internal sealed record HighLevelFeatures : StatelessFeatureSet
{
    private static readonly Template[] Templates =
        [new("15", 15, 0), new("30", 30, 0), new("45", 45, 0), new("full", 0, 1), new("half", 0, 0.5f)];

    [Option("Template magnitudes: static (15, 30 and 45 degrees), dynamic (the full and half range of motion), or both.")]
    public TemplateMode Mode { get; init; }

    [Option("Just one magnitude (15, 30, 45, full or half), or all of the mode's.")]
    public string Magnitude { get; init; } = "all";

    [Option("The length of the pieces that are matched against the templates.", Min = 0.01, Max = 3600)]
    public double Seconds { get; init; } = 0.25;

    [Option("Algorithm 1 as printed: pieces are not centred, and features are counts rather than shares.")]
    public bool Printed { get; init; }

    [Option("Adds the mean duration of each movement, in seconds.")]
    public bool Durations { get; init; }

    [Option("Adds how often each movement follows each other one, and when in the window it comes.")]
    public bool Order { get; init; }

    private Template[] Chosen => [.. Templates.Where(t => (Mode == TemplateMode.Both || (Mode == TemplateMode.Static) == (t.Degrees > 0))
        && (Names.Fold(Magnitude) == "all" || Names.Fold(Magnitude) == t.Name))];

    public override void Validate()
    {
        if (Chosen.Length == 0)
            throw new UsageException(
                $"hlf:magnitude must be all or one of {Names.List((this with { Magnitude = "all" }).Chosen.Select(t => t.Name))}, not '{Magnitude}'.");
    }

    public override FeatureExtractor Create(SignalLayout layout) => new Extractor(this, layout);

    /// <summary>
    /// What stands for a degree in a channel that is no angle: the most that turning the sensor by a degree changes it, or
    /// for a gyroscope, the rate that turns it by a degree in a quarter of a second.
    /// </summary>
    private static float Degree(SensorKind kind) => kind switch
    {
        SensorKind.Accelerometer or SensorKind.LinearAcceleration or SensorKind.Gravity => float.DegreesToRadians(Sensor.StandardGravity),
        SensorKind.Gyroscope => float.DegreesToRadians(4),
        SensorKind.Magnetometer => float.DegreesToRadians(50),
        SensorKind.Orientation => float.DegreesToRadians(0.5f),
        _ => 1,
    };

    private FeatureSchema SchemaFor(SignalLayout layout, Template[] templates) => new(
    [
        .. from sensor in layout.Sensors
           from axis in Enumerable.Range(0, sensor.Axes.Count)
           from template in templates
           from name in Columns(Anatomy.Movements(sensor, axis))
           select templates.Length == 1 ? name : $"{name}@{template.Name}",
    ]);

    private IEnumerable<string> Columns((string Rise, string Fall, string Hold) movements)
    {
        string[] names = [movements.Rise, movements.Fall, movements.Hold];
        var follows = from a in Enumerable.Range(0, 3) from b in Enumerable.Range(0, 3) where a != b select $"{names[a]}.then_{names[b].Split('.')[^1]}";
        return names.Concat(Durations ? names.Select(name => $"{name}.seconds") : [])
            .Concat(Order ? follows.Concat(names.Take(2).Select(name => $"{name}.when")) : []);
    }

    private sealed record Template(string Name, float Degrees, float ShareOfRange);

    private sealed class Extractor(HighLevelFeatures options, SignalLayout layout) : ChannelwiseExtractor(layout, options.SchemaFor(layout, options.Chosen))
    {
        private readonly Template[] _templates = options.Chosen;
        private readonly float[] _degrees = [.. layout.Sensors.SelectMany(sensor => sensor.Axes.Select(_ => Degree(sensor.Kind)))];
        private readonly int _pieceLength = Math.Max(3, layout.Samples(options.Seconds));
        private readonly double _rateHz = layout.RateHz;

        protected override void Describe(Window window, Span<float> row)
        {
            int pieces = Tendencies.Count(window.Length, _pieceLength, options.Printed), width = Width / _templates.Length;
            using var tendencies = new Scratch<Tendency>(pieces * _templates.Length);
            Span<float> magnitudes = stackalloc float[_templates.Length];
            for (int c = 0; c < _degrees.Length; c++)
            {
                float range = Tendencies.Range(window[c]);
                for (int t = 0; t < _templates.Length; t++)
                    magnitudes[t] = (_templates[t].Degrees * _degrees[c]) + (_templates[t].ShareOfRange * range);
                Tendencies.Classify(window[c], _pieceLength, magnitudes, options.Printed, tendencies.Span);
                for (int t = 0; t < _templates.Length; t++, row = row[width..])
                    Summarise(tendencies.Span.Slice(t * pieces, pieces), (float)(window.Length / (_rateHz * pieces)), row);
            }
        }

        /// <summary>Writes the values that <see cref="Columns"/> names.</summary>
        private void Summarise(ReadOnlySpan<Tendency> pieces, float pieceSeconds, Span<float> row)
        {
            Span<int> counts = stackalloc int[3], runs = stackalloc int[3], follows = stackalloc int[9];
            Span<float> moments = stackalloc float[3];
            for (int p = 0, before = -1; p < pieces.Length; before = (int)pieces[p++])
            {
                int now = (int)pieces[p];
                counts[now]++;
                moments[now] += ((p + 0.5f) / pieces.Length) - 0.5f;
                runs[now] += now == before ? 0 : 1;
                if (before >= 0)
                    follows[(3 * before) + now]++;
            }

            float share = options.Printed ? 1 : 1f / pieces.Length;
            int column = 0;
            for (int k = 0; k < 3; k++)
                row[column++] = counts[k] * share;
            for (int k = 0; options.Durations && k < 3; k++)
                row[column++] = counts[k] * pieceSeconds / Math.Max(1, runs[k]);
            for (int k = 0; options.Order && k < 9; k++)
            {
                if (k / 3 != k % 3)
                    row[column++] = follows[k] * share;
            }

            // From -0.5 at the window's start to 0.5 at its end, which orders the movements of different joints too.
            for (int k = 0; options.Order && k < 2; k++)
                row[column++] = moments[k] / Math.Max(1, counts[k]);
        }
    }
}
