using Harken.Recognition;
using Harken.Server.Protocols;
using Harken.Server.Storage;
using Harken.Signals;

namespace Harken.Server.Streams;

/// <summary>
/// One device's way from messages to windows: sessions, order, gaps and recognition. It does no input or output; what changed is
/// collected until <see cref="TakeCommit"/>, and a stream made from what was committed carries on as this one would.
/// </summary>
internal sealed class LiveStream
{
    private const int RememberedSessions = 8;

    /// <summary>Lost messages make a gap unless they span less than this.</summary>
    private const long BridgedLoss = Clock.Second / 4;

    /// <summary>Samples wait for the slowest sensor's, so a sensor that stays this far behind for this long ends the run.</summary>
    private const long LongestLag = 30 * Clock.Second;

    /// <summary>No sensor passes 20 kHz, and time that hardly moves on would fill the buffers.</summary>
    private const long ShortestStep = 50_000;

    private const long LongestInboxItem = 15 * Clock.Second;

    private readonly Queue<long> _journalEnds = [];
    private List<SampleBatch> _fed = [];
    private List<RecognizedActivity> _windows = [];
    private ResumableRecognition _recognition;
    private long? _laggingSince;

    public LiveStream(StreamState state, Recognizer model, List<byte[]> journal)
    {
        (State, Model) = (state, model);
        List<SampleBatch> batches = [];
        foreach (var entry in journal.Select(SampleBatch.Unpack))
        {
            _journalEnds.Enqueue(Journal.End(entry));
            batches.AddRange(entry);
        }

        _recognition = new ResumableRecognition(model, Session, Emit);
        _recognition.Resume(batches);
    }

    public StreamState State { get; }

    public Recognizer Model { get; }

    /// <summary>Stretches of unknown windows for the inbox. The journal holds their samples until the commit after the next.</summary>
    public List<(long Start, long End)> Unknown { get; } = [];

    /// <summary>Samples of the last message that were left out, being no later than ones before.</summary>
    public int Ignored { get; private set; }

    private SessionState Session => State.Session;

    public Arrival Offer(SampleBatch batch)
    {
        Ignored = 0;
        if (batch.Session != Session.Name)
        {
            if (batch.Session.Length > 0 && State.PastSessions.Contains(batch.Session))
                return Arrival.Late;
            BeginSession(batch.Session);
        }

        List<Released> released = [];
        var arrival = Session.Order.Offer(batch, released);
        if (arrival is Arrival.Repeat or Arrival.Late)
            return arrival;
        (State.Messages, State.IsLive) = (State.Messages + 1, true);
        foreach (var next in released)
        {
            int ignored = Feed(next);
            Ignored += next.Batch.Sequence == batch.Sequence ? ignored : 0;
        }

        return arrival;
    }

    /// <summary>Stops waiting for the first message that is missing.</summary>
    public void GiveUp()
    {
        List<Released> released = [];
        Session.Order.GiveUp(released);
        released.ForEach(next => Feed(next));
    }

    /// <summary>Gives all that is held back. The stream may go on afterwards, with a new run.</summary>
    public void End()
    {
        while (Session.Order.IsWaiting)
            GiveUp();
        Break();
        State.IsLive = false;
    }

    public StreamCommit TakeCommit(string id, long now)
    {
        if (_fed.Count > 0)
        {
            // An earlier session's entries go by their number, since its times may be later than this one's.
            while (State.JournalEnd >= Session.FirstEntry && _journalEnds.TryPeek(out long end)
                && (end < Session.KeepFrom || _journalEnds.Count > State.JournalEnd - Session.FirstEntry + 1))
            {
                _journalEnds.Dequeue();
            }

            _journalEnds.Enqueue(Journal.End(_fed));
            State.JournalEnd++;
            var (slowest, fastest) = Progress();
            Session.KeepFrom = Math.Max(slowest, fastest - (2 * LongestLag)) - Journal.Length(Model);
        }

        State.Version++;
        var commit = new StreamCommit(
            id, State.Version, Json.Write(State), _fed.Count > 0 ? SampleBatch.Pack(_fed) : null, State.JournalEnd, _journalEnds.Count, _windows, now);
        (_fed, _windows) = ([], []);
        return commit;
    }

