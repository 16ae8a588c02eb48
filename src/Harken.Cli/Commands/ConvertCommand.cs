using System.CommandLine;
using Harken.IO.Writers;
using Harken.Reports;

namespace Harken.Cli.Commands;

internal sealed class ConvertCommand : Verb
{
    private readonly Argument<string> _path = new("PATH") { Description = "A recording: a file, a zip, or a folder with a file per sensor." };
    private readonly Option<string?> _out = CommonOptions.Output("The table to write: .csv, .tsv, .csv.gz or .parquet (default: CSV on standard output).");

    public ConvertCommand()
        : base("convert", "Write a recording as a tidy table in SI units, with all its sensors at one rate.", "harken convert walk.zip -o walk.csv") =>
        Takes([_path, _out, .. ReadingOptions.All]);

    public override void Run(Invocation call)
    {
        var source = ReadingOptions.Open(call, call.Get(_path));
        var writer = new RecordingWriter(source);
        string? path = call.Get(_out);
        if (path is null)
            TableWriter.Write(call.Out, writer.Columns, writer.WriteTo);
        else
            TableWriter.Write(path, writer.Columns, writer.WriteTo);
        call.Tell(source.Notes);
        if (path is not null)
            call.Note(
                $"Wrote {Cell.Count(writer.Rows, "row")} of {Cell.Count(writer.Layout.Channels.Count, "channel")} at {Cell.General(writer.Layout.RateHz)} Hz to {path}.");
    }
}
