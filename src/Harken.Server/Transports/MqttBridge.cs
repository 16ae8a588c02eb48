using System.Buffers;
using Harken.Server.Protocols;
using Harken.Server.Streams;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace Harken.Server.Transports;

/// <summary>A client of an MQTT broker, which takes samples from it and publishes windows to it, and connects again when it must.</summary>
internal sealed class MqttBridge(ServerOptions options, Intake intake, ActivityHub hub, ILogger<MqttBridge> logger) : BackgroundService
{
    private const string SamplesTopic = "harken/samples/";
    private const string ActivitiesTopic = "harken/activities/";
    private const int MostRetries = 30;

    private readonly Warnings _warnings = new(logger);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var client = new MqttClientFactory().CreateMqttClient();

        // The broker's message is acknowledged when this ends, and so after it is stored.
        client.ApplicationMessageReceivedAsync += received => _warnings.Watch("MQTT", () => Deliver(received.ApplicationMessage, stoppingToken));
        while (true)
        {
            using var reader = hub.Subscribe(null, ownNodeOnly: true);
            while (!reader.CutOff.IsCancellationRequested)
            {
                try
                {
                    await Connect(client, stoppingToken);
                    await Publish(client, reader, stoppingToken);
                }
                catch (Exception error) when (!stoppingToken.IsCancellationRequested)
                {
                    _warnings.Report($"MQTT at {options.Mqtt!.Host}", new HarkenException($"{error.GetBaseException().Message.TrimEnd('.')}. Trying again."));
                    await Task.Delay(TimeSpan.FromSeconds(1), stoppingToken);
                }
            }
        }
    }

    /// <summary>Returns after a second of quiet, so that a lost connection is noticed.</summary>
    private static async Task Publish(IMqttClient client, ActivityHub.Reader reader, CancellationToken stopping)
    {
        while (reader.Events.TryPeek(out var item))
        {
            await client.PublishBinaryAsync(ActivitiesTopic + Uri.EscapeDataString(item.Stream), Json.Write(item), cancellationToken: stopping);
            reader.Events.TryRead(out _);
        }

        using var quiet = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        quiet.CancelAfter(TimeSpan.FromSeconds(1));
        await ((Task)reader.Events.WaitToReadAsync(quiet.Token).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stopping.ThrowIfCancellationRequested();
    }

    private async Task Connect(IMqttClient client, CancellationToken stopping)
    {
        if (client.IsConnected)
            return;
        var broker = options.Mqtt!;
        bool secure = broker.Scheme == "mqtts";
        var settings = new MqttClientOptionsBuilder()
            .WithTcpServer(broker.DnsSafeHost, broker.Port > 0 ? broker.Port : secure ? 8883 : 1883)
            .WithProtocolVersion(MqttProtocolVersion.V311)
            .WithTlsOptions(tls => tls.UseTls(secure))
            .WithTimeout(TimeSpan.FromSeconds(10));
        if (broker.UserInfo.Split(':', 2) is [{ Length: > 0 } user, .. var password])
            settings.WithCredentials(Uri.UnescapeDataString(user), Uri.UnescapeDataString(password.FirstOrDefault() ?? ""));
        if ((await client.ConnectAsync(settings.Build(), stopping)).ResultCode is not MqttClientConnectResultCode.Success and var refusal)
            throw new HarkenException($"The broker refused the connection ({refusal})");

        foreach (string topic in new[] { options.MqttTopic, SamplesTopic + "+" })
        {
            var answer = await client.SubscribeAsync(topic, MqttQualityOfServiceLevel.AtLeastOnce, stopping);
            if (answer.Items.Any(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2))
                logger.Trouble("MQTT", $"The broker refused the subscription to {topic}.");
        }
    }

    /// <summary>A publisher cannot be told to send again, so a store or a node that is away is waited for.</summary>
    private async Task Deliver(MqttApplicationMessage message, CancellationToken stopping)
    {
        var receipt = await Take(message);
        for (int retry = 0; receipt.Status == 503 && retry < MostRetries && !stopping.IsCancellationRequested; retry++)
        {
            await Task.Delay(TimeSpan.FromSeconds(1), CancellationToken.None);
            receipt = await Take(message);
        }

        receipt.ThrowIfRefused();
    }

    private Task<Receipt> Take(MqttApplicationMessage message) =>
        message.Payload.Length > options.MaxBodyBytes ? throw new HarkenException(options.TooLarge)
        : message.Topic.StartsWith(SamplesTopic, StringComparison.Ordinal)
            ? intake.Push(Uri.UnescapeDataString(message.Topic[SamplesTopic.Length..]), BatchJson.Parse(message.Payload.ToArray()))
            : intake.PushSensorLogger(message.Payload.ToArray(), options.MqttFromIos);
}
