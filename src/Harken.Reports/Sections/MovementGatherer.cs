using Harken.Features;
using Harken.Signals;

namespace Harken.Reports.Sections;

/// <summary>A labelled span, and how the joints moved in it.</summary>
internal sealed record MovedSegment(string Recording, string Start, string Label, MovementSummary Movement);

/// <summary>Shares frames of joint angles out among a recording's spans. Where spans overlap, the earlier has the frames.</summary>
internal sealed class MovementGatherer(RecordingSource recording, SignalLayout layout, IEnumerable<Annotation> spans) : IFrameSink
{
    private readonly Queue<Annotation> _spans = new(spans.OrderBy(span => span.Start));
    private readonly List<MovedSegment> _segments = [];
    private MovementSummary? _open;
    private long _runStart, _frames;

    public void BeginRun(long start)
    {
        _open?.Break();
        (_runStart, _frames) = (start, 0);
    }

    public void Write(ReadOnlySpan<float> frame)
    {
        long time = _runStart + layout.Elapsed(_frames++);
        while (_spans.Count > 0 && _spans.Peek().End <= time)
        {
            _spans.Dequeue();
            _open?.Break();
            _open = null;
        }

        if (!_spans.TryPeek(out var span) || span.Start > time)
            return;
        if (_open is null)
            _segments.Add(new MovedSegment(Path.GetFileName(recording.Name), recording.Clock.Format(time), span.Label, _open = new MovementSummary(layout)));
        _open.Add(frame);
    }

    public List<MovedSegment> Finish()
    {
        _open?.Break();
        return _segments;
    }
}
