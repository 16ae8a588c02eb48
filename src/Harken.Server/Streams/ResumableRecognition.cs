using Harken.Recognition;
using Harken.Server.Protocols;
using Harken.Server.Storage;
using Harken.Signals;

namespace Harken.Server.Streams;

/// <summary>
/// A <see cref="RecognitionStream"/> that can be carried on by another process or another model. Nothing of its inside is saved.
/// The latest samples are played again from the start of a window some seconds back, which brings the frames and windows into
/// step with those before, and lets any recipe's filters and smoother settle; windows that were already given are left out.
/// </summary>
internal sealed class ResumableRecognition(Recognizer model, SessionState session, Action<RecognizedActivity> emit)
{
    /// <summary>Sensors start at different moments, so one that is missing is no fault at first.</summary>
    private const long StartUp = 3 * Clock.Second;

    private readonly List<SampleBatch> _waiting = [];
    private RecognitionStream? _stream;

    /// <summary>The session's sensors that the model reads; null until all that it needs have come.</summary>
    public Sensor[]? Sensors { get; private set; }

    public void Resume(List<SampleBatch> journal)
    {
        var whole = SampleBatch.Excerpt(journal[(journal.FindLastIndex(batch => batch.Ends) + 1)..], long.MinValue, long.MaxValue);
        if (whole.Blocks.Count == 0)
            return;
        long first = whole.Blocks.Max(block => block.First());
        int anchor = session.Anchors.FindIndex(time => time >= first);
        Push(anchor < 0 ? whole : new SampleBatch([.. whole.Blocks.Select(block => StartAt(block, session.Anchors[anchor]))]));
    }

    public void Push(SampleBatch batch)
    {
        _waiting.Add(batch);
        if (_stream is null && !TryOpen(batch))
            return;
        foreach (var block in _waiting.SelectMany(waiting => waiting.Blocks))
            Take(_stream!.Push(block));
        _waiting.Clear();
    }

    /// <summary>Gives the windows still held back. Later samples start a new run.</summary>
    public void Flush()
    {
        if (_stream is not null)
            Take(_stream.Flush());
        _waiting.Clear();
        session.Anchors.Clear();
    }

    /// <summary>Moves the last sample at or before a time onto it, so that the run begins there. That alters only a window already given.</summary>
    private static SampleBlock StartAt(SampleBlock block, long time)
    {
        int first = block.CountBefore(time + 1) - 1;
        var rest = block.Slice(first, block.Count - first);
        return rest with { Times = (long[])[time, .. rest.Times.Span[1..]] };
    }

    private bool TryOpen(SampleBatch latest)
    {
        Sensor[] offered = [.. session.Sensors.Select(sensor => sensor.ToSensor())];
        try
        {
            Sensors = SensorBinding.Bind(model.Sensors, offered, "The stream");
            (_stream, session.Problem) = (model.OpenStream(Sensors), null);
            return true;
        }
        catch (HarkenException lacking)
        {
            long now = latest.Last;
            if (now - _waiting[0].First > StartUp)
                session.Problem = lacking.Message;
            _waiting.RemoveAll(batch => batch.Last < now - Journal.Length(model));
            return false;
        }
    }

    private void Take(ReadOnlySpan<RecognizedActivity> windows)
    {
        foreach (var window in windows)
        {
            // A resumed run's times may differ by a nanosecond of rounding.
            if (window.Level != model.Level || window.Start <= session.LastWindow?.Start + 1000)
                continue;
            if (session.Anchors.Count == 0 || window.Start - session.Anchors[^1] >= Journal.Settling)
                session.Anchors.Add(window.Start);
            if (session.Anchors.Count > 2)
                session.Anchors.RemoveAt(0);
            emit(window);
            session.LastWindow = window;
        }
    }
}
