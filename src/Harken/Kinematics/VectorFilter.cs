using System.Numerics;
using Harken.Signals;

namespace Harken.Kinematics;

/// <summary>A running filter over the three parts of a vector.</summary>
/// <param name="filter">Its coefficients.</param>
/// <param name="warmUp">For how many samples it gives the plain mean, so that a noisy first sample leaves no long transient.</param>
internal sealed class VectorFilter(Butterworth filter, int warmUp = 1)
{
    private readonly double[] _state = new double[3 * filter.StateLength];
    private int _count;

    public Vector3 Value { get; private set; }

    /// <summary>Whether the warm-up is over.</summary>
    public bool IsWarm => _count >= warmUp;

    /// <summary>A second-order low-pass that lags a slow signal by <paramref name="seconds"/>.</summary>
    public static VectorFilter Smoothing(double seconds, double rateHz) => new(
        Butterworth.LowPass(2, Math.Min(Math.Sqrt(2) / (Math.Tau * seconds), 0.4 * rateHz), rateHz),
        (int)Math.Ceiling(seconds * rateHz));

    public void Restart() => _count = 0;

    public Vector3 Step(Vector3 input)
    {
        if (IsWarm)
            return Value = new Vector3((float)filter.Step(State(0), input.X), (float)filter.Step(State(1), input.Y), (float)filter.Step(State(2), input.Z));

        Value = _count++ == 0 ? input : Value + ((input - Value) / _count);
        for (int axis = 0; IsWarm && axis < 3; axis++)
            filter.Settle(State(axis), Value[axis]);
        return Value;
    }

    private Span<double> State(int axis) => _state.AsSpan(axis * filter.StateLength, filter.StateLength);
}
