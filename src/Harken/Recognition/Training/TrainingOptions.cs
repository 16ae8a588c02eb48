using Harken.Data;
using Harken.Stages;

namespace Harken.Recognition;

/// <summary>How training runs. Of these, only the seed changes the result.</summary>
public record TrainingOptions
{
    /// <summary>Seeds every random choice.</summary>
    public int Seed { get; init; }

    /// <summary>The most threads to use; null uses every core.</summary>
    public int? Threads { get; init; }

    /// <summary>Told how far the work has come, possibly from several threads.</summary>
    public IProgress<WorkProgress>? Progress { get; init; }

    /// <summary>Stops the work.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Hears a stage's warning at once, before the long wait that it may announce. It goes to the data's notes too.</summary>
    internal Action<string>? Warn { get; init; }

    internal FitContext Context(Dataset data) => new(Seed) { Progress = Progress, Warn = data.Notes.Warn + Warn };
}
