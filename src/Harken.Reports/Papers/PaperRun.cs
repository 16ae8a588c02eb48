using Harken.Data;
using Harken.Stages;

namespace Harken.Reports.Papers;

/// <summary>What a paper's experiments are run on.</summary>
/// <param name="Data">The user's data, with the paper's windows and sensors unless the user chose others.</param>
/// <param name="Context">The seed, and where progress and warnings go.</param>
internal sealed record PaperRun(Dataset Data, FitContext Context)
{
    /// <summary>Whether the user asked for a shorter run: a paper then leaves out repeats and its slowest experiments, and says so.</summary>
    public bool Quick { get; init; }
}
