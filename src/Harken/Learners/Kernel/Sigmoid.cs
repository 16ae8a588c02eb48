using Harken.Numerics;

namespace Harken.Learners;

/// <summary>
/// Platt's (1999) score 1 / (1 + exp(-slope × decision - offset)). One sigmoid serves all the one-against-all machines: their margins
/// share a scale, a class may have too few rows to fit its own, and the class with the largest decision stays the answer.
/// </summary>
internal readonly record struct Sigmoid(float Slope, float Offset)
{
    private const double LeastSlope = 0.1;

    /// <summary>Maximum likelihood against Platt's softened targets, by Newton's method with step halving.</summary>
    /// <param name="decisions">A row per example and a column per class, from machines that did not train on the example.</param>
    /// <param name="labels">The class of each row.</param>
    public static Sigmoid Fit(Matrix decisions, int[] labels)
    {
        if (labels.Length == 0)
            return new Sigmoid(2, 0);
        var current = new Sigmoid(1, 0);
        var here = current.Measure(decisions, labels);
        for (int iteration = 0; iteration < 50; iteration++)
        {
            var (next, there) = (current, here);
            for (double length = 1; length > 1e-6 && !(there.Loss < here.Loss); length /= 2)
            {
                next = new Sigmoid((float)(current.Slope - (length * here.SlopeStep)), (float)(current.Offset - (length * here.OffsetStep)));
                there = next.Measure(decisions, labels);
            }

            if (!(there.Loss < here.Loss * (1 - 1e-6)))
                break;
            (current, here) = (next, there);
        }

        return new Sigmoid((float)Math.Clamp(current.Slope, LeastSlope, 1e6), Math.Clamp(current.Offset, -1e6f, 1e6f));
    }

    public double LogScore(float decision)
    {
        double z = ((double)Slope * decision) + Offset;
        return Math.Min(z, 0) - Math.Log(1 + Math.Exp(-Math.Abs(z)));
    }

    private (double Loss, double SlopeStep, double OffsetStep) Measure(Matrix decisions, int[] labels)
    {
        double high = (labels.Length + 1.0) / (labels.Length + 2), low = 1 / ((labels.Length * (decisions.Columns - 1.0)) + 2);
        double loss = 0, bySlope = 0, byOffset = 0, slopeSlope = 1e-9, slopeOffset = 0, offsetOffset = 1e-9;
        for (int r = 0; r < labels.Length; r++)
        {
            for (int c = 0; c < decisions.Columns; c++)
            {
                double d = decisions[r, c], target = c == labels[r] ? high : low, log = LogScore(decisions[r, c]), p = Math.Exp(log), weight = p * (1 - p);
                loss += ((1 - target) * ((Slope * d) + Offset)) - log;
                (bySlope, byOffset) = (bySlope + ((p - target) * d), byOffset + p - target);
                (slopeSlope, slopeOffset, offsetOffset) = (slopeSlope + (weight * d * d), slopeOffset + (weight * d), offsetOffset + weight);
            }
        }

        double determinant = (slopeSlope * offsetOffset) - (slopeOffset * slopeOffset);
        return (loss, ((offsetOffset * bySlope) - (slopeOffset * byOffset)) / determinant, ((slopeSlope * byOffset) - (slopeOffset * bySlope)) / determinant);
    }
}
