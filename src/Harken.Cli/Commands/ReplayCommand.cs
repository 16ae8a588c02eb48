using System.CommandLine;
using System.Text.Json.Nodes;
using Harken.Cli.Output;
using Harken.Reports;
using Harken.Server;
using Harken.Server.Replay;

namespace Harken.Cli.Commands;

internal sealed class ReplayCommand : Verb
{
    private readonly Argument<string> _recording = new("RECORDING") { Description = "The file, zip or folder to play." };
    private readonly Option<string?> _url = CommonOptions.Text("--url", "URL", "The server (default http://127.0.0.1:8000).");
    private readonly Option<string?> _token = CommonOptions.Text("--token", "T", "The server's token (or set HARKEN_TOKEN).");
    private readonly Option<string?> _device = CommonOptions.Text("--device", "ID", "The stream's id (default: the recording's name).");
    private readonly Option<int?> _devices = CommonOptions.Integer("--devices", "N", "Play as this many devices, ID-1 to ID-N.", 1, 50_000);
    private readonly Option<double?> _speed = CommonOptions.Number("--speed", "X", "Times real time; 0 is as fast as the server answers (default 1).");
    private readonly Option<double?> _batch = CommonOptions.Number("--batch", "SECONDS", "The signal in each message (default 1, and more at speed).", 0.01, 3600);
    private readonly Option<double?> _duration = CommonOptions.Number("--duration", "SECONDS", "Stop after this long.", 0.1);
    private readonly Option<double?> _warmUp = CommonOptions.Number("--warm-up", "SECONDS", "Leave the first seconds out of the latencies.");
    private readonly Option<bool> _now = CommonOptions.Flag("--now", "Move the recording to the present, as is done for one with no date.");

    public ReplayCommand()
        : base(
            "replay",
            "Play a recording to a live server, as one device or many.",
            "harken replay walk.csv",
            "harken replay walk.csv --speed 20 --url http://127.0.0.1:8001 --token SECRET",
            "harken replay walk.csv --devices 2000 --duration 30 --json") =>
        Takes([_recording, _url, _token, _device, _devices, _speed, _batch, _duration, _warmUp, _now, CommonOptions.Json, .. ReadingOptions.All]);

    public override bool StopsGracefully => true;

    public override void Run(Invocation call)
    {
        ServeCommand.SleepWhenIdle();
        var options = Settings(call);
        var source = ReadingOptions.Open(call, call.Get(_recording));
        call.Status($"Playing to {options.Server}");
        var result = Replayer.Play(source, options, call.Cancellation).GetAwaiter().GetResult();
        call.Tell(source.Notes);

        var (median, slow, slowest) = (result.Percentile(0.5), result.Percentile(0.99), result.Percentile(1));
        var document = new Document($"Played {source.Name}", $"to {options.Server}");
        document.Add(new Facts([
            ("Devices", $"{options.Devices}"),
            ("Messages", $"{result.Messages} in {result.Seconds:0.0} s, and {result.Retries} sent again"),
            ("Windows", $"{result.Windows}"),
            ("Message to result", median is null ? "not measured" : $"median {median:0.0} ms, 99th percentile {slow:0.0} ms, most {slowest:0.0} ms")]));
        call.Show(document, () => new JsonObject
        {
            ["devices"] = options.Devices,
            ["messages"] = result.Messages,
            ["windows"] = result.Windows,
            ["retries"] = result.Retries,
            ["seconds"] = result.Seconds,
            ["latencyMs"] = new JsonObject { ["p50"] = median, ["p99"] = slow, ["max"] = slowest },
        });
    }

    private ReplayOptions Settings(Invocation call)
    {
        if (!Uri.TryCreate(call.Get(_url) ?? ServerOptions.DefaultUrl, UriKind.Absolute, out var server) || server.Scheme is not ("http" or "https"))
            throw new UsageException($"--url must be an address such as {ServerOptions.DefaultUrl}.");
        if (call.Get(_speed) is > 0 and < 0.001)
            throw new UsageException("--speed must be 0, or at least 0.001.");
        string name = Path.GetFileNameWithoutExtension(Path.TrimEndingDirectorySeparator(Path.GetFullPath(call.Get(_recording))));
        string? shown = null;
        return new ReplayOptions(server, call.Get(_device) ?? (name.Length is > 0 and <= 120 ? name : "replay"))
        {
            Token = call.Get(_token) ?? ServeCommand.Secret("HARKEN_TOKEN"),
            Devices = call.Get(_devices) ?? 1,
            Speed = call.Get(_speed) ?? 1,
            BatchSeconds = call.Get(_batch),
            Duration = call.Get(_duration) is { } seconds ? TimeSpan.FromSeconds(seconds) : TimeSpan.MaxValue,
            WarmUp = TimeSpan.FromSeconds(call.Get(_warmUp) ?? 0),
            StartsNow = call.Get(_now),
            OnWindow = call.WantsJson || call.Get(_devices) > 1 ? null : window =>
            {
                if (window.Label == shown)
                    return;
                call.Out.WriteLine(Terminal.Harmless($"{window.Start}  {shown = window.Label}"));
                call.Out.Flush();
            },
        };
    }
}
