using System.Text.Json.Nodes;
using Harken.Server.Protocols;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Harken.Server.Http;

/// <summary>What the OpenAPI document cannot learn from the routes' signatures.</summary>
internal static class ApiDescription
{
    public const string Route = "/openapi/v1.json";

    public static void Configure(OpenApiOptions options) => options.AddDocumentTransformer((document, _, _) =>
    {
        document.Info.Title = "Harken";
        document.Info.Description = "Samples in from devices, activities out. A refusal is an object whose 'error' says what to do.";
        (document.Components ??= new OpenApiComponents()).SecuritySchemes = new Dictionary<string, IOpenApiSecurityScheme>
        {
            ["token"] = new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" },
        };
        document.Security = [new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference("token", document)] = [] }];
        return Task.CompletedTask;
    });

    /// <summary>Describes the body of a route that parses it itself, for speed.</summary>
    public static RouteHandlerBuilder TakesBody<T>(this RouteHandlerBuilder route, string example) => route.AddOpenApiOperationTransformer(async (operation, context, cancellation) =>
    {
        var body = new OpenApiMediaType { Schema = await context.GetOrCreateSchemaAsync(typeof(T), cancellationToken: cancellation), Example = JsonNode.Parse(example) };
        operation.RequestBody = new OpenApiRequestBody { Required = true, Content = new Dictionary<string, OpenApiMediaType> { ["application/json"] = body } };
    });

    /// <summary>The shape that <see cref="BatchJson"/> reads and writes.</summary>
    internal sealed record BatchBody(SensorSamples[] Sensors, string Session = "", long? Sequence = null, bool End = false);

    internal sealed record SensorSamples(
        string Sensor, float?[][] Values, decimal[]? Times = null, decimal? Start = null, double? RateHz = null, string Placement = "", string[]? Axes = null);

    /// <summary>The shape that <see cref="SensorLoggerJson"/> reads.</summary>
    internal sealed record SensorLoggerMessage(string DeviceId, SensorLoggerReading[] Payload, string SessionId = "", long? MessageId = null);

    internal sealed record SensorLoggerReading(string Name, long Time, Dictionary<string, float> Values);
}
