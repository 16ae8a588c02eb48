using Harken.Signals;

namespace Harken.Recognition;

/// <summary>
/// Where the atomic level looks within a longer window: once per stride, at a stretch centred on that stride. A stretch is moved
/// inwards at the window's ends, since what lies outside belongs to another window and perhaps to a test fold.
/// </summary>
/// <param name="Layout">The windows' channels and rate.</param>
/// <param name="Length">Samples in a stretch.</param>
/// <param name="Stride">Samples from one to the next.</param>
internal sealed record StepGrid(SignalLayout Layout, int Length, int Stride)
{
    public int Count(Window window) => Math.Max(1, (int)((window.Length + (Stride / 2L)) / Stride));

    public Window At(Window window, int step)
    {
        int length = Math.Min(Length, window.Length);
        return window.Slice((int)Math.Clamp(((long)step * Stride) + ((Stride - length) / 2), 0, window.Length - length), length, Layout);
    }
}
