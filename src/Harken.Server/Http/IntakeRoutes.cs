using System.Buffers;
using System.Net.WebSockets;
using Harken.Server.Protocols;
using Harken.Server.Streams;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Hosting;

namespace Harken.Server.Http;

/// <summary>The routes by which samples come in.</summary>
internal static class IntakeRoutes
{
    private const string SensorLoggerExample = """
        {"messageId":0,"sessionId":"a","deviceId":"phone","payload":[{"name":"totalacceleration","time":1700000000000000000,"values":{"x":0.1,"y":0.2,"z":9.8}}]}
        """;

    public static WebApplication MapIntake(this WebApplication app)
    {
        app.MapPost("/api/sensor-logger", PostSensorLogger)
            .WithSummary("Takes a push of the Sensor Logger app. The stream is its deviceId; platform is android or ios.")
            .TakesBody<ApiDescription.SensorLoggerMessage>(SensorLoggerExample)
            .Produces<Receipt>();
        app.MapPost("/api/streams/{id}/samples", PostBatch)
            .WithSummary("Takes a batch of samples, in SI units and Unix seconds.")
            .TakesBody<ApiDescription.BatchBody>(BatchJson.Example)
            .Produces<Receipt>();
        app.MapMethods("/api/streams/{id}/socket", [HttpMethods.Get], Converse).WithSummary("A WebSocket that takes batches and answers each with a receipt.");
        app.MapMethods("/api/streams/{id}/socket", [HttpMethods.Connect], Converse).ExcludeFromDescription();
        return app;
    }

    private static async Task<IResult> PostSensorLogger(HttpRequest request, Intake intake, string? platform)
    {
        bool fromIos = platform?.ToUpperInvariant() switch
        {
            null or "ANDROID" => false,
            "IOS" => true,
            _ => throw new HarkenException("'platform' must be android or ios."),
        };
        var receipt = await WithBody(request, body => intake.PushSensorLogger(body, fromIos));

        // The app shows the text of a 499 to the person holding the phone.
        return receipt.Status == 422 ? Results.Text(receipt.Error, statusCode: 499) : Answer(request, receipt);
    }

    private static async Task<IResult> PostBatch(HttpRequest request, Intake intake, string id) =>
        Answer(request, await WithBody(request, body => intake.Push(id, BatchJson.Parse(body.Span))));

    private static IResult Answer(HttpRequest request, Receipt receipt)
    {
        Guard.SetStatus(request.HttpContext.Response, receipt.Status);
        return Results.Text(Json.Write(receipt), "application/json");
    }

    private static async Task<Receipt> WithBody(HttpRequest request, Func<ReadOnlyMemory<byte>, Task<Receipt>> take)
    {
        var read = await request.BodyReader.ReadAsync();
        for (; !read.IsCompleted; read = await request.BodyReader.ReadAsync())
            request.BodyReader.AdvanceTo(read.Buffer.Start, read.Buffer.End);
        int length = (int)read.Buffer.Length;
        using var body = MemoryPool<byte>.Shared.Rent(length);
        read.Buffer.CopyTo(body.Memory.Span);
        request.BodyReader.AdvanceTo(read.Buffer.End);
        return await take(body.Memory[..length]);
    }

    private static async Task Converse(HttpContext context, Intake intake, ServerOptions options, IHostApplicationLifetime lifetime, string id)
    {
        Intake.CheckId(id);
        if (!context.WebSockets.IsWebSocketRequest)
            throw new HarkenException("This route is a WebSocket. To send one batch, POST it to the stream's /samples.");
        using var socket = await context.WebSockets.AcceptWebSocketAsync();
        using var stopping = lifetime.ApplicationStopping.Register(socket.Abort);
        var message = new ArrayBufferWriter<byte>();
        (WebSocketCloseStatus Status, string Reason)? ending = null;
        try
        {
            while (ending is null)
            {
                // Cancelling a receive would abort the socket, and leave no way to say why.
                var part = await socket.ReceiveAsync(message.GetMemory(4096), default).AsTask().WaitAsync(options.Idle);
                message.Advance(part.Count);
                if (part.MessageType == WebSocketMessageType.Close)
                {
                    ending = (WebSocketCloseStatus.NormalClosure, "");
                }
                else if (message.WrittenCount > options.MaxBodyBytes)
                {
                    ending = (WebSocketCloseStatus.MessageTooBig, options.TooLarge);
                }
                else if (part.EndOfMessage)
                {
                    await socket.SendAsync(Json.Write(await Take(intake, id, message.WrittenMemory)), WebSocketMessageType.Text, true, default).WaitAsync(options.Idle);
                    message.ResetWrittenCount();
                }
            }
        }
        catch (TimeoutException)
        {
            ending = (WebSocketCloseStatus.PolicyViolation, "The socket was idle for too long.");
        }

        await socket.CloseOutputAsync(ending.Value.Status, ending.Value.Reason, default).WaitAsync(TimeSpan.FromSeconds(5));
    }

    private static async Task<Receipt> Take(Intake intake, string id, ReadOnlyMemory<byte> message)
    {
        try
        {
            return await intake.Push(id, BatchJson.Parse(message.Span));
        }
        catch (HarkenException error)
        {
            return Receipt.Refused(error);
        }
    }
}
