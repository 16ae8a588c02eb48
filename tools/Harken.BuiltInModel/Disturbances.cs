using System.Numerics;
using Harken.Signals;

namespace Harken.BuiltInModel;

/// <summary>
/// Simulates what laboratory recordings lack. Their people keep stiller than anyone does at a desk, and their bicycles stand indoors,
/// so a model that saw only them would take every gesture for cycling.
/// </summary>
internal static class Disturbances
{
    /// <summary>The recordings to train on: some still ones fidget or ride in a vehicle, and some cycling gets a copy on a road.</summary>
    public static IEnumerable<RecordingSource> ForTraining(IEnumerable<Wearing> wearings)
    {
        // In m/s². On an exercise bike the chest and arms often move less than this, and nothing tells them from sitting.
        const double LeastCyclingMotion = 0.5;

        var random = new Random(0);
        foreach (var (placement, source) in wearings)
        {
            double draw = random.NextDouble();
            switch (source.Annotations[0].Label)
            {
                case Wearing.Other:
                    break;
                case "still" when placement != Wearing.Pocket && draw < 0.5:
                    yield return Altered(source, draw < 0.4 ? (samples, seconds) => Fidget(samples, seconds, random) : (samples, _) => Shake(samples, 0.05, 0.3, random));
                    break;
                case "cycling":
                    if (Motion(source) >= LeastCyclingMotion)
                        yield return source;
                    if (draw < 0.5)
                        yield return Altered(source, (samples, _) => Shake(samples, 0.5, 2, random));
                    break;
                default:
                    yield return source;
                    break;
            }
        }
    }

    /// <summary>A few smooth turns of a limb about a joint up to 40 cm away, each with the acceleration that it causes.</summary>
    private static void Fidget(Vector3[] samples, double[] seconds, Random random)
    {
        double reach = LogUniform(0.03, 1.2, random);
        for (int moves = random.Next(1, 9); moves > 0; moves--)
        {
            double angle = reach * random.NextDouble(), duration = LogUniform(0.3, 1.5, random) * (1 + angle), start = ((seconds[^1] + duration) * random.NextDouble()) - duration;
            Vector3 axis = Vector3.Normalize(Gaussian(random)), lever = 0.4f * random.NextSingle() * Vector3.Normalize(Gaussian(random));
            for (int i = 0; i < samples.Length; i++)
            {
                // The path of least jerk, and its second derivative.
                double t = Math.Clamp((seconds[i] - start) / duration, 0, 1);
                double turned = angle * t * t * t * (10 - (15 * t) + (6 * t * t)), push = angle * 60 * t * (1 - t) * (1 - (2 * t)) / (duration * duration);
                samples[i] = Vector3.Transform(samples[i], Quaternion.CreateFromAxisAngle(axis, (float)turned)) + ((float)push * Vector3.Cross(axis, lever));
            }
        }

        Shake(samples, 0.02 * reach, 0.3 * reach, random);
    }

    /// <summary>White noise, with a standard deviation between two limits in m/s², and weaker along some axes than others.</summary>
    private static void Shake(Vector3[] samples, double least, double most, Random random)
    {
        var size = (float)LogUniform(least, most, random) * (Vector3.One - (0.5f * new Vector3(random.NextSingle(), random.NextSingle(), random.NextSingle())));
        foreach (ref var sample in samples.AsSpan())
            sample += size * Gaussian(random);
    }

    private static RecordingSource Altered(RecordingSource source, Action<Vector3[], double[]> alter)
    {
        var (times, samples) = Read(source);
        alter(samples, [.. times.Select(time => (time - times[0]) / 1e9)]);
        var block = new SampleBlock(source.Tracks[0].Sensor, times, samples.SelectMany(sample => new[] { sample.X, sample.Y, sample.Z }).ToArray());
        return source with { ReadBlocks = () => [block] };
    }

    /// <summary>The root mean square distance of the acceleration from its mean.</summary>
    private static double Motion(RecordingSource source)
    {
        var samples = Read(source).Samples;
        var mean = samples.Aggregate(Vector3.Add) / samples.Length;
        return Math.Sqrt(samples.Average(sample => Vector3.DistanceSquared(sample, mean)));
    }

    private static (long[] Times, Vector3[] Samples) Read(RecordingSource source) => (
        [.. source.ReadBlocks().SelectMany(block => block.Times.ToArray())],
        [.. source.ReadBlocks().SelectMany(block => block.Values.ToArray()).Chunk(3).Select(axes => new Vector3(axes))]);

    private static double LogUniform(double low, double high, Random random) => low * Math.Pow(high / low, random.NextDouble());

    private static Vector3 Gaussian(Random random)
    {
        float Draw() => MathF.Sqrt(-2 * MathF.Log(1 - random.NextSingle())) * MathF.Cos(MathF.Tau * random.NextSingle());
        return new Vector3(Draw(), Draw(), Draw());
    }
}
