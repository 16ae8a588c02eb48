using Harken.Numerics;
using Harken.Signals;

namespace Harken.Data;

/// <summary>Chooses the sensors and the rate to which all recordings of a data set are brought.</summary>
internal static class CommonLayout
{
    public static SignalLayout Choose(string name, IReadOnlyList<(string Name, IReadOnlyList<SensorTrack> Tracks)> recordings, IReadOnlyList<string>? channels, ReadingNotes notes)
    {
        if (recordings.Count == 0)
            throw new HarkenException($"{name} holds no recordings.");

        Sensor[] all = [.. recordings.SelectMany(r => r.Tracks).Select(track => track.Sensor).Distinct()];
        bool chosen = channels is { Count: > 0 };
        Sensor[] wanted = chosen ? SensorBinding.Select(all, channels!) : all;
        Sensor[][] offered = [.. recordings.Select(r => r.Tracks.Select(track => track.Sensor).ToArray())];
        List<Sensor> common = [];
        foreach (var sensor in wanted)
        {
            int lacking = Array.FindIndex(offered, has => !has.Contains(sensor) && SensorBinding.Find(sensor, wanted, has) is null);
            if (lacking < 0)
                common.Add(sensor);
            else if (chosen)
                throw new HarkenException($"{recordings[lacking].Name} has no {sensor.Name}, which --channels asks for. Leave out that recording or that sensor.");
            else
                notes.Warn($"{sensor.Name} is left out, because {recordings[lacking].Name} does not have it.");
        }

        if (common.Count == 0)
            throw new HarkenException($"The recordings in {name} have no sensor in common; among them they have {Names.List(all.Select(s => s.Name))}.");
        if (!chosen)
            LeaveOutDerived(common, notes);

        double rate = Statistics.UpperMedian(recordings.Select(r => r.Tracks.Where(t => common.Contains(t.Sensor)).Select(t => t.RateHz).DefaultIfEmpty().Max()));
        if (rate > 1.15 * Dataset.HighestRateHz)
        {
            notes.Assume(FormattableString.Invariant($"Sensors faster than {Dataset.HighestRateHz} Hz are low-passed and resampled to that rate."));
            rate = Dataset.HighestRateHz;
        }

        return new SignalLayout(common, rate);
    }

    /// <summary>
    /// A phone's gravity and gravity-free streams repeat its accelerometer, and a model that used them would refuse the
    /// recordings of every app that does not write them.
    /// </summary>
    private static void LeaveOutDerived(List<Sensor> sensors, ReadingNotes notes)
    {
        Sensor[] derived = [.. sensors.Where(s => s.Kind is SensorKind.Gravity or SensorKind.LinearAcceleration
            && sensors.Any(other => other.Kind == SensorKind.Accelerometer && other.Placement == s.Placement))];
        if (derived.Length > 0)
            notes.Assume($"Left out, because the accelerometer holds the same: {Names.List(derived.Select(s => s.Name))}. Name them in --channels to use them.");
        sensors.RemoveAll(derived.Contains);
    }
}
