using System.Text;

namespace Harken.IO.Tables;

/// <summary>Reads an offset from UTC as devices spell it: <c>Z</c>, <c>+0200</c>, <c>GMT +01</c>, <c>UTC-04:00</c>.</summary>
internal static class ZoneOffset
{
    /// <summary>An offset in a device's header, which may lack its plus or have seconds, as in <c>02:00:00</c>; null if it is none.</summary>
    public static TimeSpan? InHeader(string? text)
    {
        text = (text ?? "").Replace("GMT ", "", StringComparison.Ordinal).Trim();
        if (text.AsSpan().Count(':') == 2 && text.EndsWith(":00", StringComparison.Ordinal))
            text = text[..^3];
        return TryParse(Encoding.UTF8.GetBytes(text is [>= '0' and <= '9', ..] ? "+" + text : text), out var offset) ? offset : null;
    }

    public static bool TryParse(ReadOnlySpan<byte> text, out TimeSpan offset)
    {
        offset = default;
        text = text[Ascii.Trim(text)];
        if (text.Length >= 3 && (Ascii.EqualsIgnoreCase(text[..3], "UTC"u8) || Ascii.EqualsIgnoreCase(text[..3], "GMT"u8)))
        {
            if ((text = text[3..].TrimStart((byte)' ')).IsEmpty)
                return true;
        }

        if (text is [(byte)'Z' or (byte)'z'])
            return true;
        if (text is not [(byte)'+' or (byte)'-', _, ..] || text.Length > 6)
            return false;

        int number = 0, digits = 0;
        foreach (byte c in text[1..])
        {
            if (char.IsAsciiDigit((char)c))
                (number, digits) = ((10 * number) + c - '0', digits + 1);
            else if (c != ':')
                return false;
        }

        var (hours, minutes) = digits <= 2 ? (number, 0) : Math.DivRem(number, 100);
        offset = new TimeSpan(hours, minutes, 0) * (text[0] == '-' ? -1 : 1);
        return digits > 0 && minutes < 60 && offset.Duration() <= TimeSpan.FromHours(14);
    }
}
