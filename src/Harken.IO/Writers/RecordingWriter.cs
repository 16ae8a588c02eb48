using Harken.Signals;

namespace Harken.IO.Writers;

/// <summary>Writes a recording as a tidy table: the time, a column for each channel in Harken's units, and one for each level of labels.</summary>
internal sealed class RecordingWriter : IFrameSink
{
    private readonly RecordingSource _source;
    private readonly (string Level, Annotation[] Spans)[] _levels;
    private readonly int[] _next;
    private TableWriter _table = null!;
    private long _runStart;
    private long _frame;

    /// <summary>All sensors are brought to the rate of the fastest.</summary>
    public RecordingWriter(RecordingSource source)
    {
        (_source, Layout) = (source, new SignalLayout(source.Tracks.Select(track => track.Sensor), source.Tracks.Max(track => track.RateHz)));
        _levels = [.. source.Annotations.GroupBy(span => span.Level).Select(level => (level.Key, level.OrderBy(span => span.Start).ToArray()))];
        _next = new int[_levels.Length];
        Columns =
        [
            TableColumn.Time(source.Clock.HasDate ? "time" : "time (s)", source.Clock, decimals: 6),
            .. Layout.Sensors.SelectMany(ColumnsOf),
            .. source.Subject.Length > 0 ? [TableColumn.Text("subject")] : Array.Empty<TableColumn>(),
            .. _levels.Select(level => TableColumn.Text(level.Level == Annotation.DefaultLevel ? "label" : $"label ({level.Level})")),
        ];
    }

    public SignalLayout Layout { get; }

    public IReadOnlyList<TableColumn> Columns { get; }

    /// <summary>The rows written so far.</summary>
    public long Rows { get; private set; }

    public void WriteTo(TableWriter table)
    {
        _table = table;
        var resampler = new Resampler(Layout, Layout.Sensors, this);
        foreach (var block in _source.ReadBlocks())
            resampler.Push(block);
        resampler.Flush();
        if (Rows == 0)
            throw new HarkenException($"{_source.Name} has no stretch in which all its sensors have samples. Choose some of them with --channels.");
    }

    void IFrameSink.BeginRun(long start) => (_runStart, _frame) = (start, 0);

    void IFrameSink.Write(ReadOnlySpan<float> frame)
    {
        long time = _runStart + Layout.Elapsed(_frame++), nudged = time + (Layout.Elapsed(1) / 100);
        _table.Time(time).Numbers(frame);
        if (_source.Subject.Length > 0)
            _table.Text(_source.Subject);
        for (int level = 0; level < _levels.Length; level++)
        {
            var spans = _levels[level].Spans;
            while (_next[level] < spans.Length && spans[_next[level]].End <= nudged)
                _next[level]++;
            _table.Text(_next[level] < spans.Length && spans[_next[level]].Start <= nudged ? spans[_next[level]].Label : "");
        }

        Rows++;
    }

    private static IEnumerable<TableColumn> ColumnsOf(Sensor sensor) =>
        sensor.Axes.Select((_, axis) => TableColumn.Single(sensor.ChannelName(axis) + (sensor.Unit.Length > 0 ? $" ({sensor.Unit})" : "")));
}
