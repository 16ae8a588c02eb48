using System.Text.Json;
using Harken.Signals;

namespace Harken.Server;

/// <summary>The JSON of replies and of stored documents.</summary>
internal static class Json
{
    public static byte[] Write<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, JsonSerializerOptions.Web);

    public static T Read<T>(byte[] bytes) => JsonSerializer.Deserialize<T>(bytes, JsonSerializerOptions.Web)!;

    /// <summary>Unix nanoseconds as ISO 8601 in UTC, to the millisecond. Such texts sort as their times do.</summary>
    public static string Time(long nanoseconds) => Clock.Utc.Format(nanoseconds);

    public static string Time(DateTimeOffset moment) => Time(Clock.Nanoseconds(moment));
}
