using System.Text;
using Harken.Signals;

namespace Harken.IO.Tables;

/// <summary>Parses dates and times of day in the spellings that devices and spreadsheets use, without allocating and in any culture.</summary>
internal ref struct DateText(ReadOnlySpan<byte> text)
{
    private ReadOnlySpan<byte> _rest = text;

    /// <summary>Reads a date, a time of day or both. If no order is given, the day comes first wherever it can.</summary>
    public static bool TryParse(ReadOnlySpan<byte> text, DateOrder order, out Moment moment)
    {
        moment = default;
        if (text.Length is < 4 or > 80)
            return false;
        var parser = new DateText(text);
        long days = parser.Days();
        if (parser.TryClock(afterDate: false, out long time) && parser.TryZone(out _))
        {
            moment = new Moment((days * Moment.Day) + time, TimeBase.Elapsed);
            return true;
        }

        parser = new DateText(text);
        if (!parser.TryDate(order, out long day))
            return false;
        time = 0;
        parser._rest = parser._rest.TrimStart("Tt _,-"u8);
        if ((!parser._rest.IsEmpty && !parser.TryClock(afterDate: true, out time)) || !parser.TryZone(out var offset))
            return false;
        moment = new Moment(day + time - ((offset?.Ticks ?? 0) * 100), offset is null ? TimeBase.Local : TimeBase.Unix, offset);
        return true;
    }

    public static Moment? Parse(string text, DateOrder order = DateOrder.FromFile) =>
        TryParse(Encoding.UTF8.GetBytes(text.Trim()), order, out var moment) ? moment : null;

    /// <summary>Only dates that start with one or two digits and go on with a slash or a dash are written in both orders.</summary>
    public static bool HasTwoOrders(ReadOnlySpan<byte> date) =>
        date.IndexOfAnyExceptInRange((byte)'0', (byte)'9') is (1 or 2) and var at && date[at..] is [(byte)'/' or (byte)'-', >= (byte)'0' and <= (byte)'9', ..];

    private static bool TryDay(long year, long month, long day, out long time)
    {
        bool valid = year is >= 1900 and <= 2100 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth((int)year, (int)month);
        time = valid ? Moment.Nanoseconds(new DateTime((int)year, (int)month, (int)day)) : 0;
        return valid;
    }

    private static int IndexOfName(ReadOnlySpan<byte> word, ReadOnlySpan<byte> names)
    {
        for (int i = 0; word.Length >= 3 && i < names.Length; i += 3)
        {
            if (Ascii.EqualsIgnoreCase(word[..3], names.Slice(i, 3)))
                return i / 3;
        }

        return -1;
    }

    /// <summary>The days that lead a duration as pandas and Python write it: <c>0 days 00:00:01</c>, <c>-1 day, 23:59:59</c>. Else 0.</summary>
    private long Days()
    {
        var ahead = this;
        int sign = ahead.Skip("-"u8) ? -1 : 1;
        if (ahead.Number(out long days) is 0 or > 4 || !ahead._rest.StartsWith(" day"u8))
            return 0;
        _rest = ahead._rest[4..].TrimStart("s, +"u8);
        return sign * days;
    }

    private bool TryDate(DateOrder order, out long time)
    {
        time = 0;
        if (IndexOfName(_rest, "montuewedthufrisatsun"u8) >= 0)
        {
            Word();
            _rest = _rest.TrimStart(", "u8);
        }

        int firstDigits = Part(out long first);
        if (firstDigits == 8)
            return _rest is [(byte)'T' or (byte)'_' or (byte)' ' or (byte)'-', _, _, _, _, ..] && TryDay(first / 10000, first / 100 % 100, first % 100, out time);
        bool dotted = _rest is [(byte)'.', ..];
        if (firstDigits == 0 || !SkipDateMark())
            return false;
        int secondDigits = Part(out long second);
        if (secondDigits is 0 or > 2 || !SkipDateMark() || Number(out long third) is not (1 or 2 or 4))
            return false;
        if (firstDigits == 4)
            return TryDay(first, second, third, out time);

        long year = third >= 100 ? third : third + (third < 70 ? 2000 : 1900);
        if (firstDigits < 0 || (secondDigits > 0 && order == DateOrder.MonthFirst))
            return TryDay(year, first, second, out time);
        return TryDay(year, second, first, out time) || (secondDigits > 0 && order == DateOrder.FromFile && !dotted && TryDay(year, first, second, out time));
    }

    private bool TryClock(bool afterDate, out long time)
    {
        time = 0;
        long minutes, seconds = 0, fraction = 0;
        int digits = Number(out long hours);
        bool hasSeconds = true;
        if (afterDate && digits == 6)
        {
            (hours, minutes, seconds) = (hours / 10000, hours / 100 % 100, hours % 100);
        }
        else
        {
            if (digits is 0 or > 4 || _rest is not [var mark, ..] || !(mark == ':' || (afterDate && mark is (byte)'.' or (byte)'-')))
                return false;
            _rest = _rest[1..];
            if (Number(out minutes) is not (1 or 2))
                return false;
            if ((hasSeconds = Skip([mark])) && Number(out seconds) is not (1 or 2))
                return false;
        }

        if (Skip(".,:_"u8))
        {
            int places = Number(out fraction);
            if (places == 0 || (!hasSeconds && afterDate))
                return false;
            for (; places != 9; places += places < 9 ? 1 : -1)
                fraction = places < 9 ? fraction * 10 : fraction / 10;

            // Excel shows a time with a fraction as minutes and seconds.
            if (!hasSeconds)
                (hours, minutes, seconds) = (0, hours, minutes);
        }

        hours = OnFullDial(hours);
        time = (((hours * 3600) + (minutes * 60) + seconds) * Clock.Second) + fraction;
        return (minutes < 60 || !hasSeconds) && seconds <= 60 && (hours <= 24 || !afterDate);
    }

    private long OnFullDial(long hours)
    {
        var rest = _rest.TrimStart(" \u00A0\u202F"u8);
        int length = rest is [_, (byte)'.', _, (byte)'.', ..] ? 4 : 2;
        if (hours > 12 || rest.Length < length || (rest[0] | 0x20) is not ('a' or 'p') || (rest[length / 2] | 0x20) != 'm')
            return hours;
        _rest = rest[length..];
        return (hours % 12) + ((rest[0] | 0x20) == 'p' ? 12 : 0);
    }

    /// <summary>Reads to the end. An abbreviation such as CST names several zones, so it counts as none.</summary>
    private readonly bool TryZone(out TimeSpan? offset)
    {
        var rest = _rest.IndexOf((byte)'[') is > 0 and int name ? _rest[..name] : _rest;
        offset = !rest.IsEmpty && ZoneOffset.TryParse(rest, out var found) ? found : null;
        return rest.IsEmpty || offset is not null
            || (rest is [(byte)' ', _, _, _, ..] && rest.Length <= 6 && !rest[1..].ContainsAnyExceptInRange((byte)'A', (byte)'Z'));
    }

    /// <summary>A number, or a month's name, for which it gives -1 digits.</summary>
    private int Part(out long value) => Number(out value) is > 0 and int digits ? digits
        : (value = 1 + IndexOfName(Word(), "janfebmaraprmayjunjulaugsepoctnovdec"u8)) > 0 ? -1 : 0;

    private int Number(out long value)
    {
        int digits = 0;
        for (value = 0; digits < Math.Min(18, _rest.Length) && char.IsAsciiDigit((char)_rest[digits]); digits++)
            value = (10 * value) + _rest[digits] - '0';
        _rest = _rest[digits..];
        return digits;
    }

    private ReadOnlySpan<byte> Word()
    {
        int length = 0;
        while (length < _rest.Length && char.IsAsciiLetter((char)_rest[length]))
            length++;
        var word = _rest[..length];
        _rest = _rest[length..];
        return word;
    }

    private bool SkipDateMark()
    {
        bool found = Skip("-/., "u8);
        _rest = _rest.TrimStart((byte)' ');
        return found;
    }

    private bool Skip(scoped ReadOnlySpan<byte> anyOf)
    {
        bool found = !_rest.IsEmpty && anyOf.Contains(_rest[0]);
        _rest = found ? _rest[1..] : _rest;
        return found;
    }
}