    private void BeginSession(string name)
    {
        End();
        State.PastSessions.Add(Session.Name);
        if (State.PastSessions.Count > RememberedSessions)
            State.PastSessions.RemoveAt(0);
        State.Session = new SessionState { Name = name, FirstEntry = State.JournalEnd + 1 };
        _recognition = new ResumableRecognition(Model, Session, Emit);
    }

    /// <summary>Gives the number of samples left out.</summary>
    private int Feed(Released next)
    {
        long before = Progress().Fastest;
        List<SampleBlock> blocks = [.. next.Batch.Blocks.Select(Fresh).Where(block => block.Count > 0)];
        int ignored = next.Batch.Samples - blocks.Sum(block => block.Count);
        blocks.RemoveAll(block => _recognition.Sensors?.Contains(block.Sensor) == false);
        State.Losses += next.AfterLoss ? 1 : 0;
        if (next.AfterLoss && (blocks.Count == 0 || blocks.Min(block => block.First()) - before > BridgedLoss))
            Break();
        if (blocks.Count > 0)
        {
            _fed.Add(new SampleBatch(blocks));
            _recognition.Push(_fed[^1]);
            BoundLag();
        }

        if (next.Batch.Ends)
        {
            Break();
            State.IsLive = Session.Order.IsWaiting;
        }

        return ignored;
    }

    /// <summary>The samples of a block that move its sensor's time on.</summary>
    private SampleBlock Fresh(SampleBlock block)
    {
        var clock = Session.Sensors.Find(known => known.Is(block.Sensor));
        if (clock is null)
        {
            if (Session.Sensors.Count == BatchJson.MostSensors)
                return block.Slice(0, 0);
            Session.Sensors.Add(clock = new SensorClock(block.Sensor.Kind, block.Sensor.Placement, block.Sensor.Axes));
        }

        BatchBuilder? kept = null;
        for (int i = 0; i < block.Count; i++)
        {
            if (clock.Latest < 0 || block.Times.Span[i] >= clock.Latest + ShortestStep)
            {
                clock.Latest = block.Times.Span[i];
                kept?.Add(block.Slice(i, 1));
            }
            else if (kept is null)
            {
                (kept = new BatchBuilder()).Add(block.Slice(0, i));
            }
        }

        return kept is null ? block : kept.Build().Blocks is [var rest] ? rest : block.Slice(0, 0);
    }

    /// <summary>The latest times of the sensors in use that are furthest behind and ahead.</summary>
    private (long Slowest, long Fastest) Progress()
    {
        (long slowest, long fastest) = (long.MaxValue, 0);
        foreach (var clock in Session.Sensors.Where(clock => _recognition.Sensors?.Any(clock.Is) != false))
            (slowest, fastest) = (Math.Min(slowest, clock.Latest), Math.Max(fastest, clock.Latest));
        return (Math.Min(slowest, fastest), fastest);
    }

    private void BoundLag()
    {
        if (_recognition.Sensors is null)
            return;
        var (slowest, fastest) = Progress();
        if (fastest - slowest <= LongestLag)
        {
            (_laggingSince, Session.Problem) = (null, null);
            return;
        }

        if (fastest - (_laggingSince ??= fastest) > LongestLag)
        {
            Session.Problem = $"{Session.Sensors.First(clock => clock.Latest == slowest).ToSensor()} has fallen silent, and the model needs it.";
            _laggingSince = fastest;
            Break();
        }
    }

    private void Break()
    {
        _recognition.Flush();
        _fed.Add(SampleBatch.Break);
        FileUnknown(Session.LastWindow);
    }

    private void Emit(RecognizedActivity window)
    {
        _windows.Add(window);
        State.Windows++;
        bool unknown = window.Label == RecognizedActivity.Unknown;
        if (!unknown || window.Start > Session.LastWindow?.End)
            FileUnknown(Session.LastWindow);
        if (unknown && window.Start >= Session.InboxPausedUntil && window.End - (Session.UnknownSince ??= window.Start) >= LongestInboxItem)
            FileUnknown(window);
    }

    private void FileUnknown(RecognizedActivity? last)
    {
        if (Session.UnknownSince is not { } start || last?.End is not { } end)
            return;
        Unknown.Add((start, end));
        (Session.UnknownSince, Session.InboxPausedUntil) = (null, end + (2 * (end - start)));
    }
}
