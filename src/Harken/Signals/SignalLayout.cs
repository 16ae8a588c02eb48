namespace Harken.Signals;

/// <summary>The channels of an evenly sampled signal, which are its sensors' axes in order, and their common rate.</summary>
public sealed class SignalLayout
{
    /// <summary>Describes a signal.</summary>
    /// <param name="sensors">The sensors, in channel order.</param>
    /// <param name="rateHz">Samples per second, from 0.0001 to 100,000.</param>
    public SignalLayout(IEnumerable<Sensor> sensors, double rateHz)
    {
        if (!(rateHz is >= 1e-4 and <= 1e5))
            throw new HarkenException(FormattableString.Invariant($"A rate of {rateHz:G4} Hz is outside 0.0001 to 100,000 Hz. Check the time column, or give --rate."));
        (Sensors, RateHz) = ([.. sensors], rateHz);
        Channels = [.. Sensors.SelectMany(sensor => sensor.Axes.Select((_, axis) => sensor.ChannelName(axis)))];
    }

    /// <summary>The sensors, in channel order.</summary>
    public IReadOnlyList<Sensor> Sensors { get; }

    /// <summary>The name of each channel.</summary>
    public IReadOnlyList<string> Channels { get; }

    /// <summary>Samples per second.</summary>
    public double RateHz { get; }

    /// <summary>The channel of a sensor's first axis.</summary>
    internal int FirstChannel(Sensor sensor) => Sensors.TakeWhile(s => s != sensor).Sum(s => s.Axes.Count);

    internal Sensor? Find(SensorKind kind, string placement) => Sensors.FirstOrDefault(s => s.Kind == kind && s.Placement == placement);

    internal int Samples(double seconds) => (int)Math.Min(int.MaxValue, Math.Round(seconds * RateHz, MidpointRounding.AwayFromZero));

    /// <summary>The nanoseconds from a run's first sample to the one at <paramref name="index"/>.</summary>
    internal long Elapsed(long index) => Clock.Nanoseconds(index / RateHz);

    internal bool Matches(SignalLayout other) => ReferenceEquals(this, other) || (RateHz == other.RateHz && Sensors.SequenceEqual(other.Sensors));
}
