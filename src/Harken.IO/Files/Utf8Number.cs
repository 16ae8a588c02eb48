using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Harken.IO.Files;

/// <summary>
/// Parses decimal numbers from UTF-8, whatever the culture. Up to 15 digits with a small exponent give the nearest double
/// (Clinger's fast path); longer ones are within two units of the last place, far below what float32 keeps.
/// </summary>
internal static class Utf8Number
{
    private const ulong Ones = 0x0101010101010101;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22];

    /// <summary>Parses a whole field: a sign (or the Unicode minus), digits, a decimal mark and an exponent. No spaces, NaN or infinity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryParse(ReadOnlySpan<byte> field, out double value, byte decimalMark = (byte)'.')
    {
        value = 0;
        int at = SkipSign(field, out bool negative), digits = 0, exponent = 0;
        ulong mantissa = 0;
        for (bool fraction = false; at < field.Length; at++)
        {
            uint digit = (uint)(field[at] - '0');
            if (digit <= 9)
            {
                digits++;
                if (mantissa < 1_000_000_000_000_000_000)
                    (mantissa, exponent) = ((mantissa * 10) + digit, exponent - (fraction ? 1 : 0));
                else if (!fraction)
                    exponent++;
            }
            else if (field[at] == decimalMark && !fraction)
            {
                fraction = true;
            }
            else
            {
                break;
            }
        }

        if (digits == 0 || (at < field.Length && !TryAddExponent(field[at..], ref exponent)))
            return false;
        double size = exponent is < -22 or > 22 ? Scale(mantissa, exponent) : exponent < 0 ? mantissa / PowersOfTen[-exponent] : mantissa * PowersOfTen[exponent];
        value = negative ? -size : size;
        return true;
    }

    /// <summary>
    /// As the other overload, for a field within a longer text. Being free to load past the field's end, it parses up to eight
    /// characters after the sign at once, with no branch that depends on the digits.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParse(ReadOnlySpan<byte> text, int start, int length, out double value, byte decimalMark = (byte)'.')
    {
        if (length > 0 && start <= text.Length - 9)
        {
            int minus = Unsafe.BitCast<bool, byte>(text[start] == '-'), count = length - minus;
            if ((uint)(count - 2) <= 6)
            {
                // The last character goes to the top byte, so the bytes shifted in are leading zeros.
                ulong word = (BinaryPrimitives.ReadUInt64LittleEndian(text.Slice(start + minus, 8)) ^ ('0' * Ones)) << (64 - (8 * count));
                ulong others = ((word + (0x76 * Ones)) | word) & (0x80 * Ones), mark = others >> 7;
                if ((others & (others - 1)) == 0 && (word & (mark * 0xFF)) == mark * (uint)(decimalMark ^ '0'))
                {
                    int decimals = 0;
                    if (mark != 0)
                        (word, decimals) = (((word & (mark - 1)) << 8) | (word & ~((mark << 8) - 1)), BitOperations.LeadingZeroCount(others) >> 3);
                    word = ((word * 2561) >> 8) & 0x00FF00FF00FF00FF;
                    word = ((word * 6553601) >> 16) & 0x0000FFFF0000FFFF;
                    double size = (long)((word * 42949672960001) >> 32) / PowersOfTen[decimals];
                    value = BitConverter.UInt64BitsToDouble(BitConverter.DoubleToUInt64Bits(size) | ((ulong)minus << 63));
                    return true;
                }
            }
        }

        bool parsed = TryParse(text.Slice(start, length), out double slow, decimalMark);
        value = slow;
        return parsed;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SkipSign(ReadOnlySpan<byte> field, out bool negative)
    {
        byte first = field.IsEmpty ? default : field[0];
        if (first == 0xE2)
            return (negative = field.StartsWith("\u2212"u8)) ? 3 : 0;
        negative = first == '-';
        return negative || first == '+' ? 1 : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryAddExponent(ReadOnlySpan<byte> text, ref int exponent)
    {
        int at = 1 + SkipSign(text[1..], out bool negative), power = 0;
        if ((text[0] | 0x20) != 'e' || at == text.Length)
            return false;
        for (; at < text.Length; at++)
        {
            if ((uint)(text[at] - '0') > 9)
                return false;
            power = Math.Min(100_000, (power * 10) + (text[at] - '0'));
        }

        exponent += negative ? -power : power;
        return true;
    }

    private static double Scale(ulong mantissa, int exponent) =>
        double.Parse(FormattableString.Invariant($"{mantissa}e{exponent}"), CultureInfo.InvariantCulture);
}
