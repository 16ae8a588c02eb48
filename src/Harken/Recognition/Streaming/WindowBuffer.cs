using Harken.Numerics;
using Harken.Signals;

namespace Harken.Recognition;

/// <summary>Takes windows that are ready, before and after the signal stages. Both are valid only during the call.</summary>
internal delegate void WindowHandler(ReadOnlyMemory<Window> raw, ReadOnlyMemory<Window> processed);

/// <summary>Gathers frames into sliding windows, and hands those over in batches. Its memory is fixed.</summary>
internal sealed class WindowBuffer : IFrameSink
{
    private readonly SignalInput _signal;
    private readonly SignalChain _chain;
    private readonly WindowHandler _handle;
    private readonly Matrix _raw;
    private readonly Matrix _processed;
    private readonly Window[] _rawWindows;
    private readonly Window[] _processedWindows;
    private long _runStart;

    // The number of frames held, and of this run's frames before them.
    private int _held;
    private long _passed;

    public WindowBuffer(SignalInput signal, int batch, WindowHandler handle)
    {
        (_signal, _handle, _chain) = (signal, handle, new SignalChain(signal.Stages, signal.Layout));
        batch = Math.Clamp((1 << 22) / signal.Step / signal.Layout.Channels.Count, 1, batch);
        _raw = new Matrix(signal.Layout.Channels.Count, signal.Length + ((batch - 1) * signal.Step));
        _processed = signal.Stages.Length == 0 ? _raw : new Matrix(_chain.Layout.Channels.Count, _raw.Columns);
        (_rawWindows, _processedWindows) = (new Window[batch], new Window[batch]);
    }

    public void BeginRun(long start)
    {
        EndRun();
        _runStart = start;
        _chain.BeginRun();
    }

    public void Write(ReadOnlySpan<float> frame)
    {
        for (int c = 0; c < frame.Length; c++)
            _raw[c, _held] = frame[c];
        if (_signal.Stages.Length > 0)
        {
            frame = _chain.Process(frame);
            for (int c = 0; c < frame.Length; c++)
                _processed[c, _held] = frame[c];
        }

        if (++_held == _raw.Columns)
            Release();
    }

    /// <summary>Hands over the windows that are complete, without waiting for a full batch.</summary>
    public void Release()
    {
        if (_held < _signal.Length)
            return;
        int count = ((_held - _signal.Length) / _signal.Step) + 1, used = count * _signal.Step;
        Hand(count, _signal.Length);
        (_held, _passed) = (_held - used, _passed + used);
        _raw.SliceColumns(used, _held).CopyTo(_raw);
        if (_signal.Stages.Length > 0)
            _processed.SliceColumns(used, _held).CopyTo(_processed);
    }

    public void EndRun()
    {
        Release();
        if (_signal.OfSegments && _passed == 0 && _held >= 2)
            Hand(1, _held);
        (_held, _passed) = (0, 0);
    }

    private void Hand(int count, int length)
    {
        for (int i = 0; i < count; i++)
        {
            int first = i * _signal.Step;
            long start = _runStart + _signal.Layout.Elapsed(_passed + first);
            _rawWindows[i] = new Window(_raw.SliceColumns(first, length), start);
            _processedWindows[i] = new Window(_processed.SliceColumns(first, length), start);
        }

        _handle(_rawWindows.AsMemory(0, count), _processedWindows.AsMemory(0, count));
    }
}
