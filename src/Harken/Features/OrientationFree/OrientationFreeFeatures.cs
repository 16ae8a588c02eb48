using System.Numerics;
using System.Numerics.Tensors;
using Harken.Data;
using Harken.Numerics;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Features;

/// <summary>
/// Describes each accelerometer in a frame that the window itself defines, so turning the device changes nothing. Up is the mean
/// acceleration. Forward is the horizontal direction that varies most with vertical jerk, as it does for a body vaulting over its
/// leg. A gyroscope at the same placement is described in that frame too.
/// </summary>
[Stage("orientation-free", "The size, shape and rhythm of motion along and across gravity: the same however the device is turned.")]
internal sealed record OrientationFreeFeatures : StatelessFeatureSet
{
    [Option("Beside other feature sets, adds nothing rather than failing where the data have no accelerometer.")]
    public bool Optional { get; init; }

    public override FeatureExtractor Create(SignalLayout layout)
    {
        Unit[] units = [.. layout.Sensors.Where(s => s is { Kind: SensorKind.Accelerometer, IsVector: true }).Select(acc => new Unit(
            acc.Name,
            layout.FirstChannel(acc),
            layout.Find(SensorKind.Gyroscope, acc.Placement) is { IsVector: true } gyro ? (gyro.Name, layout.FirstChannel(gyro)) : null))];
        return units.Length > 0 || Optional
            ? new Extractor(units, new Waveform(layout))
            : throw new HarkenException($"orientation-free needs an accelerometer with x, y and z; the data have {Names.List(layout.Sensors.Select(s => s.Name))}.");
    }

    private sealed record Unit(string Name, int Channel, (string Name, int Channel)? Gyroscope);

    private sealed class Extractor : FeatureExtractor
    {
        private const int Up = 0, Ahead = 1, Side = 2, Size = 3, Level = 4, Jerk = 5, Spare = 6;

        // In m/s² and rad/s: motion this small is sensor noise, whose shape should not count.
        private const float QuietAcceleration = 0.05f, QuietRotation = 0.01f;

        private static readonly string[] SignalNames = ["vertical", "forward", "lateral", "magnitude", "horizontal", "jerk"];

        // The lateral signal's sign differs between the body's sides, so it appears only squared.
        private static readonly (int A, int B)[] Pairs = [(Up, Ahead), (Size, Ahead), (Up, Level), (Size, Jerk), (Up, Size)];
        private static readonly (int A, int B)[] SquaredPairs = [(Size, Size), (Up, Up), (Ahead, Ahead), (Ahead, Up), (Up, Ahead), (Side, Up)];

        private readonly Unit[] _units;
        private readonly Waveform _waveform;

        public Extractor(Unit[] units, Waveform waveform)
        {
            (_units, _waveform) = (units, waveform);
            Schema = new FeatureSchema([.. units.SelectMany(ColumnNames)]);
        }

        public override FeatureSchema Schema { get; }

        public override void Extract(ReadOnlySpan<Window> windows, Matrix features)
        {
            for (int w = 0; w < windows.Length; w++)
            {
                using var scratch = Matrix.Rent(Spare + 2, windows[w].Length, out var signals);
                var row = features[w];
                foreach (var unit in _units)
                    row = Describe(unit, windows[w].Samples, signals, row);
                foreach (ref float value in features[w])
                    value = float.IsFinite(value) ? value : 0;
            }
        }

        private static IEnumerable<string> ColumnNames(Unit unit)
        {
            static IEnumerable<string> Shapes(string sensor, int count) =>
                SignalNames.Take(count).SelectMany((signal, s) => Waveform.ShapeNames(signed: s != Side).Select(name => $"{sensor}_{signal}_{name}"));
            IEnumerable<string> Lagged((int A, int B)[] pairs, string power) =>
                pairs.SelectMany(pair => Waveform.LagNames.Select(lag => $"{unit.Name}_{SignalNames[pair.A]}{power}_with_{SignalNames[pair.B]}_{lag}"));
            return [$"{unit.Name}_swing", .. Shapes(unit.Name, Spare), .. Lagged(Pairs, ""), .. Lagged(SquaredPairs, "_squared"),
                .. unit.Gyroscope is { } gyro ? Shapes(gyro.Name, Level) : []];
        }

