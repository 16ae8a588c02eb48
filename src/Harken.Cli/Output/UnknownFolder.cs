using Harken.IO.Writers;
using Harken.Numerics;
using Harken.Recognition;
using Harken.Signals;

namespace Harken.Cli.Output;

/// <summary>
/// Saves each stretch of unknown windows as a file of samples, and lists them in a recordings.csv whose label column a person
/// fills in. The folder is then DATA for <c>train</c> and <c>adapt</c>.
/// </summary>
internal sealed class UnknownFolder
{
    /// <summary>A longer stretch is saved in parts, which bounds memory and keeps each file to about one activity.</summary>
    private const double LongestSeconds = 600;

    private readonly string _folder;
    private readonly SignalLayout _layout;
    private readonly List<(long Start, long End)> _spans = [];
    private readonly List<(string File, string Subject)> _saved = [];

    public UnknownFolder(string folder, Recognizer model)
    {
        if (model.Parts.Gate is null)
        {
            string gate = Catalogue.Stages.FirstOrDefault(stage => stage.Kind == "gate")?.Name ?? "GATE";
            throw new HarkenException($"--save-unknown: this model has no gate, so it never says unknown. Train one with a gate, as in --recipe fast/{gate}.");
        }

        if (File.Exists(folder) || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
            throw new HarkenException($"--save-unknown: {folder} exists, and may hold labels that would be lost. Give a new or empty folder.");
        (_folder, _layout) = (folder, new SignalLayout(model.Sensors, model.Layout.RateHz));
    }

    public string Index => Path.Combine(_folder, "recordings.csv");

    public int Count => _saved.Count;

    /// <summary>Takes each window of a recording in turn.</summary>
    public void Notice(RecognizedActivity window)
    {
        if (window.Label != RecognizedActivity.Unknown)
            return;
        if (_spans.Count > 0 && window.Start <= _spans[^1].End + Bouts.Slack)
            _spans[^1] = (_spans[^1].Start, Math.Max(_spans[^1].End, window.End));
        else
            _spans.Add((window.Start, window.End));
    }

    /// <summary>Reads the recording once more for the samples of what was noticed, since smoothing settles labels long after samples have passed.</summary>
    public void Save(RecordingSource recording)
    {
        if (_spans.Count == 0)
            return;
        var cutter = new Cutter(this, recording);
        var resampler =
            new Resampler(_layout, SensorBinding.Bind(_layout.Sensors, [.. recording.Tracks.Select(track => track.Sensor)], recording.Name), cutter);
        foreach (var block in recording.ReadBlocks())
            resampler.Push(block);
        resampler.Flush();
        cutter.Finish();
        _spans.Clear();
        TableWriter.Write(Index, [TableColumn.Text("recording"), TableColumn.Text("subject"), TableColumn.Text("label")], rows =>
        {
            foreach (var (file, subject) in _saved)
                rows.Text(file).Text(subject).Text(RecognizedActivity.Unknown);
        });
    }

    private sealed class Cutter(UnknownFolder owner, RecordingSource recording) : IFrameSink
    {
        private readonly List<float> _frames = [];
        private long _runStart;
        private long _index;
        private long _first;
        private int _span;

        public void BeginRun(long start)
        {
            Finish();
            (_runStart, _index) = (start, 0);
        }

        public void Write(ReadOnlySpan<float> frame)
        {
            var (spans, layout) = (owner._spans, owner._layout);
            long time = _runStart + layout.Elapsed(_index++), middle = time + (layout.Elapsed(1) / 2);
            for (; _span < spans.Count && middle >= spans[_span].End; _span++)
                Finish();
            if (_span == spans.Count || middle < spans[_span].Start)
                return;
            if (Clock.Seconds(time - _first) >= LongestSeconds)
                Finish();
            if (_frames.Count == 0)
                _first = time;
            _frames.AddRange(frame);
        }

        public void Finish()
        {
            int width = owner._layout.Channels.Count;
            if (_frames.Count >= 2 * width)
            {
                string when = recording.Clock.HasDate ? recording.Clock.Format(_first)[..19].Replace(':', '-') : $"at-{_first / Clock.Second}s";
                string name = $"{owner._saved.Count + 1:000}-{when}.csv";
                var samples = new Matrix([.. _frames], _frames.Count / width, width).Transposed();
                var writer = new RecordingWriter(new Recording(name, owner._layout, [new Run(_first, samples)]) { Clock = recording.Clock }.AsSource());
                TableWriter.Write(Path.Combine(owner._folder, name), writer.Columns, writer.WriteTo);
                owner._saved.Add((name, recording.Subject));
            }

            _frames.Clear();
        }
    }
}
