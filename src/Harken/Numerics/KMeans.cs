using System.Numerics.Tensors;

namespace Harken.Numerics;

/// <summary>Lloyd's algorithm from a k-means++ start (Arthur and Vassilvitskii 2007).</summary>
/// <param name="Centres">One per row; fewer than were asked for if there are not that many distinct points.</param>
/// <param name="Assignment">The nearest centre of each point.</param>
internal sealed record KMeans(Matrix Centres, int[] Assignment)
{
    public static KMeans Fit(Matrix points, int clusters, Rng random, int iterations = 25)
    {
        var centres = Seed(points, clusters, random);
        int[] assignment = new PointSet(centres).Nearest(points).Index;
        for (int i = 0; i < iterations; i++)
        {
            var means = Statistics.GroupMeans(points, assignment, centres.Rows, out int[] counts);
            for (int c = 0; c < centres.Rows; c++)
            {
                if (counts[c] > 0)
                    means[c].CopyTo(centres[c]);
            }

            int[] previous = assignment;
            assignment = new PointSet(centres).Nearest(points).Index;
            if (assignment.AsSpan().SequenceEqual(previous))
                break;
        }

        return new KMeans(centres, assignment);
    }

    private static Matrix Seed(Matrix points, int clusters, Rng random)
    {
        List<int> chosen = [random.Next(points.Rows)];
        double[] nearest = new double[points.Rows];
        Array.Fill(nearest, double.MaxValue);
        while (chosen.Count < clusters)
        {
            Workers.ForChunks(points.Rows, 4096, (first, count) =>
            {
                for (int r = first; r < first + count; r++)
                    nearest[r] = Math.Min(nearest[r], Math.Pow(TensorPrimitives.Distance(points[r], points[chosen[^1]]), 2));
            });
            double total = TensorPrimitives.Sum<double>(nearest), left = random.NextDouble() * total;
            if (!(total > 0))
                break;
            int next = 0;
            while (next < points.Rows - 1 && (left -= nearest[next]) >= 0)
                next++;
            chosen.Add(next);
        }

        return points.TakeRows([.. chosen]);
    }
}
