using Harken.Data;
using Harken.IO;
using Harken.Recognition;
using Harken.Signals;

namespace Harken.Benchmarks;

/// <summary>
/// Measures smoothing as it is used: whole recordings of unseen people go through the stream, unlabelled stretches and all.
/// A window is scored by the label at its middle, so those that straddle a change count too.
/// </summary>
internal static class Smoothing
{
    private const int Folds = 5;

    public static void Print(string path)
    {
        var data = Dataset.Open(path);
        string[] subjects = [.. data.Recordings.Select(recording => recording.Subject).Distinct()];
        int FoldOf(Recording recording) => Array.IndexOf(subjects, recording.Subject) % Folds;
        Recognizer[] models = [.. Enumerable.Range(0, Folds).Select(fold =>
            Recipe.Auto.Fit(Dataset.FromRecordings(data.Name, [.. data.Recordings.Where(r => FoldOf(r) != fold)]) with { Windowing = Windowing.Sliding(3) }))];

        Console.WriteLine("| Smoothing | Accuracy | Changes of label |\n|---|--:|--:|");
        foreach (var (name, smooth, live) in new[] { ("none", false, false), ("files", true, false), ("live", true, true) })
        {
            var scored = data.Recordings.Select(recording => Score(recording, Label(models[FoldOf(recording)].WithSmoothing(smooth), recording, live))).ToArray();
            int Changes(Func<(string Truth, string Label), string> of) =>
                scored.Sum(windows => windows.Zip(windows.Skip(1)).Count(pair => of(pair.First) != of(pair.Second)));
            double accuracy = scored.SelectMany(windows => windows).Average(window => window.Truth == window.Label ? 1 : 0);
            Console.WriteLine($"| {name} | {100 * accuracy:0.0}% | {Changes(window => window.Label):N0} for {Changes(window => window.Truth):N0} true ones |");
        }
    }

    private static IEnumerable<RecognizedActivity> Label(Recognizer model, Recording recording, bool live)
    {
        if (!live)
            return model.Predict(recording.AsSource());
        var stream = model.OpenStream(recording.Layout.Sensors);
        return [.. recording.AsSource().ReadBlocks().SelectMany(block => stream.Push(block).ToArray()), .. stream.Flush()];
    }

    private static (string Truth, string Label)[] Score(Recording recording, IEnumerable<RecognizedActivity> windows) =>
    [
        .. from window in windows
           let middle = (window.Start + window.End) / 2
           from span in recording.Annotations
           where span.Start <= middle && middle < span.End
           select (span.Label, window.Label),
    ];
}
