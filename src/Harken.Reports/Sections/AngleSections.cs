using Harken.Features;
using Harken.Kinematics;
using Harken.Signals;

namespace Harken.Reports.Sections;

/// <summary>The report on one recording's orientations and joint angles, gathered as its frames pass.</summary>
internal sealed class AngleSections : IFrameSink
{
    private const int MostPlots = 40;

    private readonly AngleReader _reader;
    private readonly MovementSummary _whole;
    private readonly MovementGatherer _labelled;
    private readonly Trace[] _angles;
    private readonly Trace[][] _quaternions;
    private long? _origin;
    private long _runStart, _frames;

    public AngleSections(RecordingSource recording, AngleReader reader)
    {
        string? level = recording.Annotations.Count > 0 ? recording.Annotations[0].Level : null;
        (_reader, _whole) = (reader, new MovementSummary(reader.Layout));
        _labelled = new MovementGatherer(recording, reader.Layout, recording.Annotations.Where(span => span.Level == level && reader.Layout.Sensors.Count > 0));
        _angles = [.. reader.Layout.Sensors.Take(MostPlots).SelectMany(sensor => sensor.Axes).Select(axis => new Trace(MovementWords.Plain(axis)))];
        _quaternions = [.. reader.Body.Devices.Take(MostPlots).Select(_ => "wxyz".Select(part => new Trace($"{part}")).ToArray())];
    }

    public long Frames { get; private set; }

    /// <summary>The time of the latest frame.</summary>
    public long Time { get; private set; }

    public void BeginRun(long start)
    {
        (_origin, _runStart, _frames) = (_origin ?? start, start, 0);
        _whole.Break();
        _labelled.BeginRun(start);
        foreach (var trace in _quaternions.SelectMany(parts => parts).Concat(_angles))
            trace.Break();
    }

    public void Write(ReadOnlySpan<float> frame)
    {
        (Time, Frames) = (_runStart + _reader.Layout.Elapsed(_frames++), Frames + 1);
        double seconds = Clock.Seconds(Time - _origin!.Value);
        _whole.Add(frame);
        _labelled.Write(frame);
        for (int c = 0; c < _angles.Length; c++)
            _angles[c].Add(seconds, frame[c]);
        for (int d = 0; d < _quaternions.Length; d++)
        {
            for (int part = 0; part < 4; part++)
                _quaternions[d][part].Add(seconds, _reader.Body.Devices[d].Orientation[(part + 3) % 4]);
        }
    }

    public IEnumerable<Block> All()
    {
        _whole.Break();
        var (layout, body) = (_reader.Layout, _reader.Body);
        yield return new Facts(
        [
            ("Samples", $"{Cell.Number(Frames, 0)} at {Cell.General(layout.RateHz)} Hz"),
            .. body.Devices.Select(device => (device.Placement.Length == 0 ? "Orientation" : device.Placement, (Cell)Source(device))),
            .. body.Joints.Take(1).Select(_ => ("Zero angles", (Cell)$"the pose held from {Cell.Number(body.Pose.StartSeconds, 0, " s")}")),
        ]);
        if (layout.Sensors.Count > 0)
            yield return Ranges();

        int channel = 0;
        foreach (var joint in layout.Sensors.Take(MostPlots))
        {
            yield return Plot(MovementWords.Plain(joint.Placement), "Degrees", _angles.Skip(channel).Take(joint.Axes.Count));
            channel += joint.Axes.Count;
        }

        foreach (var block in MovementSections.Blocks(layout, _labelled.Finish()))
            yield return block;
        if (_quaternions.Length > 0)
            yield return new Heading("Orientation") { PageOnly = true };
        foreach (var (device, parts) in body.Devices.Zip(_quaternions))
            yield return Plot(device.Placement.Length == 0 ? "Sensor" : MovementWords.Plain(device.Placement), "Quaternion, from the sensor to east-north-up", parts);
    }

    /// <summary>What the reader of the angles must know before trusting them.</summary>
    public IEnumerable<string> Warnings()
    {
        var body = _reader.Body;
        int[] jointed = [.. body.Joints.SelectMany(joint => new[] { joint.Parent, joint.Child }).Distinct()];
        if (jointed.Length > 0 && !body.Pose.WasStill)
            yield return "No still second was found to calibrate on, so the angles may be offset. Start standing still, arms down, or give --pose.";
        if (body.Joints.Where(joint => joint.MatchesHeadings).Select(joint => joint.Joint.Sensor.Placement).ToArray() is { Length: > 0 } matched)
            yield return $"With no common north, headings at {Names.List(matched)} were matched by movement, which is less exact than with magnetometers.";
        if (jointed.Select(d => body.Devices[d].Placement).Where(name => Anatomy.Locate(name)!.Value.SideAssumed).ToArray() is { Length: > 0 } unsided)
            yield return $"Taken to be on the right: {Names.List(unsided)}. Put left_ before the placements if they are not.";
        if (body.Devices.Length > 1 && body.Devices.Where((_, d) => !jointed.Contains(d)).Select(device => device.Placement).ToArray() is { Length: > 0 } lone)
            yield return $"No joint uses {Names.List(lone)}. A joint needs neighbours among back and left_ or right_ upper_arm, forearm, thigh and shank.";
    }

    private static string Source(Device device) => device.HasOwnOrientation ? "the device's own quaternions"
        : device.HasMagnetometer ? "accelerometer, gyroscope and magnetometer" : "accelerometer and gyroscope (north is arbitrary)";

    private static LineChart Plot(string title, string unit, IEnumerable<Trace> traces) =>
        new(title, "Seconds from the start", unit, [.. traces.Select(trace => trace.ToSeries())]) { PageOnly = true };

    private Table Ranges() => new(
        "Joint angles",
        ["Angle", "Lowest", "Highest", "Range", "Strokes"],
        _whole.Angles.Select(angle => new Cell[]
        {
            _reader.Layout.Channels[angle.Channel], MovementWords.Degrees(angle.Low), MovementWords.Degrees(angle.High), MovementWords.Degrees(angle.Range),
            angle.Rises.Count + angle.Falls.Count,
        }));
}
