using System.Diagnostics;
using Harken.Data;
using Harken.Recognition;
using Harken.Signals;
using Harken.Simulation;

namespace Harken.Benchmarks;

/// <summary>How the time and memory of <c>auto</c> grow with its input, on simulated people. Each case has a process of its own.</summary>
internal static class Growth
{
    private static readonly string[] Everywhere =
        ["pocket", "chest", "left_upper_arm", "right_upper_arm", "left_wrist", "right_wrist", "left_thigh", "right_thigh", "left_ankle", "right_ankle"];

    private static readonly (string Name, Func<(string Size, Action Work)> Prepare)[] Cases =
    [
        ("Train", () => Train(people: 10, seconds: 502)),
        ("ten times the windows of each person", () => Train(people: 10, seconds: 5003)),
        ("ten times the people", () => Train(people: 100, seconds: 502)),
        ("ten times the channels", () => Train(people: 10, seconds: 502, placements: 10)),
        ("Label a recording", () => Label(minutes: 300)),
        ("ten times as long", () => Label(minutes: 3000)),
    ];

    public static void Print()
    {
        Console.WriteLine("| Case | Size | Seconds | Peak memory, MB |\n|---|---|--:|--:|");
        foreach (var (name, _) in Cases)
        {
            using var child = Process.Start(Environment.ProcessPath!, ["growth", name]);
            child.WaitForExit();
        }
    }

    public static void RunOne(string name)
    {
        var (size, work) = Cases.Single(each => each.Name == name).Prepare();
        var watch = Stopwatch.StartNew();
        work();
        using var self = Process.GetCurrentProcess();
        Console.WriteLine($"| {name} | {size} | {watch.Elapsed.TotalSeconds:0.0} | {self.PeakWorkingSet64 / 1e6:N0} |");
    }

    private static (string, Action) Train(int people, double seconds, int placements = 1)
    {
        var data = new Simulator { Placements = Everywhere[..placements] }.Dataset(people, seconds: seconds);
        return ($"{WindowCutter.Cut(data, Windowing.Sliding(3)).Count:N0} windows, {people} people, {6 * placements} channels", () => Recipe.Auto.Fit(data));
    }

    /// <summary>The time includes simulating the samples, which are made as they are read.</summary>
    private static (string, Action) Label(double minutes)
    {
        var model = Recipe.Auto.Fit(new Simulator().Dataset());
        return ($"{minutes / 60:0} hours", () => _ = model.Predict(new Simulator().Day(minutes: minutes)).Count());
    }
}
