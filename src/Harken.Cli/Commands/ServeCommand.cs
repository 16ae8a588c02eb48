using System.CommandLine;
using System.Globalization;
using System.Net;
using Harken.Server;

namespace Harken.Cli.Commands;

/// <summary>Nothing here is async, since a state machine's fields would make listing the commands load the server's assemblies.</summary>
internal sealed class ServeCommand : Verb
{
    private readonly Option<string?> _urls = CommonOptions.Text("--urls", "URL", "Where to listen; join several with ';' (default http://127.0.0.1:8000).");
    private readonly Option<string?> _store = CommonOptions.Text("--store", "DIR", "The folder of the SQLite store (default harken-store).");
    private readonly Option<string?> _token = CommonOptions.Text("--token", "T", "The secret that requests must carry; needed beyond loopback (or set HARKEN_TOKEN).");
    private readonly Option<double?> _retention = CommonOptions.Number("--retention", "DAYS", "How long results are kept; 0 is for good (default 30).", 0, 10_000);
    private readonly Option<string?> _certificate = CommonOptions.Text(
        "--certificate", "FILE", "For https: a .pem, or a .pfx (password in HARKEN_CERTIFICATE_PASSWORD).");
    private readonly Option<string?> _key = CommonOptions.Text("--certificate-key", "FILE", "The certificate's private key, if it has a file of its own.");
    private readonly Option<IPEndPoint?> _udp = Address("--udp", "Take HyperIMU or Sensorstream datagrams here.");
    private readonly Option<string[]?> _udpAllow = CommonOptions.List("--udp-allow", "NET,NET", "The senders to accept, as in 192.168.1.0/24; needed beyond loopback.");
    private readonly Option<string[]?> _udpSensors = CommonOptions.List("--udp-sensors", "A,B", "HyperIMU's sensors in order, as in gyro,acc,skip (default acc).");
    private readonly Option<IPEndPoint?> _tcp = Address("--tcp", "Give each window as a line of JSON here.");
    private readonly Option<string?> _mqtt = CommonOptions.Text("--mqtt", "URL", "A broker to use, as in mqtt://user@host (password in HARKEN_MQTT_PASSWORD).");
    private readonly Option<string?> _mqttTopic = CommonOptions.Text("--mqtt-topic", "TOPIC", "Where Sensor Logger publishes (default sensor-logger).");
    private readonly Option<bool> _mqttIos = CommonOptions.Flag("--mqtt-ios", "Sensor Logger's messages over MQTT come from iPhones.");
    private readonly Option<string?> _redis = CommonOptions.Text("--redis", "ADDRESS", "Join the cluster that this Redis holds (password in HARKEN_REDIS_PASSWORD).");
    private readonly Option<IPEndPoint?> _node = Address("--node", "Where the cluster's other nodes reach this one (default: a free port on loopback).");
    private readonly Option<int?> _maxBody = CommonOptions.Integer("--max-body", "KB", "The largest message (default 4096).", 1, 262_144);
    private readonly Option<double?> _maxRate = CommonOptions.Number("--max-rate", "N", "Messages a second for each stream (default 100).", 0.01);
    private readonly Option<int?> _maxStreams = CommonOptions.Integer("--max-streams", "N", "Live streams on this node (default 10000).", 1);
    private readonly Option<double?> _idle = CommonOptions.Number("--idle", "SECONDS", "The silence that ends a stream (default 60).", 0.1, 86_400);

    public ServeCommand()
        : base(
            "serve",
            "Recognise activities live, from one phone or a fleet, with a web page.",
            "harken serve",
            "harken serve --model gym.harken --urls http://0.0.0.0:8000 --token SECRET",
            "harken serve --redis localhost:6379 --urls http://127.0.0.1:8001") =>
        Takes([
            ModelOptions.Model, _urls, _store, _token, _retention, _certificate, _key, _udp, _udpAllow, _udpSensors, _tcp, _mqtt, _mqttTopic, _mqttIos,
            _redis, _node, _maxBody, _maxRate, _maxStreams, _idle]);

    public override bool StopsGracefully => true;

    /// <summary>A secret from the environment, where other users of the machine cannot read it as they can a command line.</summary>
    public static string? Secret(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } secret ? secret : null;

    /// <summary>Idle pool threads spin for a while by default, and between the messages of a fleet that takes a third of the processor time.</summary>
    public static void SleepWhenIdle() => AppContext.SetData("System.Threading.ThreadPool.UnfairSemaphoreSpinLimit", 0);

    public override void Run(Invocation call)
    {
        SleepWhenIdle();
        var options = Settings(call);
        options.Validate();
        var server = LiveServer.Start(options, ModelOptions.Open(call), call.Cancellation).GetAwaiter().GetResult();
        try
        {
            Announce(call, server, options);
            server.WaitForShutdown(call.Cancellation).GetAwaiter().GetResult();
        }
        finally
        {
            server.DisposeAsync().AsTask().GetAwaiter().GetResult();
        }
    }

