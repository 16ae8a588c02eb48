using System.Security.Cryptography;
using System.Text;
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
    private readonly Warnings _warnings = new(logger);

    /// <summary>Compares in a time that tells nothing of the token. Sensor Logger may or may not write "Bearer".</summary>
    public static bool IsToken(string? offered, string token)
    {
        offered = offered?.StartsWith("Bearer ", StringComparison.OrdinalIgnoreCase) == true ? offered[7..] : offered ?? "";
        return CryptographicOperations.FixedTimeEquals(SHA256.HashData(Encoding.UTF8.GetBytes(offered.Trim())), SHA256.HashData(Encoding.UTF8.GetBytes(token)));
    }

    public async Task InvokeAsync(HttpContext context)
    {
        context.Response.Headers.XContentTypeOptions = "nosniff";
        context.Response.Headers.CacheControl = "no-store";
        try
        {
            if (Refusal(context) is var (status, error))
                await Refuse(context, status, error);
            else
                await next(context);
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
            await Refuse(context, refused.Status, error is BadHttpRequestException { StatusCode: 413 } ? IntakeRoutes.TooLarge(options) : refused.Error!);
        }
    }

    private static Task Refuse(HttpContext context, int status, string error)
    {
        context.Response.StatusCode = status;
        if (status == 401)
            context.Response.Headers.WWWAuthenticate = "Bearer";
        if (status is 429 or 503)
            context.Response.Headers.RetryAfter = "1";
        return context.Response.WriteAsJsonAsync(new ErrorReply(error));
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

        return endpoint is null ? (404, $"There is no such route. {ApiDescription.Route} lists them.") : null;
    }

    private static bool IsFromAnotherSite(HttpRequest request) =>
        request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site"
        || (request.Headers.Origin.Count > 0 && !string.Equals(request.Headers.Origin, $"{request.Scheme}://{request.Host}", StringComparison.OrdinalIgnoreCase));
}
