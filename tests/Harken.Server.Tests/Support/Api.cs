using System.Net;
using System.Net.Http.Json;
using System.Text;
using Harken.Server.Protocols;
using Harken.Server.Streams;

namespace Harken.Server.Tests;

/// <summary>A client of one server.</summary>
internal sealed class Api(string url, string? token = null) : IDisposable
{
    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false })
    {
        BaseAddress = new Uri(url),
        DefaultRequestHeaders = { Authorization = token is null ? null : new("Bearer", token) },
    };

    public async Task<(int Status, string Body)> Send(string method, string path, string? body = null, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), path) { Content = body is null ? null : new StringContent(body, Encoding.UTF8, "application/json") };
        foreach (var (name, value) in headers)
            request.Headers.TryAddWithoutValidation(name, value);
        using var reply = await Http.SendAsync(request, Scene.Cancel);
        return ((int)reply.StatusCode, await reply.Content.ReadAsStringAsync(Scene.Cancel));
    }

    public async Task<T> Get<T>(string path) => (await Http.GetFromJsonAsync<T>(path, Scene.Cancel))!;

    public async Task<T> Post<T>(string path, string? body = null)
    {
        var reply = await Send("POST", path, body);
        Assert.True(reply.Status == 200, reply.Body);
        return Json.Read<T>(Encoding.UTF8.GetBytes(reply.Body));
    }

    public async Task<Receipt> Push(string id, SampleBatch batch)
    {
        var (status, body) = await Send("POST", $"/api/streams/{Uri.EscapeDataString(id)}/samples", Encoding.UTF8.GetString(BatchJson.Write(batch)));
        return Json.Read<Receipt>(Encoding.UTF8.GetBytes(body)) with { Status = status };
    }

    public async Task PushAll(string id, IEnumerable<SampleBatch> batches)
    {
        foreach (var batch in batches)
            (await Push(id, batch)).ThrowIfRefused();
    }

    /// <summary>Empty while there is no such stream.</summary>
    public async Task<List<TimelineEntry>> Windows(string id)
    {
        using var reply = await Http.GetAsync($"/api/streams/{Uri.EscapeDataString(id)}/timeline?windows=true", Scene.Cancel);
        return reply.StatusCode == HttpStatusCode.NotFound ? [] : (await reply.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<List<TimelineEntry>>(Scene.Cancel))!;
    }

    public void Dispose() => Http.Dispose();
}
