using Harken.IO.Files;

namespace Harken.IO.Datasets;

/// <summary>Matches the end of a path against a pattern such as <c>a#/p#/s#.txt</c>, in which # is a number. Case is ignored.</summary>
internal static class PathPattern
{
    /// <summary>Matches a file's whole path, so that a set is known from within one of its folders too.</summary>
    public static int[]? Match(StoredFile file, string pattern) =>
        Match(file.FullName.StartsWith('/') ? file.FullName : Path.GetFullPath(file.FullName.Replace('\0', ' ')), pattern);

    /// <summary>The numbers, or null if the path does not end with whole names that match.</summary>
    public static int[]? Match(string path, string pattern)
    {
        Span<int> numbers = stackalloc int[4];
        int at = path.Length - 1, first = numbers.Length;
        for (int p = pattern.Length - 1; p >= 0; p--)
        {
            if (at < 0)
                return null;
            if (pattern[p] != '#')
            {
                char c = path[at--];
                if (c != pattern[p] && (c == '\\' ? '/' : char.ToLowerInvariant(c)) != pattern[p])
                    return null;
                continue;
            }

            int number = 0, scale = 1;
            for (; at >= 0 && char.IsAsciiDigit(path[at]) && scale <= 100_000; scale *= 10)
                number += scale * (path[at--] - '0');
            if (scale == 1)
                return null;
            numbers[--first] = number;
        }

        return at < 0 || path[at] is '/' or '\\' ? numbers[first..].ToArray() : null;
    }
}
