using System.Net;
using System.Net.Sockets;
using System.Text;
using Harken.Server.Http;
using Harken.Server.Streams;
using Microsoft.Extensions.Hosting;

namespace Harken.Server.Transports;

/// <summary>Writes each new window as a line of JSON to whoever connects. If the server has a token, that must be the reader's first line.</summary>
internal sealed class TcpFeed : BackgroundService
{
    private readonly ServerOptions _options;
    private readonly ActivityHub _hub;
    private readonly Socket _socket;
    private int _connections;

    public TcpFeed(ServerOptions options, ActivityHub hub)
    {
        (_options, _hub, _socket) = (options, hub, new Socket(options.Tcp!.AddressFamily, SocketType.Stream, ProtocolType.Tcp));
        Address = Sockets.Bind(_socket, options.Tcp, "--tcp");
        _socket.Listen();
    }

    public IPEndPoint Address { get; }

    public override void Dispose()
    {
        base.Dispose();
        _socket.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            try
            {
                _ = Serve(await _socket.AcceptAsync(stoppingToken), stoppingToken);
            }
            catch (SocketException)
            {
                // The caller hung up first, or the process is out of sockets for now.
                await Task.Delay(100, stoppingToken);
            }
        }
    }

    private static async Task<string> ReadLine(NetworkStream stream, int longest, CancellationToken stopping)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        patience.CancelAfter(TimeSpan.FromSeconds(10));
        byte[] line = new byte[longest];
        int length = 0;
        while (length < longest && await stream.ReadAsync(line.AsMemory(length, 1), patience.Token) == 1 && line[length] != '\n')
            length++;
        return Encoding.UTF8.GetString(line, 0, length);
    }

    private async Task Serve(Socket client, CancellationToken stopping)
    {
        await using var stream = new NetworkStream(client, ownsSocket: true);
        try
        {
            string? refusal = Interlocked.Increment(ref _connections) > ActivityHub.MostReaders ? "There are too many readers already."
                : _options.Token is { } token && !Guard.IsToken(await ReadLine(stream, token.Length + 16, stopping), token) ? "The first line must be the token."
                : null;
            if (refusal is not null)
            {
                await stream.WriteAsync((byte[])[.. Json.Write(new ErrorReply(refusal)), (byte)'\n'], stopping);
                return;
            }

            using var reader = _hub.Subscribe(null);
            await reader.CopyTo(stream, [], [(byte)'\n'], TimeSpan.FromSeconds(30), stopping);
        }
        catch (Exception error) when (error is IOException or OperationCanceledException or RefusedException)
        {
            // The reader left, or was cut off; closing the connection is all there is to say.
        }
        finally
        {
            Interlocked.Decrement(ref _connections);
        }
    }
}
