using Harken.Data;
using Harken.IO;
using Harken.Signals;

namespace Harken.BuiltInModel;

/// <summary>One accelerometer of one recording, with its placement's name removed and its labels turned into the model's.</summary>
internal sealed record Wearing(string Placement, RecordingSource Source)
{
    public const string Pocket = "pocket";

    /// <summary>Activities that the model is not taught, and should call unknown.</summary>
    public const string Other = "other";

    // The lowest rate in common use, so that nearly every recording is brought down to it through the same filter.
    private const double RateHz = 20;

    private static readonly Sensor Accelerometer = new(SensorKind.Accelerometer);

    private static readonly Dictionary<string, string> Labels = new (string Label, string Names)[]
    {
        ("still", "sitting standing lying_on_back lying_on_right_side standing_in_elevator sit std laying lying"),
        ("walking", "walking_in_parking_lot walking_on_flat_treadmill walking_on_inclined_treadmill wlk walking"),
        ("stairs", "ascending_stairs descending_stairs ups dws walking_upstairs walking_downstairs upstairs downstairs"),
        ("running", "running_on_treadmill jog jogging running"),
        ("cycling", "cycling_horizontal cycling_vertical biking cycling"),
        (Other, "rowing jumping basketball stepper cross_trainer"),
    }.SelectMany(group => group.Names.Split(' ').Select(name => (name, group.Label))).ToDictionary(StringComparer.OrdinalIgnoreCase);

    public static IEnumerable<Wearing> Dsads(string path) => Read(path, "dsads", sensor => sensor.Placement.Split('_')[^1]);

    public static IEnumerable<Wearing> MotionSense(string path) => Read(path, "motionsense", _ => Pocket);

    public static IEnumerable<Wearing> Any(string path) =>
        Read(path, null, sensor => $"{Path.GetFileName(Path.TrimEndingDirectorySeparator(path))} {sensor.Placement}".TrimEnd());

    private static IEnumerable<Wearing> Read(string path, string? format, Func<Sensor, string> placement)
    {
        var data = Dataset.Open(path);
        if (format is not null && data.Format != format)
            throw new HarkenException($"{path} holds {data.Format}, not {format}.");
        return from recording in data.Recordings
               let spans = recording.Annotations.Where(span => Labels.ContainsKey(span.Label)).Select(span => span with { Label = Labels[span.Label] }).ToArray()
               where spans.Length > 0
               from sensor in recording.Layout.Sensors
               where sensor.Kind == SensorKind.Accelerometer
               select new Wearing(placement(sensor), recording.AsSource() with
               {
                   Tracks = [new SensorTrack(Accelerometer, RateHz)],
                   ReadBlocks = () => recording.AsSource().ReadBlocks().Where(block => block.Sensor == sensor).Select(block => block with { Sensor = Accelerometer }),
                   Subject = $"{data.Format} {recording.Subject}",
                   Annotations = spans,
               });
    }
}
