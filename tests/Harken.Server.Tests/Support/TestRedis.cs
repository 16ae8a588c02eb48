using System.Diagnostics;
using System.Net.Sockets;
using Garnet;

namespace Harken.Server.Tests;

/// <summary>An empty Redis on loopback: Garnet in this process, or the real redis-server.</summary>
internal sealed class TestRedis : IDisposable
{
    private readonly int _port = TestServer.FreePort();
    private readonly TempFolder _folder = new();
    private GarnetServer? _garnet;
    private Process? _process;

    public string Address => $"127.0.0.1:{_port}";

    /// <param name="kind">garnet or redis-server; the test is skipped if the latter is not installed.</param>
    public static async Task<TestRedis> Start(string kind)
    {
        string? program = kind == "garnet" ? null : Programs.Find("HARKEN_REDIS_SERVER", "redis-server");
        var redis = new TestRedis();
        string[] listen = ["--bind", "127.0.0.1", "--port", $"{redis._port}"];
        if (program is null)
            (redis._garnet = new GarnetServer([.. listen, "--lua", "--lua-transaction-mode", "--memory", "64m", "--page", "4m", "--index", "1m"])).Start();
        else
            redis._process = Process.Start(program, [.. listen, "--save", "", "--dir", redis._folder.Path, "--logfile", redis._folder["log"]]);
        await Scene.Eventually(redis.Answers, answers => answers);
        return redis;
    }

    public void Dispose()
    {
        _garnet?.Dispose();
        _process?.Kill();
        _process?.WaitForExit();
        _process?.Dispose();
        _folder.Dispose();
    }

    private async Task<bool> Answers()
    {
        using var client = new TcpClient();
        await client.ConnectAsync(System.Net.IPAddress.Loopback, _port).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return client.Connected;
    }
}
