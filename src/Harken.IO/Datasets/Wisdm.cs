using System.Buffers.Text;
using System.Text;
using Harken.Data;
using Harken.IO.FeatureTables;
using Harken.IO.Files;
using Harken.Signals;

namespace Harken.IO.Datasets;

/// <summary>WISDM Activity Prediction 1.1: a feature table in ARFF, and raw records <c>user,activity,nanoseconds,x,y,z;</c>.</summary>
internal sealed class Wisdm : KnownDataset
{
    private const double RateHz = 20;

    /// <summary>Its notes say that 10 stands for 1 g.</summary>
    private const double Scale = Sensor.StandardGravity / 10;

    private static readonly Sensor Accelerometer = new(SensorKind.Accelerometer);

    public override DatasetInfo Info { get; } = new(
        "wisdm",
        "36 people, 6 activities, pocket phone, 20 Hz; signals and 43 features",
        "Kwapisz, Weiss and Moore 2010",
        "cite, and keep its readme with it",
        "https://www.cis.fordham.edu/wisdm/includes/datasets/latest/WISDM_ar_latest.tar.gz");

    public override bool IsIn(FileTree tree) => (Part(tree, "_raw.txt") ?? Part(tree, "_transformed.arff")) is not null;

    public override Dataset Read(FileTree tree, IReadOnlyList<string>? channels)
    {
        if (Part(tree, "_raw.txt") is not { } raw || AsksForFeatures(channels))
            return Arff.Read(Part(tree, "_transformed.arff") ?? Require(tree, "WISDM_ar_v1.1_transformed.arff"));
        var data = ReadRaw(raw, channels);
        data.Notes.Assume(FeaturesNote);
        return data;
    }

    /// <summary>The laboratory's later sets look alike, but have other labels, times in milliseconds, or a gyroscope.</summary>
    public override Dataset? TryOpenFile(StoredFile file, IReadOnlyList<string>? channels) =>
        file.Extension is ".txt" or ".csv" && !file.Name.StartsWith("WISDM_at", StringComparison.Ordinal) && FirstLine.Of(file) is [.., ';'] line
        && line.Split(',') is [_, "Walking" or "Jogging" or "Upstairs" or "Downstairs" or "Sitting" or "Standing", _, _, _, _, ..]
            ? ReadRaw(file, channels)
            : null;

    private static StoredFile? Part(FileTree tree, string ending) =>
        tree.Files.FirstOrDefault(file => file.Path.EndsWith(ending, StringComparison.Ordinal) && file.Name.StartsWith("WISDM_ar", StringComparison.Ordinal));

    /// <summary>A recording ends where the person or activity changes, or the phone's clock starts again.</summary>
    private static Dataset ReadRaw(StoredFile file, IReadOnlyList<string>? channels)
    {
        using var lines = new ByteWindow(file);
        List<Bout> bouts = [];
        float[] sample = new float[3];
        long broken = 0, firstBroken = 0, untimed = 0, repeated = 0;
        while (lines.TryReadLine(out var line))
        {
            foreach (var range in line.Split((byte)';'))
            {
                var record = line[range].Trim(" \t,"u8);
                if (record.IsEmpty)
                    continue;
                if (!TryParse(record, out var key, out long time, sample))
                {
                    (broken, firstBroken) = (broken + 1, broken == 0 ? lines.Line : firstBroken);
                    continue;
                }

                bool continues = bouts.Count > 0 && key.SequenceEqual(bouts[^1].Key) && time > bouts[^1].Times[^1] - Clock.Second;
                if (time == 0 || (continues && time <= bouts[^1].Times[^1]))
                {
                    _ = time == 0 ? untimed++ : repeated++;
                    continue;
                }

                if (!continues)
                    bouts.Add(new Bout(key.ToArray(), lines.Line, [], []));
                bouts[^1].Times.Add(time);
                bouts[^1].Values.AddRange(sample);
            }
        }

        var data = Dataset.FromSources(file.FullName, bouts.ConvertAll(bout => bout.ToSource(file)), channels);
        data.Notes.Assume("Samples are placed by their own times and resampled to 20 Hz; 10 is taken as 1 g.");
        if (broken > 0)
            data.Notes.Warn($"{file}: {broken} broken records are left out, the first on line {firstBroken}.");
        if (untimed + repeated > 0)
            data.Notes.Warn($"{file}: {untimed} records with a time of zero and {repeated} that repeat an earlier time are left out.");
        return data;
    }

    /// <summary>The key is the text of the user and activity together.</summary>
    private static bool TryParse(ReadOnlySpan<byte> record, out ReadOnlySpan<byte> key, out long time, float[] sample)
    {
        const long LatestTime = long.MaxValue / 2;
        key = default;
        time = 0;
        int field = 0;
        foreach (var range in record.Split((byte)','))
        {
            var text = record[range].Trim((byte)' ');
            double value = 0;
            bool good = field switch
            {
                0 => !text.IsEmpty && !text.ContainsAnyExceptInRange((byte)'0', (byte)'9'),
                1 => !text.IsEmpty && char.IsAsciiLetter((char)text[0]),
                2 => Utf8Parser.TryParse(text, out time, out int used) && used == text.Length && time is >= 0 and < LatestTime,
                _ => field < 6 && Utf8Number.TryParse(text, out value),
            };
            if (!good)
                return false;
            if (field == 1)
                key = record[..range.End];
            else if (field >= 3)
                sample[field - 3] = (float)(value * Scale);
            field++;
        }

        return field == 6;
    }

    private sealed record Bout(byte[] Key, long Line, List<long> Times, List<float> Values)
    {
        public RecordingSource ToSource(StoredFile file)
        {
            string[] key = Encoding.UTF8.GetString(Key).Split(',', StringSplitOptions.TrimEntries);
            return new RecordingSource(
                $"{file}, from line {Line}", [new SensorTrack(Accelerometer, RateHz)], () => [new SampleBlock(Accelerometer, Times.ToArray(), Values.ToArray())])
            {
                Subject = key[0],
                Annotations = [Annotation.Whole(key[1])],
            };
        }
    }
}
