using Harken.Signals;

namespace Harken.Stages;

/// <summary>Evenly spaced samples with no gap, in the units of each sensor's <see cref="SensorKind"/>.</summary>
public readonly ref struct WindowSamples
{
    private readonly Window _window;

    internal WindowSamples(Window window, SignalLayout layout) => (_window, Layout) = (window, layout);

    /// <summary>The channels and their rate.</summary>
    public SignalLayout Layout { get; }

    /// <summary>Samples in each channel, at least 1. It differs between windows that are whole segments.</summary>
    public int Length => _window.Length;

    /// <summary>The samples of one of the layout's <see cref="SignalLayout.Channels"/>, which are its sensors' axes in order.</summary>
    /// <param name="channel">Counted from 0.</param>
    public ReadOnlySpan<float> this[int channel] => (uint)channel < Layout.Channels.Count
        ? _window[channel]
        : throw new ArgumentOutOfRangeException(nameof(channel), channel, $"The window has {Layout.Channels.Count} channels.");
}
