using Harken.Signals;

namespace Harken.Server.Protocols;

/// <summary>Finds times in a block that is sorted and not empty.</summary>
internal static class BlockTimes
{
    /// <summary>The start of 2200: a later time was surely given in the wrong unit.</summary>
    public const long Latest = 7_258_118_400 * Clock.Second;

    public static long First(this SampleBlock block) => block.Times.Span[0];

    public static long Last(this SampleBlock block) => block.Times.Span[^1];

    /// <summary>The time from its first sample to its last, less the gaps.</summary>
    public static long Covered(this SampleBlock block)
    {
        var times = block.Times.Span;
        long covered = 0;
        for (int i = 1; i < times.Length; i++)
            covered += Math.Min(times[i] - times[i - 1], 2 * Clock.Second);
        return covered;
    }

    public static int CountBefore(this SampleBlock block, long time)
    {
        var times = block.Times.Span;
        int at = times.BinarySearch(time);
        while (at > 0 && times[at - 1] == time)
            at--;
        return at < 0 ? ~at : at;
    }
}
