namespace Harken.Recognition;

/// <summary>The punctuation of recipes.</summary>
internal static class RecipeText
{
    /// <summary>Splits at a separator, except inside parentheses and brackets, and trims the parts.</summary>
    public static string[] Split(string text, char separator)
    {
        List<string> parts = [];
        int depth = 0, start = 0;
        for (int i = 0; i < text.Length && depth >= 0; i++)
        {
            depth += text[i] is '(' or '[' ? 1 : text[i] is ')' or ']' ? -1 : 0;

            // The plus in an exponent, as in 1e+3, joins nothing.
            bool exponent = separator == '+' && i >= 2 && text[i - 1] is 'e' or 'E' && char.IsAsciiDigit(text[i - 2]);
            if (depth == 0 && text[i] == separator && !exponent)
            {
                parts.Add(text[start..i].Trim());
                start = i + 1;
            }
        }

        return depth == 0 ? [.. parts, text[start..].Trim()] : throw new UsageException($"The brackets in recipe '{text}' do not pair up.");
    }

    /// <summary>Puts an option's value in parentheses if it holds punctuation.</summary>
    public static string Quote(string value) => value.Any("/,|:([".Contains) || (value.Contains('+') && !char.IsAsciiDigit(value[0])) ? $"({value})" : value;

    public static string Unquote(string value) => value is ['(', .., ')'] ? value[1..^1].Trim() : value;
}
