using System.Text.Json;

namespace Harken.Server;

/// <summary>The JSON of replies and of stored documents.</summary>
internal static class Json
{
    public static byte[] Write<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, JsonSerializerOptions.Web);

    public static T Read<T>(byte[] bytes) => JsonSerializer.Deserialize<T>(bytes, JsonSerializerOptions.Web)!;
}
