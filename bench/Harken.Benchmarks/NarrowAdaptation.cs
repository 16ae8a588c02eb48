using Harken.Data;
using Harken.IO;
using Harken.Recognition;
using Harken.Signals;

namespace Harken.Benchmarks;

/// <summary>Adapts without labels to an unseen person who does just two activities, neighbours in the data set's order.</summary>
internal static class NarrowAdaptation
{
    public static void Print(string path)
    {
        var data = Dataset.Open(path);
        List<(double Before, double After)> done = [], others = [];
        foreach (var person in data.Recordings.GroupBy(recording => recording.Subject))
        {
            var model = Recipe.Fast.Fit(Dataset.FromRecordings(data.Name, [.. data.Recordings.Except(person)]) with { Windowing = Windowing.Sliding(5, 0) });
            Recording[][] activities = [.. person.GroupBy(recording => recording.Annotations[0].Label, (_, recordings) => recordings.ToArray())];
            double[] before = [.. activities.Select(recordings => Accuracy(model, recordings))];
            for (int first = 0; first + 1 < activities.Length; first += 2)
            {
                var adapted = model.Adapt(
                    Dataset.FromRecordings(person.Key, [.. activities[first].Concat(activities[first + 1]).Select(r => r with { Annotations = [] })]));
                foreach (var (a, recordings) in activities.Index())
                    (a == first || a == first + 1 ? done : others).Add((before[a], Accuracy(adapted, recordings)));
            }
        }

        foreach (var (name, scores) in new[] { ("the two activities", done), ("all the others", others) })
            Console.WriteLine($"{name}: {100 * scores.Average(score => score.Before):0.0}% before, {100 * scores.Average(score => score.After):0.0}% after");
    }

    private static double Accuracy(Recognizer model, Recording[] recordings) =>
        recordings.AsParallel().SelectMany(r => model.Predict(r.AsSource()).Select(window => window.Label == r.Annotations[0].Label ? 1 : 0)).Average();
}
