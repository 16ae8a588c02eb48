using Harken.Signals;

namespace Harken.IO.Samples;

/// <summary>Makes one recording of a draft's tracks: the best track of each sensor, on one clock, read in turns.</summary>
internal static class TrackAssembly
{
    public static RecordingSource ToSource(Draft draft)
    {
        var tracks = draft.Tracks;
        var clock = CommonClock(draft);
        double fastest = tracks.Max(track => track.RateHz);
        if (!(fastest > 0))
            throw new HarkenException($"{draft.Name} has no sensor with more than one sample.");

        // A sensor that reported once would cut a whole recording down to that moment, but is all there is in one pushed message.
        bool isGlimpse = tracks.All(track => track.Count < 8);
        Track[] best = [.. tracks.Where(track => track.RateHz > 0 || isGlimpse).OrderBy(track => track.Device.IsFallback).DistinctBy(track => track.Sensor)];
        GravitySum[] sums = [.. Sums(best)];
        if (sums.Length > 0)
            draft.Notes.Assume("The accelerometer is the sum of gravity and the gravity-free acceleration.");

        Track[] kept = [.. best.Where(track => !sums.Any(sum => sum.Sensor.Equals(track.Sensor)))];
        var placements = tracks.Select(track => track.Sensor.Placement).Distinct().ToList();
        var offered = kept.Select(track => (track.Sensor, track.RateHz)).Concat(sums.Select(sum => (sum.Sensor, sum.RateHz)))
            .Select(track => new SensorTrack(track.Sensor, track.RateHz > 0 ? track.RateHz : fastest))
            .OrderBy(track => placements.IndexOf(track.Sensor.Placement)).ThenBy(track => track.Sensor.Kind);
        var readers = sums.Select(sum => sum.Read()).Concat(kept.GroupBy(track => track.Stream).Select(stream => Track.Read([.. stream])));
        return new RecordingSource(draft.Name, [.. offered], () => Interleave(readers)) { Format = draft.Device.Format, Clock = clock, Notes = draft.Notes };
    }

    /// <summary>Of clocks that agree in kind, one that names a zone is preferred to UTC.</summary>
    private static Clock CommonClock(Draft draft)
    {
        var streams = draft.Tracks.Select(track => track.Stream).ToList();
        var clock = streams.Select(stream => stream.Clock).MaxBy(one => one.Zone is not null && !Equals(one.Zone, TimeZoneInfo.Utc))!;
        if (streams.Find(stream => stream.Clock.HasDate != clock.HasDate || (stream.Clock.Zone is null) != (clock.Zone is null)) is not { } odd)
            return clock;
        throw new HarkenException(
            $"{draft.Name}: the times in {odd.Name} are on another kind of clock than the other files'. Give all the same kind, or --timezone for local times.");
    }

    /// <summary>One for each placement that has both parts of the acceleration, and no calibrated accelerometer.</summary>
    private static IEnumerable<GravitySum> Sums(Track[] tracks)
    {
        foreach (var linear in tracks.Where(track => track.Sensor.Kind == SensorKind.LinearAcceleration))
        {
            Track? Beside(SensorKind kind) => Array.Find(tracks, track => track.Sensor.Kind == kind && track.Sensor.Placement == linear.Sensor.Placement);
            if (Beside(SensorKind.Accelerometer) is null or { Device.IsFallback: true } && Beside(SensorKind.Gravity) is { } gravity)
                yield return new GravitySum(linear, gravity);
        }
    }

    /// <summary>Takes turns among readers by time. Each block stays valid until its own reader moves on.</summary>
    private static IEnumerable<SampleBlock> Interleave(IEnumerable<IEnumerable<SampleBlock>> readers)
    {
        IEnumerator<SampleBlock>[] all = [.. readers.Select(reader => reader.GetEnumerator())];
        PriorityQueue<int, (long Time, int Reader)> waiting = new();
        void Advance(int i)
        {
            if (all[i].MoveNext())
                waiting.Enqueue(i, (all[i].Current.Times.Span[0], i));
        }

        try
        {
            for (int i = 0; i < all.Length; i++)
                Advance(i);
            while (waiting.TryDequeue(out int i, out _))
            {
                yield return all[i].Current;
                Advance(i);
            }
        }
        finally
        {
            Array.ForEach(all, reader => reader.Dispose());
        }
    }
}
