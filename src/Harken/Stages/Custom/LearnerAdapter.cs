using Harken.Data;
using Harken.Numerics;

namespace Harken.Stages;

/// <summary>Lets a <see cref="CustomLearner"/> stand in a recipe, and holds it to the contract of a learner.</summary>
internal sealed record LearnerAdapter(CustomLearner Learner) : Learner
{
    public override CustomStage Custom => Learner;

    public override Classifier Fit(FeatureTable training, FitContext context)
    {
        Workers.ThrowIfCancelled();
        return new Fitted(Learner.Name, Learner.Fit(new TrainingRows(training, context.Seed)), training.ClassCount);
    }

    public override Classifier Load(StateReader state, FeatureSchema input, int classCount)
    {
        var bytes = new MemoryStream(state.Bytes("bytes", StateReader.Any), writable: false);
        using var reader = new BinaryReader(bytes, System.Text.Encoding.UTF8, leaveOpen: true);
        HarkenException Refused(string why, Exception? cause = null) =>
            new($"'{Learner.Name}' cannot read what was saved ({why}). Supply the version that saved it, or train it again.", cause);
        try
        {
            var classifier = Learner.Load(reader, input.Count, classCount);
            return bytes.Position == bytes.Length ? new Fitted(Learner.Name, classifier, classCount) : throw Refused("some of it is left over");
        }
        catch (Exception error) when (error is IOException or InvalidDataException or FormatException)
        {
            throw Refused(error is EndOfStreamException ? "it ends too soon" : error.Message.TrimEnd('.'), error);
        }
    }

    private sealed class Fitted(string name, ICustomClassifier classifier, int classCount) : Classifier(classCount)
    {
        public override void Predict(Matrix features, Matrix probabilities)
        {
            for (int r = 0; r < features.Rows; r++)
            {
                var scores = probabilities[r];
                scores.Clear();
                classifier.Predict(features[r], scores);
                double sum = 0;
                foreach (float score in scores)
                    sum += score is >= 0 and <= float.MaxValue
                        ? score
                        : throw new HarkenException($"'{name}' gave a score that is negative or not finite. Turn distances or log-odds into scores with Math.Exp.");
                foreach (ref float score in scores)
                    score = (float)(sum > 0 ? score / sum : 1.0 / scores.Length);
            }
        }

        public override void Save(StateWriter state)
        {
            var bytes = new MemoryStream();
            using (var writer = new BinaryWriter(bytes))
                classifier.Save(writer);
            state.Write("bytes", bytes.ToArray());
        }
    }
}
