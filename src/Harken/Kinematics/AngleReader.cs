using Harken.Signals;

namespace Harken.Kinematics;

/// <summary>Plays a recording, at its own rate, through a <see cref="BodyTracker"/>. Angles that the recording holds follow the computed ones.</summary>
internal sealed class AngleReader : IFrameSink
{
    private readonly RecordingSource _source;
    private readonly SignalLayout _input;
    private readonly float[] _angles;
    private readonly int _held;
    private IFrameSink? _sink;

    public AngleReader(RecordingSource source, JointAngles options)
    {
        // Only what is needed is resampled, since a gap in any sensor is a gap in all.
        var all = new SignalLayout(source.Tracks.Select(track => track.Sensor), 1);
        Sensor[] inertial = [.. Device.In(all).SelectMany(device => device.Sensors)], held = [.. all.Sensors.Where(s => s.Kind == SensorKind.JointAngle)];
        double rateHz = source.Tracks.Where(t => inertial.Contains(t.Sensor) || held.Contains(t.Sensor)).Select(t => t.RateHz).DefaultIfEmpty(1).Max();
        (_source, _input, _held) = (source, new SignalLayout([.. inertial, .. held], rateHz), held.Sum(sensor => sensor.Axes.Count));
        Body = new BodyTracker(_input, options);
        Layout = new SignalLayout([.. Body.Joints.Select(joint => joint.Joint.Sensor), .. held], rateHz);
        _angles = new float[Layout.Channels.Count];
    }

    /// <summary>The joints, of which there may be none.</summary>
    public SignalLayout Layout { get; }

    /// <summary>While a frame is being written, this holds the orientations that go with it.</summary>
    public BodyTracker Body { get; }

    /// <summary>Writes frames of <see cref="Layout"/>. A reader reads once.</summary>
    public void Read(IFrameSink sink)
    {
        if (_input.Sensors.Count == 0)
            throw JointAngles.Unsuited(_source.Name, _source.Tracks.Select(track => track.Sensor));
        _sink = sink;
        var resampler = new Resampler(_input, _input.Sensors, this);
        foreach (var block in _source.ReadBlocks())
            resampler.Push(block);
        resampler.Flush();
    }

    void IFrameSink.BeginRun(long start)
    {
        Body.BeginRun();
        _sink!.BeginRun(start);
    }

    void IFrameSink.Write(ReadOnlySpan<float> frame)
    {
        frame[^_held..].CopyTo(_angles.AsSpan(Body.Update(frame, _angles)));
        _sink!.Write(_angles);
    }
}
