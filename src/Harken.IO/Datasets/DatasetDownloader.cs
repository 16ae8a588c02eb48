using System.Net;
using System.Net.Http.Headers;
using Harken.Data;
using Harken.IO.Files;
using Harken.Numerics;

namespace Harken.IO.Datasets;

/// <summary>Puts a data set into the cache. It appears there only once it has been unpacked and read, so a failure leaves nothing behind.</summary>
internal sealed class DatasetDownloader(DatasetCache cache)
{
    public const int Attempts = 4;
    public const long LargestDownload = 8L << 30;

    /// <summary>The pause before the second attempt; it doubles each time.</summary>
    public TimeSpan FirstPause { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>How long the server may send nothing.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(60);

    public IProgress<WorkProgress>? Progress { get; init; }

    public Action<string>? Warn { get; init; }

    /// <summary>Installs the set from an archive at a web address or on disk, replacing any earlier copy, and gives it as read.</summary>
    public async Task<Dataset> GetAsync(KnownDataset set, string from, CancellationToken cancellation)
    {
        string work = Path.Join(cache.Root, $".{set.Info.Name}-{Guid.NewGuid():N}");
        try
        {
            Directory.CreateDirectory(work);
            string archive = Uri.TryCreate(from, UriKind.Absolute, out var address) && address.Scheme is "http" or "https"
                ? await DownloadAsync(address, work, cancellation).ConfigureAwait(false)
                : from;
            var tree = FileTree.Open(archive).Expanded();
            if (!set.IsIn(tree))
                throw new HarkenException(
                    $"{from} does not hold {set.Info.Name}; its files are {Names.List(tree.Files.Select(file => file.Path), 4)}. Check the address.");

            string unpacked = Path.Join(work, set.Info.Name);
            using (Workers.Limit(null, cancellation))
                Workers.For(tree.Files.Count, i => Unpack(tree.Files[i], unpacked));
            var data = set.Read(FileTree.Open(unpacked), null);
            if (cache.Has(set))
                Directory.Move(cache.Folder(set), Path.Join(work, "replaced"));
            Directory.Move(unpacked, cache.Folder(set));
            return data;
        }
        catch (HarkenException error) when (error.Message.Contains(work, StringComparison.Ordinal))
        {
            throw new HarkenException(error.Message.Replace(work + Path.DirectorySeparatorChar, "", StringComparison.Ordinal), error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new HarkenException($"{cache.Root} cannot be written: {error.Message}\nFree some space, or set HARKEN_CACHE to another folder.", error);
        }
        finally
        {
            if (Directory.Exists(work))
                Directory.Delete(work, recursive: true);
        }
    }

    private static void Unpack(StoredFile file, string folder)
    {
        string root = Path.GetFullPath(folder) + Path.DirectorySeparatorChar;
        string path = Path.GetFullPath(file.Path.Replace('\0', '_'), root);
        if (!path.StartsWith(root, StringComparison.Ordinal))
            throw new HarkenException($"{file} has a path that leads out of the data set's folder, so nothing was kept.");
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using var from = file.Open();
        using var to = File.Create(path);
        from.CopyTo(to);
    }

    private static bool MayPass(Exception error) => error is HttpRequestException { StatusCode: null or >= HttpStatusCode.InternalServerError }
        or HttpRequestException { StatusCode: HttpStatusCode.RequestTimeout or HttpStatusCode.TooManyRequests } or OperationCanceledException;

    /// <summary>Gives the archive's path, named by its content, since addresses often have no extension.</summary>
    private async Task<string> DownloadAsync(Uri address, string folder, CancellationToken cancellation)
    {
        string path = Path.Join(folder, "download");
        using (var client = new HttpClient(new SocketsHttpHandler { UseProxy = !address.IsLoopback }) { Timeout = Timeout.InfiniteTimeSpan })
        using (var file = File.Create(path))
        {
            client.DefaultRequestHeaders.UserAgent.ParseAdd("harken");
            for (int attempt = 1; await TryFetchAsync(client, address, file, cancellation).ConfigureAwait(false) is { } error; attempt++)
            {
                string cause = error is OperationCanceledException ? "The server stopped answering." : error.Message;
                if (attempt == Attempts || !MayPass(error))
                    throw new HarkenException(
                        $"{address.GetLeftPart(UriPartial.Path)} could not be downloaded. {cause}\nFetch the archive yourself and give it with --from.", error);
                Warn?.Invoke($"{cause} Trying again ({attempt + 1} of {Attempts}).");
                await Task.Delay(FirstPause * (1 << (attempt - 1)), cancellation).ConfigureAwait(false);
            }
        }

        string named = path + StoredFile.OnDisk(path).ReadStart(2) switch
        {
            [(byte)'P', (byte)'K'] => ".zip",
            [0x1F, 0x8B] => ".tar.gz",
            _ => throw new HarkenException($"{address.GetLeftPart(UriPartial.Path)} gave neither a zip nor a tar.gz; it may be a web page.\n"
                + "Fetch the archive yourself and give it with --from."),
        };
        File.Move(path, named);
        return named;
    }

    /// <summary>Goes on from what the file already holds, if the server can. Gives the network's failure, or null when done.</summary>
    private async Task<Exception?> TryFetchAsync(HttpClient client, Uri address, FileStream file, CancellationToken cancellation)
    {
        using var stall = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var request = new HttpRequestMessage(HttpMethod.Get, address);
        request.Headers.Range = file.Length > 0 ? new RangeHeaderValue(file.Length, null) : null;
        bool writing = false;
        try
        {
            stall.CancelAfter(Patience);
            using var response = await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, stall.Token).ConfigureAwait(false);
            var headers = response.EnsureSuccessStatusCode().Content.Headers;
            file.SetLength(Math.Min(file.Length, headers.ContentRange?.From ?? 0));
            long total = file.Length + (headers.ContentLength ?? 0);
            using var body = await response.Content.ReadAsStreamAsync(stall.Token).ConfigureAwait(false);
            byte[] buffer = new byte[1 << 16];
            while (await body.ReadAsync(buffer, stall.Token).ConfigureAwait(false) is > 0 and int read)
            {
                if (Math.Max(total, file.Position + read) > LargestDownload)
                    throw new HarkenException(
                        $"The download is over {LargestDownload >> 30} GB, which is the limit. Fetch the archive yourself and give it with --from.");
                writing = true;
                await file.WriteAsync(buffer.AsMemory(0, read), cancellation).ConfigureAwait(false);
                writing = false;
                int megabytes = (int)(file.Position >> 20);
                Progress?.Report(new WorkProgress("MB", megabytes, Math.Max(megabytes, (int)(total >> 20)) + 1));
                stall.CancelAfter(Patience);
            }

            return null;
        }
        catch (Exception error) when (error is HttpRequestException or IOException or OperationCanceledException && !writing && !cancellation.IsCancellationRequested)
        {
            return error is IOException ? new HttpRequestException("The connection broke off.", error) : error;
        }
    }
}