    private static Option<IPEndPoint?> Address(string name, string description) => CommonOptions.Parsed<IPEndPoint?>(name, "[IP:]PORT", description, text =>
        ushort.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out ushort port) ? new IPEndPoint(IPAddress.Loopback, port)
        : IPEndPoint.TryParse(text.Replace("localhost:", "127.0.0.1:", StringComparison.Ordinal), out var address) && text.Contains(':', StringComparison.Ordinal) ? address
        : throw new UsageException($"{name} must be a port, or an IP address and a port such as 0.0.0.0:5555, not '{text}'."));

    private static IPNetwork Network(string text) =>
        IPNetwork.TryParse(text, out var network) ? network
        : IPAddress.TryParse(text, out var single) ? new IPNetwork(single, 8 * single.GetAddressBytes().Length)
        : throw new UsageException($"--udp-allow: '{text}' is not an IP address, or a network such as 192.168.1.0/24.");

    private static Uri Broker(string text)
    {
        if (!Uri.TryCreate(text.Contains("://", StringComparison.Ordinal) ? text : "mqtt://" + text, UriKind.Absolute, out var broker))
            throw new UsageException("--mqtt takes an address such as mqtt://localhost:1883.");
        return Secret("HARKEN_MQTT_PASSWORD") is { } password ? new UriBuilder(broker) { Password = Uri.EscapeDataString(password) }.Uri : broker;
    }

    private static void Announce(Invocation call, LiveServer server, ServerOptions options)
    {
        var model = server.Models.Current;
        foreach (string url in server.Urls)
            call.Out.WriteLine($"Listening on {url}");
        if (server.Udp is { } udp)
            call.Out.WriteLine($"Taking datagrams on {udp}");
        if (server.Tcp is { } tcp)
            call.Out.WriteLine($"Feeding lines on {tcp}");
        call.Out.WriteLine($"Recognising {Names.List(model.Labels)} from {Names.List(model.Sensors.Select(sensor => sensor.Name))}"
            + (server.Models.Version.Examples > 0 ? ", with the adapted model in the store" : ""));
        call.Out.WriteLine($"Keeping results in {options.Redis?.Split(',')[0] ?? Path.GetFullPath(options.Store)}");
        call.Out.WriteLine("Open the address in a browser to see devices and connect a phone. Ctrl+C stops.");
        call.Out.Flush();
    }

    private ServerOptions Settings(Invocation call)
    {
        (Option Option, Option Needs)[] dependent = [(_udpAllow, _udp), (_udpSensors, _udp), (_mqttTopic, _mqtt), (_mqttIos, _mqtt), (_node, _redis), (_key, _certificate)];
        foreach (var (option, needs) in dependent.Where(pair => call.Has(pair.Option) && !call.Has(pair.Needs)))
            throw new UsageException($"{option.Name} has no effect without {needs.Name}.");
        if (call.Has(_store) && call.Has(_redis))
            call.Warn("--store is not used: a cluster keeps everything in Redis.");

        var usual = new ServerOptions();
        return new ServerOptions
        {
            Urls = call.Get(_urls)?.Split([';', ','], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? usual.Urls,
            Store = call.Get(_store) ?? usual.Store,
            Token = call.Get(_token) ?? Secret("HARKEN_TOKEN"),
            Retention = call.Get(_retention) switch { null => usual.Retention, 0 => null, { } days => TimeSpan.FromDays(days) },
            Certificate = call.Get(_certificate),
            CertificateKey = call.Get(_key),
            CertificatePassword = Secret("HARKEN_CERTIFICATE_PASSWORD"),
            Udp = call.Get(_udp),
            UdpSenders = [.. (call.Get(_udpAllow) ?? []).Select(Network)],
            UdpSensors = call.Get(_udpSensors) ?? [],
            Tcp = call.Get(_tcp),
            Mqtt = call.Get(_mqtt) is { } broker ? Broker(broker) : null,
            MqttTopic = call.Get(_mqttTopic) ?? usual.MqttTopic,
            MqttFromIos = call.Get(_mqttIos),
            Redis = call.Get(_redis) is { } redis ? redis + (Secret("HARKEN_REDIS_PASSWORD") is { } password ? ",password=" + password : "") : null,
            Node = call.Get(_node) ?? usual.Node,
            MaxBodyBytes = (1024 * call.Get(_maxBody)) ?? usual.MaxBodyBytes,
            MaxRate = call.Get(_maxRate) ?? usual.MaxRate,
            MaxStreams = call.Get(_maxStreams) ?? usual.MaxStreams,
            Idle = call.Get(_idle) is { } idle ? TimeSpan.FromSeconds(idle) : usual.Idle,
        };
    }
}
