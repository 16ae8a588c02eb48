using System.Globalization;

namespace Harken.Cli.Prediction;

/// <summary>One of several jobs that share a list. Job arrays count from 0 or from 1, so index N is index 0, and both ways cover the list.</summary>
internal sealed record Shard(int Index, int Count)
{
    public static Shard Whole { get; } = new(0, 1);

    public static Shard Parse(string text) =>
        text.Split('/').Select(part => int.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : -1).ToArray()
            is [>= 0 and int index, >= 1 and int count] && index <= count
            ? new Shard(index % count, count)
            : throw new UsageException($"--shard must be I/N with I from 0 to N-1 (or from 1 to N), such as 3/10, not '{text}'.");

    public bool Takes(int position) => position % Count == Index;
}
