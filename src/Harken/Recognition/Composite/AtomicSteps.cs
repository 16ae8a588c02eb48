using Harken.Data;
using Harken.Numerics;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Recognition;

/// <summary>The distinct stretches that the atomic level sees in a training set, each labelled by the action at its middle, if any.</summary>
internal sealed class AtomicSteps
{
    private readonly PreparedData _data;
    private readonly Example[] _steps;
    private readonly int[][] _stepsOfWindow;

    // Stretches between actions are scored, but not trained on. They take the class after the last.
    private readonly int _unlabelled;

    /// <param name="training">The windows of the upper level.</param>
    /// <param name="grid">Where the stretches lie.</param>
    /// <param name="level">The level of the actions; null gives each stretch its window's own label.</param>
    public AtomicSteps(WindowSet training, StepGrid grid, string? level)
    {
        Dictionary<(int Recording, long Start, long End), int> known = [];
        List<(Window Window, string? Label, Example Origin)> found = [];
        _stepsOfWindow = new int[training.Count][];
        foreach (var (w, whole) in training.Targets.Examples.Index())
        {
            Annotation[] actions = [.. training.AnnotationsIn(w).Where(span => span.Level == level)];
            var window = training.Windows[w] with { Start = whole.Start };
            _stepsOfWindow[w] = new int[grid.Count(window)];
            for (int step = 0; step < _stepsOfWindow[w].Length; step++)
            {
                var stretch = grid.At(window, step);
                long end = stretch.Start + grid.Layout.Elapsed(stretch.Length), middle = stretch.Start + ((end - stretch.Start) / 2);
                if (known.TryAdd((whole.Recording, stretch.Start, end), found.Count))
                {
                    string? label = level is null ? training.Targets.Classes[whole.Label] : Array.Find(actions, a => a.Start <= middle && middle < a.End).Label;
                    found.Add((stretch, label, whole with { Start = stretch.Start, End = end }));
                }

                _stepsOfWindow[w][step] = known[(whole.Recording, stretch.Start, end)];
            }
        }

        var labelled = Targets.FromNames([.. found.Select(step => step.Label).OfType<string>()]);
        if (labelled.ClassCount < 2)
            throw new HarkenException($"The atomic level needs at least two activities, and level '{level}' has {labelled.ClassCount} within the training windows.");
        int next = 0;
        _unlabelled = labelled.ClassCount;
        _steps = [.. found.Select(step => step.Origin with { Label = step.Label is null ? _unlabelled : labelled.Labels[next++] })];
        var windows = new WindowSet(grid.Layout, [.. found.Select(step => step.Window)], new Targets([.. labelled.Classes, ""], training.Targets.SubjectNames, _steps))
        {
            Level = level ?? "atomic",
        };
        var windowing = Windowing.Sliding(grid.Length / grid.Layout.RateHz, Math.Max(0, 1 - ((double)grid.Stride / grid.Length)));
        _data = new PreparedData(new Material(windows), grid.Layout, windowing);
    }

    /// <summary>Gives the recogniser of all steps, and each window's scores (a row per action) from one that did not see it.</summary>
    /// <param name="recipe">The atomic recipe.</param>
    /// <param name="folds">A division of the upper level's windows.</param>
    /// <param name="context">Seed and progress.</param>
    public (Recognizer Model, Matrix[] Scores) Train(Recipe recipe, InnerFolds folds, FitContext context)
    {
        if (recipe.SignalStages.Length > 0)
            throw new UsageException($"Signal stages cannot be part of the atomic recipe ({recipe.Name}). Put them before 'atomic'.");
        var model = Fit(recipe, _ => true, context, out _)!;
        var (scores, heldOut, foldOfStep) = (new Matrix[_stepsOfWindow.Length], new Matrix(_steps.Length, _unlabelled), new int[_steps.Length]);
        for (int fold = 0; fold < folds.Count; fold++)
        {
            int[] windows = folds.HeldOut(fold), rows = [.. windows.SelectMany(w => _stepsOfWindow[w]).Distinct()], classes = [.. Enumerable.Range(0, _unlabelled)];
            bool[] seen = Overlapping(rows);
            var judge = folds.Count < 2 ? model : Fit(recipe, r => !seen[r], context.Child(fold), out classes);
            foreach (int r in rows)
            {
                heldOut[r].Clear();
                foldOfStep[r] = fold;
            }

            Classifier.Scatter(judge?.Parts.Predictor.PredictAll(_data.Material, rows), rows, classes, heldOut);
            foreach (int w in windows)
                scores[w] = heldOut.TakeRows(_stepsOfWindow[w]);
            context.Report("atomic level", fold + 1, folds.Count);
        }

        // The same held-out scores calibrate the level, at no further cost.
        int[] labelled = _data.Material.Targets.RowsWhere(r => _steps[r].Label != _unlabelled);
        var targets = _data.Material.Targets.Subset(labelled).Compact(out _);
        float sharpness = Calibration.Fit(new HeldOut(heldOut.TakeRows(labelled), targets, folds with { Of = Array.ConvertAll(labelled, r => foldOfStep[r]) }));
        foreach (var sequence in scores)
        {
            for (int step = 0; step < sequence.Rows; step++)
                Calibration.Apply(sequence[step], sharpness);
        }

        return (new Recognizer(model.Parts with { Sharpness = sharpness }), Array.ConvertAll(scores, sequence => sequence.Transposed()));
    }

    /// <summary>Null if under two actions are left.</summary>
    private Recognizer? Fit(Recipe recipe, Func<int, bool> allowed, FitContext context, out int[] classes)
    {
        var part = _data.Material.Subset(_data.Material.Targets.RowsWhere(r => _steps[r].Label != _unlabelled && allowed(r)), out classes);
        return classes.Length < 2 ? null : Trainer.Fit(recipe, _data with { Material = part }, context, Finish.None);
    }

    /// <summary>Marks the steps that share a sample with any of the given ones, as those of overlapping windows do.</summary>
    private bool[] Overlapping(int[] rows)
    {
        bool[] given = new bool[_steps.Length], marked = new bool[_steps.Length];
        foreach (int r in rows)
            given[r] = true;
        foreach (var recording in Enumerable.Range(0, _steps.Length).OrderBy(r => _steps[r].Start).GroupBy(r => _steps[r].Recording))
        {
            long latestEnd = long.MinValue, earliestStart = long.MaxValue;
            foreach (int r in recording)
            {
                latestEnd = given[r] ? Math.Max(latestEnd, _steps[r].End) : latestEnd;
                marked[r] = _steps[r].Start < latestEnd;
            }

            foreach (int r in recording.Reverse())
            {
                earliestStart = given[r] ? _steps[r].Start : earliestStart;
                marked[r] |= _steps[r].End > earliestStart;
            }
        }

        return marked;
    }
}
