using Harken.Numerics;
using Harken.Stages;

namespace Harken.Recognition;

/// <summary>
/// A hidden Markov model over the windows' probabilities. An activity goes on for about as long as it did in training, and is
/// followed by what followed it there, though anything may. With a gate, unknown is one more state.
/// </summary>
[Stage("hmm-smoothing", "Smooths labels over time with a hidden Markov model; never across a gap.")]
internal sealed record HmmSmoothing : Stage
{
    /// <summary>Survivor paths nearly always merge long before this, so a file gets the exact Viterbi path in bounded memory.</summary>
    private const int FileLag = 1024;

    [Option("Expected length of a bout in seconds, for activities that were not shorter than this in training.", Min = 0.01)]
    public double Bout { get; init; } = 60;

    [Option("Windows that a live stream waits before it settles a label. Files wait for as long as it takes.", Max = 1000)]
    public int Lag { get; init; } = 3;

    public Viterbi Open(Recognizer model, bool live, Action<long, long, Decision> emit)
    {
        var (habits, known) = (model.Parts.Habits, model.Labels.Count);
        double step = model.Parts.Signal is null ? 1 : model.StepSeconds;
        int states = known + (model.Parts.Gate is null ? 0 : 1);
        var logTransitions = new Matrix(states, states);
        for (int from = 0; from < states; from++)
        {
            double seconds = from < known && habits.MeanSeconds[from] > 0 ? Math.Min(Bout, habits.MeanSeconds[from]) : Bout;
            double leave = Math.Clamp(step / seconds, 1e-9, 0.5);
            var row = logTransitions[from];
            for (int to = 0; to < states; to++)
                row[to] = to == from ? 0 : 1 + (from < known && to < known ? habits.Successions[from, to] : 0);
            Statistics.Normalize(row);
            for (int to = 0; to < states; to++)
                row[to] = (float)Math.Log(to == from ? 1 - leave : Math.Max(leave * row[to], 1e-30));
        }

        return new Viterbi(logTransitions, live ? Lag : FileLag, emit);
    }
}
