using Harken.IO.Samples;
using Harken.IO.Tables;
using Harken.Signals;

namespace Harken.IO.Folders;

/// <summary>Joins the files of a folder that belong to one recording, because their names differ only in sensor and placement.</summary>
internal static class SensorFiles
{
    public static List<Draft> Gather(IReadOnlyList<Draft> parts)
    {
        List<Draft> recordings = [.. parts.Where(part => part.IsExcerpt || part.Ready is not null)];
        var groups = parts.Where(part => !part.IsExcerpt && part.Ready is null).GroupBy(Key).Select(group => group.ToList()).ToList();

        // Devices that are worn together write files with unrelated names, each with its own tag.
        if (groups.Count > 1 && groups.TrueForAll(group => group[0].Device.Tag.Length > 0)
            && groups.DistinctBy(group => group[0].Device.Tag).Count() == groups.Count && AreSimultaneous(groups))
            groups = [[.. groups.SelectMany(group => group)]];
        foreach (var group in groups)
        {
            var joined = TryJoin(group, part => Words(part).Where(ColumnWords.IsPlace)) ?? TryJoin(group, part => ColumnWords.Split(part.Device.Tag));
            bool isWholeFolder = groups.Count == 1 && recordings.Count == 0 && (group.Count > 1 || Key(group[0]).Length == 0);
            recordings.AddRange(joined is null ? group : [isWholeFolder ? joined with { Path = joined.Folder, IsFolder = true } : joined]);
        }

        return recordings;
    }

    /// <summary>Joins files that are known to be one recording, telling sensors of one kind apart by whatever differs in their names.</summary>
    public static Draft? TryJoinAll(IReadOnlyList<Draft> parts)
    {
        var common = parts.Select(Words).Aggregate((a, b) => [.. a.Intersect(b)]);
        return parts.Any(part => part.IsExcerpt || part.Ready is not null) ? null : TryJoin(parts, _ => []) ?? TryJoin(parts, part => Words(part).Except(common));
    }

    private static List<string> Words(Draft part) => ColumnWords.FindSensor(part.Stem).Others;

    private static string Key(Draft part) => part.Device.RecordingKey ?? string.Join('_', Words(part).Where(word => !ColumnWords.IsPlace(word)));

    private static bool AreSimultaneous(List<List<Draft>> groups)
    {
        var streams = groups.ConvertAll(group => group[0].Tracks[0].Stream);
        return streams.Max(stream => stream.Start.Times[0]) < streams.Min(stream => stream.Start.Times[^1]);
    }

    /// <summary>Null if two files would then have the same sensor.</summary>
    private static Draft? TryJoin(IReadOnlyList<Draft> parts, Func<Draft, IEnumerable<string>> place)
    {
        if (parts is [var only])
            return only;
        var placed = parts.SelectMany(part => part.Tracks.Select(track => (Track: track, Sensor: track.Sensor.Placement.Length > 0
            ? track.Sensor
            : new Sensor(track.Sensor.Kind, string.Join('_', place(part)), track.Sensor.Axes)))).ToList();
        if (placed.DistinctBy(entry => (entry.Sensor, entry.Track.Device.IsFallback)).Count() < placed.Count)
            return null;

        placed.ForEach(entry => entry.Track.Sensor = entry.Sensor);
        string name = parts[0].Name;
        int shared = parts.Min(part => part.Name.AsSpan().CommonPrefixLength(name));
        return parts[0] with
        {
            Name = Key(parts[0]).Length == 0 && name.AsSpan(0, shared).LastIndexOfAny('/', '\\', ',') is > 0 and int end
                ? name[..end]
                : $"{name} and {parts.Count - 1} more",
            Tracks = [.. placed.Select(entry => entry.Track)],
            Subject = parts.Select(part => part.Subject).FirstOrDefault(subject => subject.Length > 0, ""),
            Annotations = parts.Select(part => part.Annotations).FirstOrDefault(spans => spans.Count > 0, []),
            AnnotationFiles = [.. parts.SelectMany(part => part.AnnotationFiles)],
        };
    }
}