        private Span<float> Describe(Unit unit, Matrix samples, Matrix signals, Span<float> row)
        {
            var acceleration = samples.SliceRows(unit.Channel, 3);
            var gravity = new Vector3(TensorPrimitives.Sum(acceleration[0]), TensorPrimitives.Sum(acceleration[1]), TensorPrimitives.Sum(acceleration[2])) / samples.Columns;
            var up = Direction(gravity, Vector3.UnitZ);
            Project(acceleration, up, signals[Up]);
            var forward = Forward(acceleration, up, signals[Up], signals[Spare]);
            Resolve(acceleration, up, forward, signals);
            Length(signals.SliceRows(Ahead, 2), signals[Level]);
            JerkSize(acceleration, signals[Jerk], signals[Spare]);

            // The mean length exceeds the length of the mean as far as the device swings about.
            row[0] = MathF.Log(Math.Max(0, (TensorPrimitives.Sum(signals[Size]) / samples.Columns) - gravity.Length()) + 0.01f);
            row = Shapes(signals, Spare, QuietAcceleration, row[1..]);
            foreach (var (a, b) in Pairs)
                row = _waveform.Lagged(signals[a], signals[b], row);
            foreach (var (a, b) in SquaredPairs)
            {
                TensorPrimitives.Multiply(signals[a], signals[a], signals[Spare]);
                row = _waveform.Lagged(signals[Spare], signals[b], row);
            }

            if (unit.Gyroscope is not { } gyro)
                return row;
            Resolve(samples.SliceRows(gyro.Channel, 3), up, forward, signals);
            return Shapes(signals, Level, QuietRotation, row);
        }

        private Span<float> Shapes(Matrix signals, int count, float quiet, Span<float> row)
        {
            for (int s = 0; s < count; s++)
                row = _waveform.Shape(signals[s], quiet, signed: s != Side, signals[Spare], signals[Spare + 1], row);
            return row;
        }

        private static Vector3 Forward(Matrix acceleration, Vector3 up, ReadOnlySpan<float> vertical, Span<float> jerk)
        {
            Slope(vertical, jerk);
            TensorPrimitives.Subtract(jerk, TensorPrimitives.Sum(jerk) / jerk.Length, jerk);
            var together = new Vector3(
                TensorPrimitives.Dot(acceleration[0], jerk), TensorPrimitives.Dot(acceleration[1], jerk), TensorPrimitives.Dot(acceleration[2], jerk));
            var anyLevel = Vector3.Normalize(Vector3.Cross(up, Math.Abs(up.X) < 0.5f ? Vector3.UnitX : Vector3.UnitY));
            var other = Vector3.Cross(up, anyLevel);
            return Direction((Vector3.Dot(together, anyLevel) * anyLevel) + (Vector3.Dot(together, other) * other), anyLevel);
        }

        private static Vector3 Direction(Vector3 vector, Vector3 otherwise) => vector.Length() > 1e-12f ? Vector3.Normalize(vector) : otherwise;

        private static void Resolve(Matrix axes, Vector3 up, Vector3 forward, Matrix signals)
        {
            Project(axes, up, signals[Up]);
            Project(axes, forward, signals[Ahead]);
            Project(axes, Vector3.Cross(up, forward), signals[Side]);
            Length(axes, signals[Size]);
        }

        private static void Project(Matrix axes, Vector3 direction, Span<float> along)
        {
            TensorPrimitives.Multiply(axes[0], direction.X, along);
            TensorPrimitives.MultiplyAdd(axes[1], direction.Y, along, along);
            TensorPrimitives.MultiplyAdd(axes[2], direction.Z, along, along);
        }

        private static void Length(Matrix axes, Span<float> length)
        {
            length.Clear();
            for (int axis = 0; axis < axes.Rows; axis++)
                TensorPrimitives.MultiplyAdd(axes[axis], axes[axis], length, length);
            TensorPrimitives.Sqrt(length, length);
        }

        private static void JerkSize(Matrix axes, Span<float> size, Span<float> slope)
        {
            size.Clear();
            for (int axis = 0; axis < axes.Rows; axis++)
            {
                Slope(axes[axis], slope);
                TensorPrimitives.MultiplyAdd(slope, slope, size, size);
            }

            TensorPrimitives.Sqrt(size, size);
        }

        /// <summary>The central difference, repeated at each end.</summary>
        private static void Slope(ReadOnlySpan<float> values, Span<float> slope)
        {
            if (values.Length < 3)
            {
                slope.Clear();
                return;
            }

            TensorPrimitives.Subtract(values[2..], values[..^2], slope[1..^1]);
            (slope[0], slope[^1]) = (slope[1], slope[^2]);
            TensorPrimitives.Multiply(slope, 0.5f, slope);
        }
    }
}
