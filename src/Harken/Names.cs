using System.Text;

namespace Harken;

/// <summary>Orders, matches and suggests the names that people type.</summary>
internal static class Names
{
    /// <summary>Orders runs of digits by value, so that <c>p2</c> precedes <c>p10</c>, in any culture.</summary>
    public static Comparer<string> NaturalOrder { get; } = Comparer<string>.Create(CompareNaturally);

    /// <summary>The key under which labels that differ only in case or spaces are one label.</summary>
    public static string Fold(string label) =>
        string.Concat(label.Where(c => !char.IsWhiteSpace(c))).ToLowerInvariant();

    /// <summary>Turns <c>MaxDepth</c> into <c>max-depth</c>.</summary>
    public static string Kebab(string name)
    {
        var text = new StringBuilder();
        foreach (char c in name)
        {
            if (char.IsUpper(c) && text.Length > 0)
                text.Append('-');
            text.Append(char.ToLowerInvariant(c));
        }

        return text.ToString();
    }

    /// <summary>A sentence, led by a space, that offers the nearest known name; empty if none is near.</summary>
    public static string Suggest(string typed, IEnumerable<string> known) =>
        Nearest(typed, known, typed.Length <= 2 ? 1 : Math.Max(2, typed.Length / 3)) is { } best ? $" Did you mean '{best}'?" : "";

    /// <summary>The nearest known name; null if it is more than <paramref name="slips"/> letters away.</summary>
    public static string? Nearest(string typed, IEnumerable<string> known, int slips)
    {
        string? best = typed.Length > 64 ? null : known.MinBy(name => Distance(typed, name));
        return best is not null && Distance(typed, best) <= slips ? best : null;
    }

    /// <summary>Joins names with commas, cutting a long list short.</summary>
    public static string List(IEnumerable<string> names, int most = 12)
    {
        string[] all = [.. names];
        return string.Join(", ", all.Take(most)) + (all.Length > most ? $" and {all.Length - most} more" : "");
    }

    private static int CompareNaturally(string a, string b)
    {
        int i = 0, j = 0;
        while (i < a.Length && j < b.Length)
        {
            int order;
            if (char.IsAsciiDigit(a[i]) && char.IsAsciiDigit(b[j]))
            {
                ReadOnlySpan<char> x = Digits(a, ref i), y = Digits(b, ref j);
                order = x.Length != y.Length ? x.Length - y.Length : x.SequenceCompareTo(y);
            }
            else
            {
                order = char.ToLowerInvariant(a[i++]) - char.ToLowerInvariant(b[j++]);
            }

            if (order != 0)
                return order;
        }

        int rest = a.Length - i - (b.Length - j);
        return rest != 0 ? rest : string.CompareOrdinal(a, b);
    }

    private static ReadOnlySpan<char> Digits(string text, ref int at)
    {
        int start = at;
        while (at < text.Length && char.IsAsciiDigit(text[at]))
            at++;
        return text.AsSpan(start, at - start).TrimStart('0');
    }

    private static int Distance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 1; i <= a.Length; i++)
        {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.Length; j++)
            {
                int substitution = diagonal + (char.ToLowerInvariant(a[i - 1]) == char.ToLowerInvariant(b[j - 1]) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(substitution, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[^1];
    }
}
