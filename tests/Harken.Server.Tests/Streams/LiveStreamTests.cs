using Harken.Numerics;
using Harken.Recognition;
using Harken.Server.Protocols;
using Harken.Server.Streams;
using Harken.Signals;
using Harken.Simulation;

namespace Harken.Server.Tests.Streams;

public class LiveStreamTests
{
    [Theory]
    [InlineData(50, 1)]
    [InlineData(59.4, 0.3)]
    [InlineData(100.4, 1)]
    [InlineData(20, 7)]
    [InlineData(50, 45)]
    public void A_stream_rebuilt_from_the_store_before_every_message_gives_the_windows_of_predict(double rateHz, double messageSeconds)
    {
        var day = new Simulator { Start = Scene.Start, RateHz = rateHz }.Perform(2, [("walking", 60), ("sitting", 20), ("running", 20)]);
        var stream = new Stored { Restarts = true };

        stream.OfferAll(Scene.Cut(day, messageSeconds));

        Scene.AssertSame(Scene.Entries(Scene.Model.Predict(day)), stream.Windows);
        Assert.InRange(stream.Journal.Count * messageSeconds, 30, 38 + (3 * messageSeconds));
    }

    [Fact]
    public void Filters_and_smoothing_settle_before_a_rebuilt_stream_answers()
    {
        var model = Scene.Train("butterworth/stats18/standardize/lda/hmm-smoothing");
        Stored steady = new() { Model = model }, restarted = new() { Model = model, Restarts = true };

        steady.OfferAll(Scene.Messages);
        restarted.OfferAll(Scene.Messages);

        Scene.AssertSame(steady.Windows, restarted.Windows);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Shuffled_and_repeated_messages_give_the_same_windows(int seed)
    {
        var random = new Rng(seed);
        var stream = new Stored { Restarts = seed == 3 };

        var arrivals = stream.OfferAll(Scene.Messages.Concat(Scene.Messages.Where(_ => random.Next(3) == 0)).OrderBy(batch => batch.Sequence + random.Next(8)).ToList());

        Scene.AssertSame(Scene.Expected, stream.Windows);
        Assert.Equal([Arrival.Accepted, Arrival.Held, Arrival.Repeat], arrivals.Distinct().Order());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_lost_message_becomes_a_gap_and_is_refused_when_it_comes(bool restarts)
    {
        var stream = new Stored { Restarts = restarts };

        stream.OfferAll(Scene.Messages.Where(batch => batch.Sequence != 20));

        Scene.AssertSame(Scene.Expected.FindAll(window => Scene.Seconds(window.End) <= 20 || Scene.Seconds(window.Start) >= 21), stream.Windows);
        Assert.Equal([Arrival.Late, Arrival.Repeat], stream.OfferAll([Scene.Messages[20], Scene.Messages[21]]));
        Assert.Equal(1, stream.Live.State.Losses);
    }

    [Fact]
    public void The_loss_of_a_tiny_message_is_bridged()
    {
        var stream = new Stored();

        stream.OfferAll(Scene.Cut(Scene.Day, 0.1).Where(batch => batch.Sequence != 200));

        Assert.Equal(Scene.Expected.Select(window => window.Start), stream.Windows.Select(window => window.Start));
    }

    [Fact]
    public void Unnumbered_repeats_are_known_by_their_times()
    {
        var stream = new Stored();

        stream.OfferAll(Scene.Messages.SelectMany(batch => Enumerable.Repeat(batch with { Sequence = null }, 2)));

        Scene.AssertSame(Scene.Expected, stream.Windows);
        Assert.Equal(Scene.Messages[^1].Samples, stream.Live.Ignored);
    }

    [Fact]
    public void A_new_session_ends_the_old_and_may_go_back_in_time()
    {
        var stream = new Stored { Restarts = true };
        stream.OfferAll(Scene.Messages[50..60]);
        int before = stream.Windows.Count;

        stream.OfferAll(Scene.Messages.Select(batch => batch with { Session = "next" }));

        Assert.Equal(60, Scene.Seconds(stream.Windows[8].End));
        Assert.InRange(before, 7, 9);
        Scene.AssertSame(Scene.Expected, stream.Windows[9..]);
        Assert.Equal([Arrival.Late], stream.OfferAll([Scene.Messages[60]]));
        Assert.InRange(stream.Journal.Count, 30, 40);
    }

    [Fact]
    public void Sensors_may_come_in_messages_of_their_own()
    {
        var stream = new Stored { Restarts = true };

        stream.OfferAll([.. Scene.Messages.SelectMany(batch => batch.Blocks).Select(block => new SampleBatch([block])), SampleBatch.Break]);

        Scene.AssertSame(Scene.Expected, stream.Windows);
    }

    [Theory]
    [InlineData(0, "lacks pocket_gyro")]
    [InlineData(10, "gyro has fallen silent")]
    public void A_missing_sensor_is_named_and_fills_nothing(int gyroSeconds, string problem)
    {
        var stream = new Stored();
        var messages = Scene.Cut(Scene.Perform(("sitting", 300)));

        stream.OfferAll(messages[..280].Select(
            batch => batch.Sequence < gyroSeconds ? batch : batch with { Blocks = [batch.Blocks.First(b => b.Sensor.Kind == SensorKind.Accelerometer)] }));

        Assert.Contains(problem, stream.Live.State.Session.Problem);
        Assert.InRange(stream.Journal.Count, 1, 100);
        stream.OfferAll(messages[280..]);
        Assert.Null(stream.Live.State.Session.Problem);
        Assert.Contains(stream.Windows, window => Scene.Seconds(window.Start) == 280);
    }

    /// <summary>A stream with a store in memory, from which it can be rebuilt before every message.</summary>
    private sealed class Stored
    {
        private byte[] _state = Json.Write(new StreamState());

        public Recognizer Model { get; init; } = Scene.Model;

        public bool Restarts { get; init; }

        public LiveStream Live { get; private set; } = null!;

        public List<byte[]> Journal { get; private set; } = [];

        public List<TimelineEntry> Windows { get; } = [];

        public List<Arrival> OfferAll(IEnumerable<SampleBatch> batches) => [.. batches.Select(batch =>
        {
            if (Restarts || Live is null)
                Live = new LiveStream(Json.Read<StreamState>(_state), Model, Journal);
            var arrival = Live.Offer(batch);
            var commit = Live.TakeCommit("id", 0);
            (_state, Journal) = (commit.State, commit.Samples is null ? Journal : [.. Journal.Append(commit.Samples).TakeLast(commit.JournalKept)]);
            Windows.AddRange(Scene.Entries(commit.Windows));
            return arrival;
        })];
    }
}
