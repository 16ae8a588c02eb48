using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Recognition;

/// <summary>What a model remembers of its training people, so that it can be adapted to another without their data.</summary>
/// <param name="Gaussian">Their features at the first learner.</param>
/// <param name="Shares">Each activity's share of their windows.</param>
/// <param name="Gain">Turns differences of squared distance into log-odds of the size that calibrated learners give.</param>
/// <param name="Misfit">0 where one Gaussian per activity describes them well, up to 1 where it does not, as over many placements.</param>
internal sealed record Population(PooledGaussian Gaussian, float[] Shares, float Gain, float Misfit)
{
    private const int Rank = 256;
    private const float UsualLead = 12;

    public int ClassCount => Shares.Length;

    public static Population Fit(FeatureTable table, FitContext context)
    {
        var gaussian = PooledGaussian.Fit(table, Rank, context);
        var classes = Enumerable.Range(0, table.ClassCount);
        float nearest = Statistics.UpperMedian(
            classes.Select(a => classes.Where(b => b != a).Min(b => PooledGaussian.SquaredDistance(gaussian.Means[a], gaussian.Means[b]))));
        int[] rows = context.Random(4).Sample(table.Rows, 1000);
        int[] answers = new PointSet(gaussian.Means).Nearest(gaussian.WhitenAll(table.Values.TakeRows(rows))).Index;
        float right = (float)rows.Where((r, i) => answers[i] == table.Labels[r]).Count() / rows.Length;
        return new Population(
            gaussian,
            [.. table.Targets.ClassCounts.Select(count => (float)count / table.Rows)],
            Math.Min(0.5f, UsualLead / Math.Max(nearest, 1e-9f)),
            Math.Clamp((0.95f - right) / 0.15f, 0, 1));
    }

    public static Population Load(StateReader state, FeatureSchema input, int classCount) =>
        new(PooledGaussian.Load(state, input, classCount), state.Floats("shares", classCount), (float)state.Double("gain", 0, 1), (float)state.Double("misfit", 0, 1));

    public void Save(StateWriter state)
    {
        Gaussian.Save(state);
        state.Write("shares", Shares);
        state.Write("gain", Gain);
        state.Write("misfit", Misfit);
    }
}
