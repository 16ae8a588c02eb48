namespace Harken.Signals;

/// <summary>A digital Butterworth filter as second-order sections, by the bilinear transform. Immutable; state is the caller's.</summary>
internal sealed class Butterworth
{
    private readonly Section[] _sections;

    private Butterworth(int order, double cutoffHz, double rateHz, bool highPass)
    {
        if (!(cutoffHz > 0 && cutoffHz < rateHz / 2))
            throw new HarkenException(FormattableString.Invariant($"A cut-off of {cutoffHz} Hz must lie between 0 and half the rate of {rateHz:0.##} Hz."));
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(order);

        double k = Math.Tan(Math.PI * cutoffHz / rateHz), sign = highPass ? -1 : 1;
        List<Section> sections = [];
        for (int pair = 0; pair < order / 2; pair++)
        {
            double damping = 2 * double.SinPi(((2.0 * pair) + 1) / (2 * order));
            double norm = 1 + (damping * k) + (k * k), gain = (highPass ? 1 : k * k) / norm;
            sections.Add(new Section(gain, 2 * sign * gain, gain, 2 * ((k * k) - 1) / norm, (1 - (damping * k) + (k * k)) / norm));
        }

        if (order % 2 == 1)
        {
            double gain = (highPass ? 1 : k) / (1 + k);
            sections.Add(new Section(gain, sign * gain, 0, (k - 1) / (k + 1), 0));
        }

        _sections = [.. sections];
    }

    /// <summary>How many values of state one channel needs.</summary>
    public int StateLength => 2 * _sections.Length;

    public static Butterworth LowPass(int order, double cutoffHz, double rateHz) => new(order, cutoffHz, rateHz, highPass: false);

    public static Butterworth HighPass(int order, double cutoffHz, double rateHz) => new(order, cutoffHz, rateHz, highPass: true);

    /// <summary>Sets the state as if the input had always been <paramref name="value"/>, so that a run starts with no transient.</summary>
    public void Settle(Span<double> state, double value)
    {
        for (int i = 0; i < _sections.Length; i++)
        {
            var s = _sections[i];
            double output = value * (s.B0 + s.B1 + s.B2) / (1 + s.A1 + s.A2);
            (state[2 * i], state[(2 * i) + 1], value) = (output - (s.B0 * value), (s.B2 * value) - (s.A2 * output), output);
        }
    }

    /// <summary>Filters one sample (transposed direct form II).</summary>
    public double Step(Span<double> state, double value)
    {
        for (int i = 0; i < _sections.Length; i++)
        {
            var s = _sections[i];
            double output = (s.B0 * value) + state[2 * i];
            state[2 * i] = (s.B1 * value) - (s.A1 * output) + state[(2 * i) + 1];
            state[(2 * i) + 1] = (s.B2 * value) - (s.A2 * output);
            value = output;
        }

        return value;
    }

    private readonly record struct Section(double B0, double B1, double B2, double A1, double A2);
}
