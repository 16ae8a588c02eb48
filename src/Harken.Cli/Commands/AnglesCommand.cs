using System.CommandLine;
using Harken.IO.Writers;
using Harken.Kinematics;
using Harken.Reports;
using Harken.Reports.Sections;
using Harken.Signals;

namespace Harken.Cli.Commands;

internal sealed class AnglesCommand : Verb
{
    private readonly Argument<string> _recording =
        new("RECORDING") { Description = "A recording with an accelerometer and a gyroscope, or quaternions, at each placement." };
    private readonly Option<string?> _output = CommonOptions.Output("Write the table here, as CSV or Parquet, and print a summary. Otherwise the table is printed.");
    private readonly Option<double?> _pose = CommonOptions.Number("--pose", "SECONDS", "When the person stands still, arms down (default: at the start).", 0, 86_400);
    private readonly Option<bool> _noCompass = CommonOptions.Flag("--no-compass", "Match the devices' headings by their movement, for rooms full of steel.");

    public AnglesCommand()
        : base("angles", "Work out each sensor's orientation and the joint angles between sensors.", "harken angles walk.csv -o angles.csv --report angles.html") =>
        Takes([_recording, _output, _pose, _noCompass, CommonOptions.Report, CommonOptions.Json, .. ReadingOptions.All]);

    public override void Run(Invocation call)
    {
        string? path = call.Get(_output);
        if (path is null && call.WantsJson)
            throw new UsageException("--json prints the summary, so the table needs a file. Add -o angles.csv.");
        var recording = ReadingOptions.Open(call, call.Get(_recording));
        var reader = new AngleReader(recording, new JointAngles { Pose = call.Get(_pose) ?? 0, Compass = !call.Get(_noCompass) });
        var sections = new AngleSections(recording, reader);
        var orientations = new SignalLayout(reader.Body.Devices.Select(device => new Sensor(SensorKind.Orientation, device.Placement)), reader.Layout.RateHz);
        TableColumn[] columns = [TableColumn.Time("time", recording.Clock, 6), .. orientations.Channels.Concat(reader.Layout.Channels).Select(TableColumn.Single)];
        void WriteRows(TableWriter table)
        {
            reader.Read(new Rows(table, reader.Body.Devices, sections));
            if (sections.Frames == 0)
                throw new HarkenException($"{recording.Name} has no time at which all its sensors have samples. Check their clocks, or choose some with --channels.");
        }

        if (path is null)
            TableWriter.Write(call.Out, columns, WriteRows);
        else
            TableWriter.Write(path, columns, WriteRows);

        call.Tell(recording.Notes);
        var document = new Document("Orientation and joint angles", recording.Name);
        foreach (string warning in sections.Warnings())
        {
            call.Warn(warning);
            document.AddToPage(new Caution(warning));
        }

        document.Add(sections.All());
        if (path is null)
        {
            call.SaveReport(document);
            return;
        }

        call.Show(document);
        call.Note($"Wrote {Cell.Count(sections.Frames, "row")} to {path}.");
    }

    private sealed class Rows(TableWriter table, Device[] devices, AngleSections sections) : IFrameSink
    {
        public void BeginRun(long start) => sections.BeginRun(start);

        public void Write(ReadOnlySpan<float> frame)
        {
            sections.Write(frame);
            table.Time(sections.Time);
            Span<float> quaternion = stackalloc float[4];
            foreach (var device in devices)
            {
                Rotations.Write(device.Orientation, quaternion);
                table.Numbers(quaternion);
            }

            table.Numbers(frame);
        }
    }
}
