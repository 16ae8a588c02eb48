using Harken.Recognition;

namespace Harken.BuiltInModel;

/// <summary>Counts a model's answers on the windows that lie wholly inside a labelled span. Unknown counts as wrong.</summary>
internal sealed class Scores
{
    private static readonly string[] Labels = ["still", "walking", "stairs", "running", "cycling"];

    private readonly List<(string Test, string Truth, string Answer)> _windows = [];

    public void Add(Recognizer model, IEnumerable<Wearing> wearings, Func<Wearing, string> test) => _windows.AddRange(
        from wearing in wearings.AsParallel().AsOrdered()
        from window in model.Predict(wearing.Source)
        from span in wearing.Source.Annotations
        where span.Start <= window.Start && window.End <= span.End && (span.Label == Wearing.Other || model.Labels.Contains(span.Label))
        select (test(wearing), span.Label, window.Label));

    /// <summary>Writes a Markdown table of percentages.</summary>
    public void Print()
    {
        static string Share(IEnumerable<bool> hits) => hits.Any() ? $"{hits.Average(hit => hit ? 100.0 : 0):F1}" : "–";
        static void Row(params IEnumerable<string> cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

        string[] header = ["Test", "Windows", "Accuracy", .. Labels, "Called unknown", "Other sports called unknown"];
        Row(header);
        Row(header.Select(_ => "---"));
        foreach (var test in _windows.GroupBy(window => window.Test))
        {
            var known = test.Where(window => window.Truth != Wearing.Other).ToArray();
            Row([
                test.Key,
                $"{known.Length:N0}",
                Share(known.Select(window => window.Answer == window.Truth)),
                .. Labels.Select(label => Share(known.Where(window => window.Truth == label).Select(window => window.Answer == label))),
                Share(known.Select(window => window.Answer == RecognizedActivity.Unknown)),
                Share(test.Where(window => window.Truth == Wearing.Other).Select(window => window.Answer == RecognizedActivity.Unknown)),
            ]);
        }
    }
}
