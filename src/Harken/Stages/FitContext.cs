using Harken.Numerics;

namespace Harken.Stages;

/// <summary>What every fit is given besides its data. Threads and cancellation come through <see cref="Workers"/>.</summary>
internal sealed record FitContext(int Seed = 0)
{
    /// <summary>Beyond this many training rows, a method whose time is quadratic in them says so before it starts.</summary>
    public const int ManyRows = 50_000;

    public IProgress<WorkProgress>? Progress { get; init; }

    /// <summary>Takes what the user should know before or after a fit, such as that a method had to approximate.</summary>
    public Action<string>? Warn { get; init; }

    /// <summary>An independent sequence for each <paramref name="stream"/>, such as each tree of a forest.</summary>
    public Rng Random(int stream = 0) => new(Seed, stream);

    /// <summary>A context with an unrelated seed, for a member or an inner fold.</summary>
    public FitContext Child(int index) => this with { Seed = (int)new Rng(Seed, ~index).NextBits() };

    public void Report(string task, int done, int total) => Progress?.Report(new WorkProgress(task, done, total));
}
