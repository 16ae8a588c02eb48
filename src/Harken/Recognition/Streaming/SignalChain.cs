using Harken.Numerics;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Recognition;

/// <summary>A recipe's signal stages, running one after another on one recording or stream.</summary>
internal sealed class SignalChain
{
    private readonly FrameProcessor[] _processors;
    private readonly float[][] _frames;

    public SignalChain(SignalStage[] stages, SignalLayout layout)
    {
        (_processors, _frames) = (new FrameProcessor[stages.Length], new float[stages.Length][]);
        for (int i = 0; i < stages.Length; i++)
        {
            _processors[i] = stages[i].Open(layout);
            layout = stages[i].Output(layout);
            _frames[i] = new float[layout.Channels.Count];
        }

        Layout = layout;
    }

    /// <summary>What comes out.</summary>
    public SignalLayout Layout { get; }

    public static SignalLayout Output(SignalStage[] stages, SignalLayout input) => stages.Aggregate(input, (layout, stage) => stage.Output(layout));

    public static Recording Apply(SignalStage[] stages, Recording recording)
    {
        if (stages.Length == 0)
            return recording;
        var chain = new SignalChain(stages, recording.Layout);
        return recording with { Layout = chain.Layout, Runs = [.. recording.Runs.Select(chain.Apply)] };
    }

    public void BeginRun()
    {
        foreach (var processor in _processors)
            processor.BeginRun();
    }

    /// <summary>The result is valid until the next call.</summary>
    public ReadOnlySpan<float> Process(ReadOnlySpan<float> frame)
    {
        for (int i = 0; i < _processors.Length; i++)
        {
            _processors[i].Process(frame, _frames[i]);
            frame = _frames[i];
        }

        return frame;
    }

    private Run Apply(Run run)
    {
        BeginRun();
        Matrix input = run.Samples.Transposed(), output = Matrix.Uninitialized(run.Length, Layout.Channels.Count);
        for (int i = 0; i < run.Length; i++)
            Process(input[i]).CopyTo(output[i]);
        return new Run(run.Start, output.Transposed());
    }
}
