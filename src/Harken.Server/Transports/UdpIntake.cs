using System.Net;
using System.Net.Sockets;
using System.Text;
using Harken.Server.Protocols;
using Harken.Server.Streams;
using Harken.Signals;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Harken.Server.Transports;

/// <summary>Takes HyperIMU's and Sensorstream's datagrams. A stream is named after its phone's MAC address, or else its IP address.</summary>
internal sealed class UdpIntake : BackgroundService
{
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(250);

    private readonly Dictionary<string, UdpSender> _senders = new(StringComparer.Ordinal);
    private readonly ServerOptions _options;
    private readonly Intake _intake;
    private readonly TimeProvider _time;
    private readonly Warnings _warnings;
    private readonly Sensor?[] _order;
    private readonly Socket _socket;

    public UdpIntake(ServerOptions options, Intake intake, TimeProvider time, ILogger<UdpIntake> logger)
    {
        (_options, _intake, _time, _warnings, _order) = (options, intake, time, new Warnings(logger), SensorLine.ParseOrder(options.UdpSensors));
        _socket = new Socket(options.Udp!.AddressFamily, SocketType.Dgram, ProtocolType.Udp) { ReceiveBufferSize = 1 << 20 };
        Address = Sockets.Bind(_socket, options.Udp, "--udp");
    }

    public IPEndPoint Address { get; }

    private long Now => Clock.Nanoseconds(_time.GetUtcNow());

    public override void Dispose()
    {
        base.Dispose();
        _socket.Dispose();
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Task.WhenAll(Receive(stoppingToken), Forward(stoppingToken));

    private async Task Receive(CancellationToken stopping)
    {
        byte[] buffer = new byte[65_536];
        while (true)
        {
            var datagram = await _socket.ReceiveFromAsync(buffer, Address, stopping);
            var from = ((IPEndPoint)datagram.RemoteEndPoint).Address;
            try
            {
                if (_options.UdpSenders.Count > 0 && !_options.UdpSenders.Any(network => network.Contains(from)))
                    throw new HarkenException("The sender is not among --udp-allow, and is ignored.");
                if (SensorLine.Parse(Encoding.Latin1.GetString(buffer, 0, datagram.ReceivedBytes), _order) is [var first, ..] lines)
                    Add("udp-" + (first.Address ?? from.ToString()), lines);
            }
            catch (HarkenException error)
            {
                _warnings.Report($"UDP from {from}", error);
            }
        }
    }

    private void Add(string id, List<SensorLine> lines)
    {
        lock (_senders)
        {
            if (!_senders.TryGetValue(id, out var sender))
                _senders[id] = sender = _senders.Count < _options.MaxStreams ? new UdpSender() : throw new HarkenException("There are --max-streams senders already.");
            sender.Add(lines, Now);
        }
    }

    private async Task Forward(CancellationToken stopping)
    {
        using var timer = new PeriodicTimer(Turn, _time);
        while (await timer.WaitForNextTickAsync(stopping))
        {
            List<(string Id, SampleBatch Batch)> due = [];
            lock (_senders)
            {
                foreach (var (id, sender) in _senders)
                {
                    if (sender.Take() is { } batch)
                        due.Add((id, batch));
                    else if (Clock.Seconds(Now - sender.Heard) > (_options.Idle + (4 * Turn)).TotalSeconds)
                        _senders.Remove(id);
                }
            }

            await Task.WhenAll(due.Select(next => _warnings.Watch(next.Id, async () => (await _intake.Push(next.Id, next.Batch)).ThrowIfRefused())));
        }
    }
}
