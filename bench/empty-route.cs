// The peer of live.py: an ASP.NET route that reads each body and answers with a fixed receipt.
#:sdk Microsoft.NET.Sdk.Web
#:property PublishAot=false
#:property ServerGarbageCollection=false

// As in harken serve.
AppContext.SetData("System.Threading.ThreadPool.UnfairSemaphoreSpinLimit", 0);

var builder = WebApplication.CreateSlimBuilder(args);
builder.Logging.ClearProviders();
var app = builder.Build();
app.MapGet("/health", () => "ok");
app.MapPost("/api/streams/{id}/samples", async context =>
{
    await context.Request.Body.CopyToAsync(Stream.Null);
    await context.Response.WriteAsync("""{"status":200,"outcome":"accepted","windows":[]}""");
});
app.Run();
