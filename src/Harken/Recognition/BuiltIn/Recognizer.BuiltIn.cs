namespace Harken.Recognition;

public sealed partial class Recognizer
{
    private static readonly Lazy<Recognizer> Embedded = new(() =>
    {
        using var stream = typeof(Recognizer).Assembly.GetManifestResourceStream("built-in.harken")!;
        return Load(stream);
    });

    /// <summary>
    /// A model that needs no training. It reads one accelerometer, at any rate and orientation, in a pocket or on the waist, chest,
    /// arm or leg, and labels five-second windows <c>still</c>, <c>walking</c>, <c>stairs</c>, <c>running</c>, <c>cycling</c> or
    /// <see cref="RecognizedActivity.Unknown"/>.
    /// </summary>
    /// <remarks>
    /// Trained on Daily and Sports Activities (Barshan and Altun; CC BY 4.0) and MotionSense (Malekzadeh et al. 2019; MIT).
    /// Its scores and limits are in docs/built-in-model.md.
    /// </remarks>
    public static Recognizer BuiltIn => Embedded.Value;
}
