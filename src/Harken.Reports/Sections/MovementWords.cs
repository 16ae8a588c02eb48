using Harken.Features;
using Harken.Kinematics;
using Harken.Numerics;
using Harken.Signals;

namespace Harken.Reports.Sections;

/// <summary>Says in anatomical terms what the joints of a layout did.</summary>
internal sealed class MovementWords(SignalLayout layout)
{
    private const int MostAngles = 3, MostStrokes = 6;

    /// <summary>A joint this far from the neutral pose is worth a mention even if it does not move.</summary>
    private const float NotableDegrees = 30;

    private readonly (string Rise, string Fall, string Hold)[] _terms =
        [.. layout.Sensors.SelectMany(sensor => sensor.Axes.Select((_, axis) => Anatomy.Movements(sensor, axis)))];

    public static Cell Degrees(double value) => Cell.Number(value, 0, "°");

    /// <summary>A channel's or movement's name without its punctuation.</summary>
    public static string Plain(string name) => name.Replace('_', ' ').Replace('.', ' ');

    /// <summary>The largest strokes in order where they are few, and otherwise as <see cref="Usual"/>.</summary>
    public string Describe(MovementSummary segment)
    {
        var largest = segment.Angles.Where(angle => angle.First.Count > 0).OrderByDescending(angle => angle.Range).Take(MostAngles).ToArray();
        if (largest.Length == 0 || largest.Any(angle => angle.Rises.Count + angle.Falls.Count > angle.First.Count))
            return Usual([segment]);
        var strokes = largest.SelectMany(angle => angle.First).OrderByDescending(stroke => Math.Abs(stroke.Degrees))
            .Take(MostStrokes).OrderBy(stroke => stroke.Start).ToArray();
        return Sentence(string.Concat(strokes.Select((stroke, i) =>
            (i == 0 ? "" : stroke.Start < strokes[i - 1].Start + (strokes[i - 1].Seconds / 2) ? " with " : ", then ")
            + $"{Plain(stroke.Degrees > 0 ? _terms[stroke.Channel].Rise : _terms[stroke.Channel].Fall)} {Degrees(Math.Abs(stroke.Degrees))} in {Time(stroke.Seconds)}")));
    }

    /// <summary>The angles that move most in the median segment, or that are held furthest from neutral if none moves.</summary>
    public string Usual(IReadOnlyList<MovementSummary> segments)
    {
        float Median(int channel, Func<MovementSummary.Angle, float> value) => Statistics.UpperMedian(segments.Select(segment => value(segment.Angles[channel])));
        var channels = Enumerable.Range(0, _terms.Length);
        var moving = channels.Where(c => Median(c, angle => angle.First.Count) > 0).OrderByDescending(c => Median(c, angle => angle.Range)).Take(MostAngles).ToArray();
        var held = channels.Where(c => Median(c, angle => angle.First.Count) == 0).Select(c => (Channel: c, Degrees: Median(c, angle => (angle.Low + angle.High) / 2)))
            .Where(angle => Math.Abs(angle.Degrees) >= NotableDegrees).OrderByDescending(angle => Math.Abs(angle.Degrees)).Take(MostAngles - moving.Length);

        string Moving(int c)
        {
            var angles = segments.Select(segment => segment.Angles[c]).ToArray();
            int rises = angles.Sum(angle => angle.Rises.Count), falls = angles.Sum(angle => angle.Falls.Count);
            double seconds = angles.Sum(angle => angle.Rises.Seconds + angle.Falls.Seconds) / (rises + falls), minutes = segments.Sum(segment => segment.Seconds) / 60;
            bool risesFirst = 2 * angles.Count(angle => angle.First is [{ Degrees: > 0 }, ..]) >= angles.Count(angle => angle.First.Count > 0);
            var (first, second) = risesFirst ? (_terms[c].Rise, _terms[c].Fall) : (_terms[c].Fall, _terms[c].Rise);
            bool repeats = Median(c, angle => Math.Min(angle.Rises.Count, angle.Falls.Count)) >= 2;
            string what = rises == 0 || falls == 0 ? Plain(first) : $"{Plain(first)} {(repeats ? "and" : "then")} {Plain(second.Split('.')[^1])}";
            return $"{what}, {Degrees(Median(c, angle => angle.Low))} to {Degrees(Median(c, angle => angle.High))}, {Time(seconds)} a stroke"
                + (repeats ? $", {Cell.Number((rises + falls) / (2 * minutes), 0)} times a minute" : "");
        }

        string[] parts = [.. moving.Select(Moving), .. held.Select(angle => $"{Plain(layout.Channels[angle.Channel])} held near {Degrees(angle.Degrees)}")];
        return parts.Length == 0 ? "Still, near the neutral pose." : Sentence(string.Join("; ", parts));
    }

    private static Cell Time(double seconds) => Cell.Number(seconds, 1, " s");

    private static string Sentence(string text) => char.ToUpperInvariant(text[0]) + text[1..] + ".";
}
