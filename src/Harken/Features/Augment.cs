using System.Numerics;
using Harken.Data;
using Harken.Numerics;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Features;

/// <summary>
/// Adds altered copies of each training window. Windows to be recognised pass through unchanged.
/// All sensors of one placement turn together, and each placement on its own.
/// </summary>
[Stage("augment", "Trains on extra copies of each window, with the device turned, and optionally with other pace, vigour and noise.")]
internal sealed record Augment : WindowStage
{
    // 4 GB of floats.
    private const long MostValues = 1L << 30;

    [Option("Copies of each window, besides itself.", Min = 1, Max = 100)]
    public int Copies { get; init; } = 2;

    [Option("The largest turn of the device, in degrees; 180 makes every orientation equally likely.", Max = 180)]
    public double Rotation { get; init; } = 30;

    [Option("The largest slow sway of the device within a window, in degrees.", Max = 90)]
    public double Sway { get; init; }

    [Option("The largest change of pace: 0.2 plays a window up to 1.2 times as fast or as slowly.", Max = 1)]
    public double Pace { get; init; }

    [Option("The largest change in the size of a motion, in the same terms. It differs from axis to axis.", Max = 1)]
    public double Vigour { get; init; }

    [Option("The largest standard deviation of noise added to accelerations, in m/s².", Max = 10)]
    public double Noise { get; init; }

    public override (WindowMapping Mapping, WindowSet Training) Fit(WindowSet training, FitContext context)
    {
        int each = Copies + 1;
        if (training.Windows.Sum(window => (long)window.Length) * training.Layout.Channels.Count * Copies > MostValues)
            throw new HarkenException($"augment: {Copies} copies of {training.Count} windows would take over 4 GB. Use fewer copies or less overlap.");

        // Copies follow their original, which keeps the set in order of time and so keeps them in the same inner fold.
        var copied = training.Subset([.. Enumerable.Range(0, training.Count * each).Select(row => row / each)]);
        var devices = training.Layout.Sensors.GroupBy(sensor => sensor.Placement)
            .Select(device => device.Select(sensor => (sensor, training.Layout.FirstChannel(sensor))).ToArray()).ToArray();
        var windows = Workers.Map(
            copied.Count, row => row % each == 0 ? copied.Windows[row] : Alter(copied.Windows[row], devices, training.Layout.RateHz, context.Random(row)));
        return (new Unchanged(training.Layout), copied with { Windows = windows });
    }

    public override WindowMapping Load(StateReader state, SignalLayout input) => new Unchanged(input);

    private static float Factor(double most, Rng random) => (float)Math.Pow(1 + most, random.Uniform(-1, 1));

    private static Vector3 Gaussian(Rng random) => new((float)random.Normal(), (float)random.Normal(), (float)random.Normal());

    /// <summary>Catmull-Rom interpolation, which dulls sharp peaks less than a straight line does. A faster copy is shorter.</summary>
    private static Matrix Replay(Matrix samples, float pace)
    {
        int last = samples.Columns - 1;
        var played = Matrix.Uninitialized(samples.Rows, Math.Min(last, (int)(last / pace)) + 1);
        for (int channel = 0; channel < samples.Rows; channel++)
        {
            Span<float> from = samples[channel], to = played[channel];
            for (int i = 0; i < to.Length; i++)
            {
                int at = Math.Min(last, (int)(i * pace));
                float t = (i * pace) - at, a = from[Math.Max(0, at - 1)], b = from[at], c = from[Math.Min(last, at + 1)], d = from[Math.Min(last, at + 2)];
                to[i] = b + (t / 2 * (c - a + (t * ((2 * a) - (5 * b) + (4 * c) - d + (t * ((3 * (b - c)) + d - a))))));
            }
        }

        return played;
    }

    private Window Alter(Window window, (Sensor Sensor, int Channel)[][] devices, double rateHz, Rng random)
    {
        var samples = Replay(window.Samples, Factor(Pace, random));
        float vigour = Factor(Vigour, random);
        var turns = new Quaternion[samples.Columns];
        foreach (var device in devices)
        {
            DrawTurns(turns, rateHz, random);
            var gain = vigour * new Vector3(Factor(Vigour / 2, random), Factor(Vigour / 2, random), Factor(Vigour / 2, random));
            foreach (var (sensor, channel) in device)
            {
                bool accelerates = sensor.Kind is SensorKind.Accelerometer or SensorKind.LinearAcceleration;
                if (sensor.IsVector)
                    AlterVector(samples.SliceRows(channel, 3), turns, gain, accelerates ? (float)random.Uniform(0, Noise) : 0, random);
                else if (sensor is { Kind: SensorKind.Orientation, Axes.Count: 4 })
                    AlterOrientation(samples.SliceRows(channel, 4), turns);
            }
        }

        return window with { Samples = samples };
    }

    private void DrawTurns(Span<Quaternion> turns, double rateHz, Rng random)
    {
        // A uniformly random rotation has its angle distributed as sin²(angle / 2).
        double most = double.DegreesToRadians(Rotation), angle;
        do
            angle = random.Uniform(0, most);
        while (random.NextDouble() * Math.Pow(Math.Sin(most / 2), 2) > Math.Pow(Math.Sin(angle / 2), 2));
        var turn = Quaternion.CreateFromAxisAngle(Vector3.Normalize(Gaussian(random)), (float)angle);

        var axis = Vector3.Normalize(Gaussian(random));
        double sway = double.DegreesToRadians(Sway) * Math.Pow(random.NextDouble(), 2), hertz = random.Uniform(0.05, 0.4), phase = random.Uniform(0, Math.Tau);
        for (int i = 0; i < turns.Length; i++)
            turns[i] = sway == 0 ? turn : turn * Quaternion.CreateFromAxisAngle(axis, (float)(sway * Math.Sin(phase + (Math.Tau * hertz * i / rateHz))));
    }

    /// <summary>The gain applies about the mean, so that gravity keeps its size.</summary>
    private static void AlterVector(Matrix axes, Quaternion[] turns, Vector3 gain, float noise, Rng random)
    {
        var mean = Vector3.Zero;
        for (int i = 0; i < axes.Columns; i++)
            mean += new Vector3(axes[0, i], axes[1, i], axes[2, i]) / axes.Columns;
        for (int i = 0; i < axes.Columns; i++)
        {
            var value = Vector3.Transform(mean + (gain * (new Vector3(axes[0, i], axes[1, i], axes[2, i]) - mean)), turns[i]);
            value += noise > 0 ? noise * Gaussian(random) : Vector3.Zero;
            (axes[0, i], axes[1, i], axes[2, i]) = (value.X, value.Y, value.Z);
        }
    }

    /// <summary>The orientation must undo the turn, so that it still takes the turned vectors to where they point in the world.</summary>
    private static void AlterOrientation(Matrix parts, Quaternion[] turns)
    {
        for (int i = 0; i < parts.Columns; i++)
        {
            var q = new Quaternion(parts[1, i], parts[2, i], parts[3, i], parts[0, i]) * Quaternion.Conjugate(turns[i]);
            (parts[0, i], parts[1, i], parts[2, i], parts[3, i]) = (q.W, q.X, q.Y, q.Z);
        }
    }

    private sealed class Unchanged(SignalLayout layout) : WindowMapping
    {
        public override SignalLayout Output => layout;

        public override Window Map(Window window) => window;

        public override void Save(StateWriter state)
        {
        }
    }
}
