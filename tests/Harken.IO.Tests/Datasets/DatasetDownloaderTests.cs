using System.Net;
using System.Net.Sockets;
using Harken.Data;
using Harken.IO.Datasets;
using Harken.IO.Tests.Files;

namespace Harken.IO.Tests.Datasets;

/// <summary>Downloads from a loopback server that gives a scripted answer to each connection.</summary>
public sealed class DatasetDownloaderTests : IDisposable
{
    private static readonly byte[] Segment = string.Concat(Enumerable.Repeat(string.Join(',', Enumerable.Range(1, 45)) + "\n", 125)).Bytes();
    private static readonly byte[] Archive = Archives.Zip(("inner.zip", Archives.Zip(("data/a01/p1/s01.txt", Segment))), ("README", "terms".Bytes()));

    private readonly TempFolder _folder = new();
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly List<string> _requests = [];

    private DatasetCache Cache => new(_folder["cache"]);

    public void Dispose()
    {
        _listener.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task After_a_download_the_name_works_as_data()
    {
        Assert.Contains("harken datasets get dsads", Assert.Throws<HarkenException>(() => KnownDatasets.TryOpen("dsads", cache: Cache)).Message);

        await Get(Answer(200, Archive));

        Assert.Single(KnownDatasets.TryOpen("DSADS", cache: Cache)!.Recordings);
        Assert.Equal([Path.Join(Cache.Root, "dsads")], Directory.GetFileSystemEntries(Cache.Root));
        Assert.Equal("terms", File.ReadAllText(Path.Join(Cache.Root, "dsads", "README")));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_busy_server_is_asked_again_and_a_broken_download_goes_on(bool resumes)
    {
        int had = Archive.Length - 100;
        byte[] rest = resumes ? Answer(206, Archive[had..], $"Content-Range: bytes {had}-{Archive.Length - 1}/{Archive.Length}\r\n") : Answer(200, Archive);

        var data = await Get(Answer(503, []), Answer(200, Archive)[..^100], rest);

        Assert.Single(data.Recordings);
        Assert.Contains($"Range: bytes={had}-", _requests[2]);
    }

    [Fact]
    public async Task A_silent_server_is_given_up_on()
    {
        _listener.Start();
        var downloader = new DatasetDownloader(Cache) { FirstPause = TimeSpan.Zero, Patience = TimeSpan.FromMilliseconds(30) };

        var error = await Assert.ThrowsAsync<HarkenException>(
            () => downloader.GetAsync(new Dsads(), $"http://{_listener.LocalEndpoint}/", TestContext.Current.CancellationToken));

        Assert.Contains("stopped answering", error.Message);
    }

    [Theory]
    [InlineData("404")]
    [InlineData("web page")]
    [InlineData("does not hold dsads")]
    [InlineData("leads out")]
    [InlineData("line 1")]
    public async Task A_wrong_download_is_refused_and_keeps_the_earlier_copy(string expected)
    {
        string earlier = _folder.Write("cache/dsads/earlier", "kept");
        byte[] answer = expected switch
        {
            "404" => Answer(404, []),
            "web page" => Answer(200, "<html>Sign in</html>".Bytes()),
            "leads out" => Answer(200, Archives.Zip(("data/a01/p1/s01.txt", Segment), ("../../escaped", [1]))),
            "line 1" => Answer(200, Archives.Zip(("data/a01/p1/s01.txt", "1,2".Bytes()))),
            _ => Answer(200, Archives.Zip(("other.txt", [1]))),
        };

        Assert.Contains(expected, (await Assert.ThrowsAsync<HarkenException>(() => Get(answer))).Message);
        Assert.Equal([earlier], Directory.GetFiles(_folder.Path, "*", SearchOption.AllDirectories));
    }

    private static byte[] Answer(int status, byte[] body, string headers = "") =>
        [.. $"HTTP/1.1 {status} X\r\nConnection: close\r\n{headers}Content-Length: {body.Length}\r\n\r\n".Bytes(), .. body];

    private async Task<Dataset> Get(params byte[][] answers)
    {
        var cancellation = TestContext.Current.CancellationToken;
        _listener.Start();
        var download = new DatasetDownloader(Cache) { FirstPause = TimeSpan.Zero }.GetAsync(new Dsads(), $"http://{_listener.LocalEndpoint}/get?id=1", cancellation);
        foreach (byte[] answer in answers)
        {
            using var client = await _listener.AcceptTcpClientAsync(cancellation);
            using var reader = new StreamReader(client.GetStream());
            _requests.Add("");
            while (await reader.ReadLineAsync(cancellation) is { Length: > 0 } line)
                _requests[^1] += line;
            await client.GetStream().WriteAsync(answer, cancellation);
        }

        _listener.Stop();
        return await download;
    }
}
