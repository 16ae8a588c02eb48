namespace Harken.Stages;

/// <summary>A learner of your own. Harken validates, tunes, calibrates, blends and adapts it as it does any other.</summary>
public abstract record CustomLearner : CustomStage
{
    /// <summary>Names the learner.</summary>
    /// <param name="name">Words joined by dots, such as <c>my.nearest-mean</c>.</param>
    protected CustomLearner(string name)
        : base(name)
    {
    }

    /// <summary>Learns from the training rows. It is called again for each fold, inner ones included.</summary>
    public abstract ICustomClassifier Fit(TrainingRows training);

    /// <summary>Reads all that <see cref="ICustomClassifier.Save"/> wrote.</summary>
    /// <param name="state">From a file that may not be trusted: check a size before allocating, and throw an <see cref="InvalidDataException"/> to refuse it.</param>
    /// <param name="featureCount">The features in a row.</param>
    /// <param name="labelCount">The activities.</param>
    public abstract ICustomClassifier Load(BinaryReader state, int featureCount, int labelCount);
}

/// <summary>What a <see cref="CustomLearner"/> learnt. It must be immutable, for it is used on several threads at once.</summary>
public interface ICustomClassifier
{
    /// <summary>Scores one window.</summary>
    /// <param name="features">Its row of features.</param>
    /// <param name="scores">
    /// Takes a finite score of 0 or more for each label, in proportion to its probability. It starts as zeros. Graded scores
    /// calibrate and blend better than a single 1.
    /// </param>
    void Predict(ReadOnlySpan<float> features, Span<float> scores);

    /// <summary>Writes what was learnt. The learner's options are saved for it.</summary>
    void Save(BinaryWriter state);
}
