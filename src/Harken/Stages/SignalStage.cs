using Harken.Signals;

namespace Harken.Stages;

/// <summary>
/// Turns frames into other frames before windows are cut, such as a filter or joint angles. It learns nothing and looks only
/// backwards, so it gives the same in a live stream as on a file.
/// </summary>
internal abstract record SignalStage : Stage
{
    /// <summary>The channels it writes, at the same rate; a <see cref="HarkenException"/> if the input does not suit it.</summary>
    public abstract SignalLayout Output(SignalLayout input);

    /// <summary>Starts on a recording or a stream.</summary>
    public abstract FrameProcessor Open(SignalLayout input);
}

/// <summary>The running state of a <see cref="SignalStage"/> in one recording or stream.</summary>
internal abstract class FrameProcessor
{
    /// <summary>Called before the first frame and after each gap.</summary>
    public abstract void BeginRun();

    /// <summary>Writes one frame for each it reads, allocating nothing.</summary>
    public abstract void Process(ReadOnlySpan<float> input, Span<float> output);
}
