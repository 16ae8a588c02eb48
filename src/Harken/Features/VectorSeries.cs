using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Harken.Numerics;
using Harken.Signals;

namespace Harken.Features;

/// <summary>Series of a three-axis sensor that do not depend on how it is turned.</summary>
internal static class VectorSeries
{
    /// <summary>
    /// For each placement: each sensor's magnitude and, where gravity is known, acceleration and rotation along and across it.
    /// </summary>
    public static IEnumerable<Series[]> ByPlacement(IEnumerable<Sensor> sensors, SignalLayout layout) =>
        from unit in sensors.Where(sensor => sensor.IsVector).GroupBy(sensor => sensor.Placement)
        let gravity = unit.FirstOrDefault(sensor => sensor.Kind is SensorKind.Accelerometer or SensorKind.Gravity)
        let parts = unit.Where(sensor => sensor.IsMotion).SelectMany(sensor => gravity is null ? [] : AlongAndAcross(layout, sensor, gravity))
        select unit.Select(sensor => Magnitude(layout, sensor)).Concat(parts).ToArray();

    public static Series Magnitude(SignalLayout layout, Sensor sensor)
    {
        int x = layout.FirstChannel(sensor);
        return new Series($"{sensor.Name}_magnitude", [x, x + 1, x + 2], (window, series) => Across(window, x, Vector3.Zero, series));
    }

    /// <summary>The signed part along the window's mean of <paramref name="gravity"/>, and the size of what is left.</summary>
    public static Series[] AlongAndAcross(SignalLayout layout, Sensor sensor, Sensor gravity)
    {
        int x = layout.FirstChannel(sensor), g = layout.FirstChannel(gravity);
        int[] channels = [x, x + 1, x + 2, g, g + 1, g + 2];
        return
        [
            new($"{sensor.Name}_vertical", channels, (window, series) => Along(window, x, Up(window, g), series)),
            new($"{sensor.Name}_horizontal", channels, (window, series) => Across(window, x, Up(window, g), series)),
        ];
    }

    private static Vector3 Up(Window window, int x)
    {
        var sum = new Vector3(TensorPrimitives.Sum(window[x]), TensorPrimitives.Sum(window[x + 1]), TensorPrimitives.Sum(window[x + 2]));
        return sum.Length() > 1e-15f ? Vector3.Normalize(sum) : Vector3.Zero;
    }

    private static void Along(Window window, int x, Vector3 up, Span<float> series)
    {
        TensorPrimitives.Multiply(window[x], up.X, series);
        TensorPrimitives.MultiplyAdd(window[x + 1], up.Y, series, series);
        TensorPrimitives.MultiplyAdd(window[x + 2], up.Z, series, series);
    }

    [MethodImpl(Simd.Hot)]
    private static void Across(Window window, int x, Vector3 up, Span<float> series)
    {
        using var scratch = Matrix.Rent(2, series.Length, out var work);
        Span<float> along = work[0], rest = work[1];
        Along(window, x, up, along);
        series.Clear();
        for (int axis = 0; axis < 3; axis++)
        {
            TensorPrimitives.MultiplyAdd(along, -up[axis], window[x + axis], rest);
            TensorPrimitives.MultiplyAdd(rest, rest, series, series);
        }

        TensorPrimitives.Sqrt(series, series);
    }
}
