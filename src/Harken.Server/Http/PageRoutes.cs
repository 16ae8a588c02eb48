using Microsoft.AspNetCore.Builder;

namespace Harken.Server.Http;

/// <summary>Serves the web page's files from inside the assembly. They hold no data, so they need no token.</summary>
internal static class PageRoutes
{
    private const string Policy = "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    public static WebApplication MapPage(this WebApplication app)
    {
        var assembly = typeof(PageRoutes).Assembly;
        foreach (string name in assembly.GetManifestResourceNames())
        {
            string type = Path.GetExtension(name) switch { ".html" => "text/html", ".css" => "text/css", ".svg" => "image/svg+xml", _ => "text/javascript" };
            app.MapGet(name == "index.html" ? "/" : "/" + name, async context =>
            {
                context.Response.ContentType = type + "; charset=utf-8";
                context.Response.Headers.ContentSecurityPolicy = Policy;
                await using var file = assembly.GetManifestResourceStream(name)!;
                await file.CopyToAsync(context.Response.Body, context.RequestAborted);
            }).AllowAnonymous();
        }

        return app;
    }
}
