using Harken.Data;
using Harken.Numerics;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Recognition;

/// <summary>How long each activity lasted in the training data, and which followed which. Every model keeps these, for smoothing.</summary>
/// <param name="MeanSeconds">The mean length of each activity's bouts; 0 where it is not known.</param>
/// <param name="Successions">How often the activity of the row was followed by that of the column.</param>
internal sealed record Habits(float[] MeanSeconds, Matrix Successions)
{
    /// <summary>A longer unlabelled stretch between two bouts may hide others.</summary>
    private const long LongestPause = 10 * Clock.Second;

    public static Habits Of(Targets targets, bool timed)
    {
        var habits = new Habits(new float[targets.ClassCount], new Matrix(targets.ClassCount, targets.ClassCount));
        int[] bouts = new int[targets.ClassCount];
        for (int r = 0; r < targets.Count; r++)
        {
            Example now = targets.Examples[r], before = targets.Examples[Math.Max(0, r - 1)];
            bool follows = r > 0 && now.Recording == before.Recording && now.Start - before.End <= LongestPause;
            if (follows && now.Label != before.Label)
                habits.Successions[before.Label, now.Label]++;

            // A bout that fills its recording was ended by whoever stopped recording, so only a bout after another counts as one.
            bool continues = follows && now.Label == before.Label;
            bouts[now.Label] += follows && !continues ? 1 : 0;
            habits.MeanSeconds[now.Label] += (float)Clock.Seconds(Math.Max(0, now.End - (continues ? before.End : now.Start)));
        }

        for (int c = 0; c < bouts.Length; c++)
            habits.MeanSeconds[c] = timed && bouts[c] > 0 ? habits.MeanSeconds[c] / bouts[c] : 0;
        return habits;
    }

    public static Habits Load(StateReader state, int labels)
    {
        var habits = new Habits(state.Floats("meanSeconds", labels), state.Matrix("successions", labels, labels));
        StateReader.Require(habits.MeanSeconds.Concat(habits.Successions.Span.ToArray()).All(value => value >= 0), "a count is negative");
        return habits;
    }

    /// <summary>With room for activities that were added later.</summary>
    public Habits Extended(int labels)
    {
        var extended = new Habits([.. MeanSeconds, .. new float[labels - MeanSeconds.Length]], new Matrix(labels, labels));
        Successions.CopyTo(extended.Successions);
        return extended;
    }

    public void Save(StateWriter state)
    {
        state.Write("meanSeconds", MeanSeconds);
        state.Write("successions", Successions);
    }
}
