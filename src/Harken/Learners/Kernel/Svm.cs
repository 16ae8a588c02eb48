using Harken.Data;
using Harken.Numerics;
using Harken.Stages;

namespace Harken.Learners;

[Stage("svm", "Support vector machine, one class against another, with a Gaussian or linear kernel and optional class weights.")]
internal sealed record Svm : SupportVectorLearner
{
    public override Classifier Fit(FeatureTable training, FitContext context) => FitMachine(training, context);

    public override Classifier Load(StateReader state, FeatureSchema input, int classCount)
    {
        var vectors = state.Matrix("vectors", StateReader.Any, input.Count);
        LinearMap[] shares = [.. state.Children("classes", classCount).Select(entry => entry.LinearMap("share", StateReader.Any, classCount - 1))];
        StateReader.Require(shares.Sum(share => (long)share.Inputs) == vectors.Rows, "the support vectors and their coefficients differ in number");
        return new SvmClassifier(new RadialKernel((float)state.Double("gamma", 0, float.MaxValue)), vectors, shares);
    }
}

/// <param name="kernel">The kernel.</param>
/// <param name="vectors">The support vectors, class by class.</param>
/// <param name="shares">For each class, the map from its vectors' kernel values to their share of the decision against each other class.</param>
internal sealed class SvmClassifier(RadialKernel kernel, Matrix vectors, LinearMap[] shares) : Classifier(shares.Length)
{
    private readonly PointSet _vectors = new(vectors);

    public Matrix Vectors => _vectors.Points;

    /// <summary>The class of each of the <see cref="Vectors"/>.</summary>
    public int[] VectorLabels() => [.. shares.SelectMany((share, c) => Enumerable.Repeat(c, share.Inputs))];

    /// <summary>Writes the decision of each pair in the order (0, 1), (0, 2) ... (1, 2) ...; positive favours the first.</summary>
    public void Decide(Matrix features, Matrix decisions)
    {
        int others = ClassCount - 1;
        using var kernelScratch = Matrix.Rent(features.Rows, _vectors.Count, out var values);
        using var shareScratch = Matrix.Rent(features.Rows, ClassCount * others, out var parts);
        kernel.Evaluate(features, _vectors, values);
        for (int c = 0, first = 0; c < ClassCount; first += shares[c++].Inputs)
            shares[c].Apply(values.SliceColumns(first, shares[c].Inputs), parts.SliceColumns(c * others, others));
        for (int r = 0; r < features.Rows; r++)
        {
            for (int a = 0, pair = 0; a < ClassCount; a++)
            {
                for (int b = a + 1; b < ClassCount; b++)
                    decisions[r, pair++] = parts[r, (a * others) + b - 1] + parts[r, (b * others) + a];
            }
        }
    }

    /// <summary>
    /// A class scores its worst decision. One that beats all others wins, as it would a count of votes, but the score also tells
    /// a close call from a clear one, and settles a cycle without favouring the first class.
    /// </summary>
    public override void Predict(Matrix features, Matrix probabilities)
    {
        using var scratch = Matrix.Rent(features.Rows, ClassCount * (ClassCount - 1) / 2, out var decisions);
        Decide(features, decisions);
        for (int r = 0; r < features.Rows; r++)
        {
            var scores = probabilities[r];
            scores.Fill(float.MaxValue);
            for (int a = 0, pair = 0; a < ClassCount; a++)
            {
                for (int b = a + 1; b < ClassCount; b++)
                {
                    float decision = 2 * decisions[r, pair++];
                    (scores[a], scores[b]) = (Math.Min(scores[a], decision), Math.Min(scores[b], -decision));
                }
            }

            Statistics.Softmax(scores);
        }
    }

    public override void Save(StateWriter state)
    {
        state.Write("gamma", kernel.Gamma);
        state.Write("vectors", Vectors);
        state.Children("classes", shares, (share, entry) => entry.Write("share", share));
    }
}
