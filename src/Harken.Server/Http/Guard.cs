using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Harken.Server.Streams;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace Harken.Server.Http;

/// <summary>The body of a reply that refuses a request.</summary>
internal sealed record ErrorReply(string Error);

/// <summary>Stands before every route: decides who may ask, and turns errors into short replies.</summary>
internal sealed class Guard(RequestDelegate next, ServerOptions options, ILogger<Guard> logger)
{
    private static readonly string[] QueryKeys = ["token", "platform", "stream", "seconds", "from", "to", "windows", "limit"];

    private readonly Warnings _warnings = new(logger);

    /// <summary>Compares in a time that tells nothing of the token. Sensor Logger may or may not write "Bearer".</summary>
    public static bool IsToken(string? offered, string token)
    {
        offered = offered?.StartsWith("Bearer ", StringComparison.OrdinalIgnoreCase) == true ? offered[7..] : offered ?? "";
        return CryptographicOperations.FixedTimeEquals(SHA256.HashData(Encoding.UTF8.GetBytes(offered.Trim())), SHA256.HashData(Encoding.UTF8.GetBytes(token)));
    }

    public static void SetStatus(HttpResponse response, int status)
    {
        response.StatusCode = status;
        if (status == 401)
            response.Headers.WWWAuthenticate = "Bearer";
        if (status is 429 or 503)
            response.Headers.RetryAfter = "1";
    }

    public async Task InvokeAsync(HttpContext context)
    {
        context.Response.Headers.XContentTypeOptions = "nosniff";
        context.Response.Headers.CacheControl = "no-store";
        try
        {
            var refusal = Refusal(context);
            if (refusal is null)
                await next(context);
            if ((refusal ?? RefusalByRouting(context.Response)) is var (status, error))
                await Refuse(context, status, error);
        }
        catch (Exception error) when (context.RequestAborted.IsCancellationRequested || context.Response.HasStarted || error is OperationCanceledException)
        {
            context.Abort();
        }
        catch (Exception error)
        {
            var refused = Receipt.Refused(error);
            if (refused.Status >= 500)
                _warnings.Report("A request", error);
            await Refuse(context, refused.Status, error switch
            {
                BadHttpRequestException { StatusCode: 413 } => options.TooLarge,
                BadHttpRequestException { InnerException: JsonException json } =>
                    $"The body is not the JSON that this route takes, at {json.Path}. {ApiDescription.Route} describes it.",
                _ => refused.Error!,
            });
        }
    }

    private static Task Refuse(HttpContext context, int status, string error)
    {
        SetStatus(context.Response, status);
        return context.Response.WriteAsJsonAsync(new ErrorReply(error));
    }

    /// <summary>Routing refuses these without a word.</summary>
    private static (int Status, string Error)? RefusalByRouting(HttpResponse response) => response switch
    {
        { HasStarted: false, StatusCode: 405 } => (405, $"This route takes {response.Headers.Allow}."),
        { HasStarted: false, StatusCode: 415 } => (415, "Send the body with 'Content-Type: application/json'."),
        _ => null,
    };

    /// <summary>Passing over <c>?platfrom=ios</c> would turn a phone upside down. Other keys may be a proxy's, and are left alone.</summary>
    private static (int Status, string Error)? Misspelling(HttpRequest request)
    {
        foreach (string key in request.Query.Keys)
        {
            if (key.Length is > 3 and < 16 && !QueryKeys.Contains(key, StringComparer.OrdinalIgnoreCase) && Names.Suggest(key, QueryKeys) is { Length: > 0 } suggestion)
                return (400, $"'{key}' is not a parameter.{suggestion}");
        }

        return null;
    }

    private (int Status, string Error)? Refusal(HttpContext context)
    {
        var (request, endpoint) = (context.Request, context.GetEndpoint());
        bool open = endpoint?.Metadata.GetMetadata<IAllowAnonymous>() is not null;
        if (options.Token is { } token)
        {
            // Browsers cannot put a header on a WebSocket or an EventSource.
            if (!open && !IsToken(request.Headers.Authorization, token) && !IsToken(request.Query["token"], token))
                return (401, "The token is missing or wrong. Send it as 'Authorization: Bearer TOKEN', or as ?token=TOKEN.");
        }
        else if (!ServerOptions.IsLoopback(request.Host.Host))
        {
            // Another site can point a name of its own at 127.0.0.1, and its pages would then count as this server's.
            return (403, "Without --token the server answers only to localhost and loopback addresses.");
        }
        else if (!open && IsFromAnotherSite(request))
        {
            return (403, "Without --token the server refuses requests from other sites' pages.");
        }

        return endpoint is null ? (404, $"There is no such route. {ApiDescription.Route} lists them.") : Misspelling(request);
    }

    private static bool IsFromAnotherSite(HttpRequest request) =>
        request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site"
        || (request.Headers.Origin.Count > 0 && !string.Equals(request.Headers.Origin, $"{request.Scheme}://{request.Host}", StringComparison.OrdinalIgnoreCase));
}
