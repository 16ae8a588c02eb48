using Harken.Recognition;
using Harken.Signals;

namespace Harken.Reports.Sections;

/// <summary>What a two-level model adds to a timeline's report.</summary>
internal static class CompositeSections
{
    private const double LeastShare = 0.05;

    /// <summary>For each composite activity, the atomic ones that fill its time. Nothing if there is only one level.</summary>
    /// <param name="timelines">Each recording's bouts, of both levels; those of one level do not overlap.</param>
    /// <param name="upperLevel">The level of the composite activities.</param>
    public static IEnumerable<Block> MadeOf(IEnumerable<IEnumerable<RecognizedActivity>> timelines, string upperLevel)
    {
        var shared = timelines.SelectMany(bouts => Overlaps(bouts.OrderBy(bout => bout.Start).ToLookup(bout => bout.Level == upperLevel)))
            .GroupBy(part => part.Composite).OrderBy(composite => composite.Key, Names.NaturalOrder).ToArray();
        if (shared.Length == 0)
            yield break;

        yield return new Table("What each composite activity is made of", ["Activity", "Time", "Atomic activities"], shared.Select(Cell[] (composite) =>
        {
            double total = composite.Sum(part => part.Seconds);
            var shares = composite.GroupBy(part => part.Atomic, (name, parts) => (Name: name, Share: parts.Sum(part => part.Seconds) / total))
                .OrderByDescending(part => part.Share).Where((part, rank) => rank == 0 || part.Share >= LeastShare);
            return [composite.Key, Cell.Duration(total), string.Join(", ", shares.Select(part => $"{part.Name} {Cell.Percent(part.Share, 0)}"))];
        }))
        { Caption = $"Shares of the time, as the model labelled both levels. Those under {Cell.Percent(LeastShare, 0)} are left out." };
    }

    private static IEnumerable<(string Composite, string Atomic, double Seconds)> Overlaps(ILookup<bool, RecognizedActivity> isUpper)
    {
        RecognizedActivity[] upper = [.. isUpper[true]], lower = [.. isUpper[false]];
        for (int u = 0, l = 0; u < upper.Length && l < lower.Length;)
        {
            long both = Math.Min(upper[u].End, lower[l].End) - Math.Max(upper[u].Start, lower[l].Start);
            if (both > 0)
                yield return (upper[u].Label, lower[l].Label, (double)both / Clock.Second);
            (u, l) = upper[u].End <= lower[l].End ? (u + 1, l) : (u, l + 1);
        }
    }
}
