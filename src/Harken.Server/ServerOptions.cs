using System.Net;

namespace Harken.Server;

/// <summary>What a <see cref="LiveServer"/> listens to, where it keeps things, and how much it takes.</summary>
internal sealed record ServerOptions
{
    public const string DefaultUrl = "http://127.0.0.1:8000";

    public IReadOnlyList<string> Urls { get; init; } = [DefaultUrl];

    /// <summary>The secret that every request must carry; without one, only loopback addresses may be used.</summary>
    public string? Token { get; init; }

    /// <summary>For https: a PKCS #12 file, or a PEM file that holds the key too unless <see cref="CertificateKey"/> does.</summary>
    public string? Certificate { get; init; }

    public string? CertificateKey { get; init; }

    public string? CertificatePassword { get; init; }

    /// <summary>The folder of the SQLite store; not used with <see cref="Redis"/>.</summary>
    public string Store { get; init; } = "harken-store";

    /// <summary>How long results are kept after they were received; null keeps them for good.</summary>
    public TimeSpan? Retention { get; init; } = TimeSpan.FromDays(30);

    /// <summary>A StackExchange.Redis configuration, such as <c>host:6379,password=...</c>, which makes this a node of a cluster.</summary>
    public string? Redis { get; init; }

    /// <summary>Where other nodes reach this one; port 0 takes a free port.</summary>
    public IPEndPoint Node { get; init; } = new(IPAddress.Loopback, 0);

    public IPEndPoint? Udp { get; init; }

    /// <summary>The senders whose datagrams are read; empty, which only a loopback address allows, reads all.</summary>
    public IReadOnlyList<IPNetwork> UdpSenders { get; init; } = [];

    /// <summary>The sensors of a HyperIMU record, in order; empty if it holds just the accelerometer.</summary>
    public IReadOnlyList<string> UdpSensors { get; init; } = [];

    public IPEndPoint? Tcp { get; init; }

    /// <summary>The broker, as <c>mqtt://user:password@host:port</c> or <c>mqtts://...</c>.</summary>
    public Uri? Mqtt { get; init; }

    /// <summary>The topic filter on which Sensor Logger's messages arrive.</summary>
    public string MqttTopic { get; init; } = "sensor-logger";

    /// <summary>Whether Sensor Logger's messages over MQTT have Apple's sign.</summary>
    public bool MqttFromIos { get; init; }

    public int MaxBodyBytes { get; init; } = 4 << 20;

    public string TooLarge => $"A message may be at most {MaxBodyBytes / 1024} KB. Send fewer samples in each, or raise --max-body.";

    /// <summary>Messages a second for each stream, which may send ten seconds' worth at once.</summary>
    public double MaxRate { get; init; } = 100;

    /// <summary>Streams that are live on this node at once.</summary>
    public int MaxStreams { get; init; } = 10_000;

    /// <summary>The silence after which a stream is ended and its socket closed.</summary>
    public TimeSpan Idle { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>How long messages wait for an earlier one that has not come.</summary>
    public TimeSpan ReorderWait { get; init; } = TimeSpan.FromSeconds(3);

    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase) || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    /// <summary>Refuses settings that make no sense, or that would open the server to others unguarded.</summary>
    public void Validate()
    {
        Require(Token is null || (Token.Length > 0 && Token.All(c => c is > ' ' and <= '~')), "--token must be letters, digits or punctuation, with no spaces.");
        Require(Urls.Count > 0, $"--urls needs an address, such as {DefaultUrl}.");
        foreach (var url in Urls.Select(ParseUrl))
        {
            Require(Token is not null || IsLoopback(url.Host), $"{url.Authority} can be reached from other machines, so it needs a secret. Add --token, or set HARKEN_TOKEN.");
            Require(url.Scheme == "http" || Certificate is not null, "An https address needs --certificate.");
        }

        Require(Tcp is null || Token is not null || IPAddress.IsLoopback(Tcp.Address), $"--tcp {Tcp} can be reached from other machines, so it needs --token.");
        Require(
            Udp is null || UdpSenders.Count > 0 || IPAddress.IsLoopback(Udp.Address),
            $"--udp {Udp} can be reached from other machines, and datagrams carry no token. Name the senders, as in --udp-allow 192.168.1.0/24.");
        Require(
            Mqtt is null or { IsAbsoluteUri: true, Scheme: "mqtt" or "mqtts" }, "--mqtt takes an address such as mqtt://localhost:1883 or mqtts://user:password@host.");
        Require(!Node.Address.Equals(IPAddress.Any) && !Node.Address.Equals(IPAddress.IPv6Any), "--node needs the one address at which other nodes reach this one.");
        Require(MaxBodyBytes is >= 1024 and <= 256 << 20, "--max-body must be from 1 to 262144 kilobytes.");
        Require(MaxRate > 0 && MaxStreams > 0, "--max-rate and --max-streams must be above 0.");
        Require(Idle > TimeSpan.Zero && Idle <= TimeSpan.FromDays(1), "--idle must be above 0 seconds, and at most a day.");
    }

    /// <summary>Reads an address to listen on, in which <c>*</c> or <c>+</c> stands for every interface.</summary>
    public static Uri ParseUrl(string text)
    {
        string plain = text.Replace("://*", "://0.0.0.0", StringComparison.Ordinal).Replace("://+", "://0.0.0.0", StringComparison.Ordinal);
        return Uri.TryCreate(plain, UriKind.Absolute, out var url) && url is { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "" }
            && (IsLoopback(url.Host) || IPAddress.TryParse(url.Host, out _))
            ? url
            : throw new UsageException($"--urls: '{text}' is not an address to listen on. Give one such as {DefaultUrl} or http://0.0.0.0:8000.");
    }

    private static void Require(bool holds, string message)
    {
        if (!holds)
            throw new UsageException(message);
    }
}
