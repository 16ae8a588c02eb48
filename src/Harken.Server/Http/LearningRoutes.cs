using Harken.Server.Learning;
using Harken.Server.Protocols;
using Harken.Server.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Harken.Server.Http;

/// <summary>The model in use, and the versions that led to it.</summary>
internal sealed record ModelSummary(
    int Version, bool Adapted, string Recipe, IReadOnlyList<string> Labels, string[] Sensors, double RateHz, double WindowSeconds, List<ModelVersion> History);

/// <summary>Names what was done in a stretch of a stream.</summary>
internal sealed record LabelRequest(string? Label);

/// <summary>Names what was done in a stream's latest seconds.</summary>
internal sealed record RecordRequest(string? Label, double Seconds = 20);

/// <summary>The routes by which a person teaches the model.</summary>
internal static class LearningRoutes
{
    public static WebApplication MapLearning(this WebApplication app)
    {
        MapShelf(app.MapGroup("/api/inbox"), Shelf.Inbox, "stretches of unknown windows");
        MapShelf(app.MapGroup("/api/examples"), Shelf.Examples, "labelled examples");
        app.MapPost("/api/inbox/{id}/label", (Examples examples, string id, LabelRequest body) => examples.Label(id, body.Label))
            .WithSummary("Labels an item, which makes it an example.");
        app.MapPost("/api/streams/{id}/examples", Record).WithSummary("Makes an example of the stream's latest seconds.");

        app.MapGet("/api/model", (ModelHost models) => Describe(models, Task.CompletedTask)).WithSummary("The model in use.");
        app.MapGet("/api/model/file", async (ModelHost models) => Results.File(await models.File(models.Version), "application/zip", "model.harken"))
            .WithSummary("The model in use, as a file.");
        app.MapPost("/api/model/adapt", async (ModelHost models, Examples examples) => await Describe(models, models.Adapt(await examples.Recordings())))
            .WithSummary("Adapts the model with all the examples, and swaps it in.");
        app.MapPost("/api/model/rollback", (ModelHost models) => Describe(models, models.RollBack())).WithSummary("Goes back to the model before the last adaptation.");
        return app;
    }

    private static void MapShelf(RouteGroupBuilder routes, Shelf shelf, string what)
    {
        routes.MapGet("", (Examples examples) => examples.List(shelf)).WithSummary($"The {what}, newest first.");
        routes.MapGet("/{id}/signal", async (Examples examples, string id) => Results.Text(BatchJson.Write(await examples.Samples(id)), "application/json"))
            .WithSummary($"The samples of one of the {what}.")
            .Produces<ApiDescription.BatchBody>();
        routes.MapDelete("/{id}", async (Examples examples, string id) => await examples.Remove(shelf, id) ? Results.NoContent() : throw Examples.NotFound())
            .WithSummary($"Removes one of the {what}.");
    }

    private static async Task<Example> Record(IStore store, Examples examples, string id, RecordRequest body)
    {
        await ResultRoutes.Find(store, id);
        return await examples.Record(id, body.Label, body.Seconds);
    }

    private static async Task<ModelSummary> Describe(ModelHost models, Task change)
    {
        await change;
        var (model, version) = (models.Current, models.Version);
        return new ModelSummary(
            version.Version, version.Examples > 0, model.Recipe, model.Labels, [.. model.Sensors.Select(sensor => sensor.Name)],
            model.Layout.RateHz, model.WindowSeconds, await models.History());
    }
}
