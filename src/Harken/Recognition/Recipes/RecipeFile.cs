using System.Text.Json;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Recognition;

/// <summary>Reads a recipe from JSON, by writing it as text.</summary>
internal static class RecipeFile
{
    private const int LargestFile = 1 << 20;

    public static Recipe Read(string path, StageType[] supplied)
    {
        if (!File.Exists(path))
            throw new HarkenException($"{path}: there is no such recipe file.{Paths.Suggest(path)}");
        if (new FileInfo(path).Length > LargestFile)
            throw new HarkenException($"{path} is over 1 MB, too large for a recipe.");
        try
        {
            var options = new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };
            var root = JsonElement.Parse(File.ReadAllText(path), options);
            foreach (var key in root.EnumerateObject().Where(key => key.Name is not ("name" or "stages" or "window" or "overlap")))
                throw new UsageException($"'{key.Name}' is not one of name, stages, window and overlap.");
            var recipe = new Recipe(Chain(root.GetProperty("stages")), supplied);
            return recipe with
            {
                Name = root.TryGetProperty("name", out var name) ? name.ToString() : Path.GetFileNameWithoutExtension(path),
                Windowing = Windows(root) ?? recipe.Windowing,
            };
        }
        catch (JsonException error)
        {
            throw new HarkenException($"{path}, line {error.LineNumber + 1}: this is not valid JSON.", error);
        }
        catch (Exception error) when (error is InvalidOperationException or KeyNotFoundException)
        {
            throw new HarkenException($$"""{{path}} is not a recipe. One looks like {"window": 3, "stages": ["stats18", {"stage": "knn", "k": 5}]}.""", error);
        }
        catch (UsageException error)
        {
            throw new HarkenException($"{path}: {error.Message}", error);
        }
    }

    private static Windowing? Windows(JsonElement root)
    {
        bool overlaps = root.TryGetProperty("overlap", out var overlap);
        if (!root.TryGetProperty("window", out var window))
            return overlaps ? throw new UsageException("'overlap' needs a 'window' beside it.") : null;
        return window.ToString() == "segment" ? Windowing.Segments : Windowing.Sliding(window.GetDouble(), overlaps ? overlap.GetDouble() : 0.5);
    }

    private static string Chain(JsonElement stages) =>
        stages.ValueKind == JsonValueKind.String ? stages.GetString()! : string.Join('/', stages.EnumerateArray().Select(Step));

    private static string Step(JsonElement step)
    {
        if (step.ValueKind == JsonValueKind.String)
            return step.GetString()!;
        if (!step.TryGetProperty("stage", out var name))
        {
            var branches = step.EnumerateObject().Single();
            return $"{branches.Name}({string.Join('|', branches.Value.EnumerateArray().Select(Chain))})";
        }

        string options = string.Join(',', step.EnumerateObject().Where(o => o.Name != "stage").Select(o => $"{o.Name}={Value(o.Value)}"));
        return options.Length == 0 ? name.ToString() : $"{name}:{options}";
    }

    private static string Value(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array ? $"[{string.Join(',', value.EnumerateArray().Select(Value))}]" : RecipeText.Quote(value.ToString());
}
