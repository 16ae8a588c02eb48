namespace Harken.Signals;

/// <summary>Takes evenly spaced frames, each holding one value per channel.</summary>
internal interface IFrameSink
{
    /// <summary>Called before the first frame and after each gap, with the time of the frame that follows.</summary>
    void BeginRun(long start);

    void Write(ReadOnlySpan<float> frame);
}
