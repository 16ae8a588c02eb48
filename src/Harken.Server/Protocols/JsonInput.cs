using System.Globalization;
using System.Text.Json;

namespace Harken.Server.Protocols;

/// <summary>Steps through JSON from a device without building a document, and says what was expected where it is wrong.</summary>
internal static class JsonInput
{
    private const int LongestText = 200;

    public delegate T Reading<out T>(ref Utf8JsonReader json);

    public static T Read<T>(ReadOnlySpan<byte> body, Reading<T> read)
    {
        var json = new Utf8JsonReader(body.StartsWith("\uFEFF"u8) ? body[3..] : body);
        try
        {
            json.Read();
            var result = read(ref json);

            // Throws if anything follows.
            json.Read();
            return result;
        }
        catch (JsonException error)
        {
            throw new HarkenException($"The message is not valid JSON at line {error.LineNumber + 1}, byte {error.BytePositionInLine + 1}.", error);
        }
        catch (InvalidOperationException error)
        {
            throw new HarkenException("The message holds text that is not valid UTF-8.", error);
        }
    }

    public static void Require(bool holds, string fault)
    {
        if (!holds)
            throw new HarkenException(fault);
    }

    public static void Expect(this ref Utf8JsonReader json, JsonTokenType start, string what)
    {
        if (json.TokenType != start)
            throw new HarkenException($"{what} must be {(start == JsonTokenType.StartArray ? "an array" : "an object")}.");
    }

    public static bool NextKey(this ref Utf8JsonReader json) => json.Read() && json.TokenType == JsonTokenType.PropertyName;

    public static bool NextItem(this ref Utf8JsonReader json) => json.Read() && json.TokenType != JsonTokenType.EndArray;

    /// <summary>Whether the current key is this one; if so, moves on to its value.</summary>
    public static bool At(this ref Utf8JsonReader json, ReadOnlySpan<byte> key) => json.ValueTextEquals(key) && json.Read();

    public static string Text(this ref Utf8JsonReader json, string what) =>
        json.TokenType == JsonTokenType.String && json.GetString() is { Length: <= LongestText } text
            ? text
            : throw new HarkenException($"{what} must be text of at most {LongestText} characters.");

    public static long Count(this ref Utf8JsonReader json, string what) =>
        json.TokenType == JsonTokenType.Number && json.TryGetInt64(out long value) && value is >= 0 and < long.MaxValue
            ? value
            : throw new HarkenException($"{what} must be a whole number from 0.");

    /// <summary>A reading; null stands for one that the device dropped.</summary>
    public static float Value(this ref Utf8JsonReader json) => json.TokenType switch
    {
        JsonTokenType.Null => float.NaN,
        JsonTokenType.Number or JsonTokenType.String when float.TryParse(json.ValueSpan, NumberStyles.Float, CultureInfo.InvariantCulture, out float value) => value,
        _ => throw new HarkenException("A sensor's values must be numbers."),
    };

    /// <summary>A Unix time given in units of <paramref name="nanoseconds"/>, read as a decimal because a double would drop digits.</summary>
    public static long Time(this ref Utf8JsonReader json, long nanoseconds, string fault)
    {
        decimal time = -1;
        bool read = json.TokenType == JsonTokenType.Number
            ? json.TryGetDecimal(out time)
            : json.TokenType == JsonTokenType.String && decimal.TryParse(json.ValueSpan, NumberStyles.Float, CultureInfo.InvariantCulture, out time);
        Require(read && time >= 0 && time < BlockTimes.Latest / nanoseconds, fault);
        return (long)(time * nanoseconds);
    }
}
