using System.Numerics.Tensors;
using Harken.Numerics;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Features;

/// <summary>The time-domain set with which López-Nava and Muñoz-Meléndez (2018) compare their features.</summary>
/// <remarks>Crossings are of the window's mean, per second: a knee's angle never crosses zero, however it swings.</remarks>
[Stage("time-domain", "Mean, deviation, range of motion, crossing rate and root mean square of each channel (López-Nava 2018).")]
internal sealed record TimeDomainFeatures : StatelessFeatureSet
{
    public override FeatureExtractor Create(SignalLayout layout) => new Extractor(layout);

    private sealed class Extractor(SignalLayout layout) : ChannelwiseExtractor(layout, ["mean", "deviation", "range", "crossing_rate", "rms"])
    {
        private readonly float _rateHz = (float)layout.RateHz;

        protected override void Describe(Window window, Span<float> row)
        {
            using var scratch = new Scratch<float>(window.Length);
            var centred = scratch.Span;
            for (int c = 0; c < window.Samples.Rows; c++, row = row[Width..])
            {
                float mean = Tendencies.Mean(window[c]);
                TensorPrimitives.Subtract(window[c], mean, centred);
                float variance = TensorPrimitives.SumOfSquares(centred) / centred.Length;
                int crossings = 0;
                for (int i = 1; i < centred.Length; i++)
                    crossings += centred[i] < 0 != centred[i - 1] < 0 ? 1 : 0;
                (row[0], row[1], row[2]) = (mean, MathF.Sqrt(variance), Tendencies.Range(window[c]));
                (row[3], row[4]) = (crossings * _rateHz / centred.Length, MathF.Sqrt(variance + (mean * mean)));
            }
        }
    }
}
