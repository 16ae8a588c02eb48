using System.Runtime.Intrinsics;
using Harken.Numerics;
using Harken.Signals;
using Harken.Stages;

namespace Harken.Features;

/// <summary>The frequency-domain set with which López-Nava and Muñoz-Meléndez (2018) compare their features.</summary>
/// <remarks>
/// Welch's estimate over centred, Hann-tapered blocks of up to four seconds, integrated at the midpoints of steps of 0.25 Hz.
/// The bands are thus the same for segments of any length, and 24 frequencies cost less taken directly than by a transform.
/// </remarks>
[Stage("band-power", "Spectral power of each channel in 0-2, 2-4 and 4-6 Hz, in its unit squared (López-Nava 2018).")]
internal sealed record BandPowerFeatures : StatelessFeatureSet
{
    private const int Bands = 3, PerBand = 8;
    private const double StepHz = 0.25;

    public override FeatureExtractor Create(SignalLayout layout) => new Extractor(layout);

    private sealed class Extractor : ChannelwiseExtractor
    {
        private readonly (Vector256<float> Cos, Vector256<float> Sin)[][] _waves;
        private readonly float _scale;

        public Extractor(SignalLayout layout)
            : base(layout, ["power_0_2hz", "power_2_4hz", "power_4_6hz"])
        {
            // Frequencies past half the rate would only repeat lower ones.
            Vector256<float> Wave(int band, int sample, Func<double, double> function) => Vector256.Create<float>(
            [
                .. Enumerable.Range(band * PerBand, PerBand).Select(k => (k + 0.5) * StepHz / layout.RateHz)
                    .Select(cycles => cycles < 0.5 ? (float)function(2 * cycles * sample) : 0),
            ]);
            var samples = Enumerable.Range(0, Math.Max(1, layout.Samples(1 / StepHz)));
            _waves = [.. Enumerable.Range(0, Bands).Select(band => samples.Select(i => (Wave(band, i, double.CosPi), Wave(band, i, double.SinPi))).ToArray())];
            _scale = (float)(2 * StepHz / layout.RateHz);
        }

        protected override void Describe(Window window, Span<float> row)
        {
            int length = Math.Min(window.Length, _waves[0].Length), spare = window.Length - length, blocks = 1 + (((2 * spare) + length - 1) / length);
            using var scratch = new Scratch<float>(2 * length);
            Span<float> taper = scratch.Span[..length], tapered = scratch.Span[length..];
            float energy = 0;
            for (int i = 0; i < length; i++)
            {
                taper[i] = 0.5f - (0.5f * float.CosPi(((2f * i) + 1) / length));
                energy += taper[i] * taper[i];
            }

            row.Clear();
            for (int c = 0; c < window.Samples.Rows; c++)
            {
                for (int block = 0; block < blocks; block++)
                {
                    var samples = window[c].Slice((int)((long)spare * block / Math.Max(1, blocks - 1)), length);
                    float mean = Tendencies.Mean(samples);
                    for (int i = 0; i < length; i++)
                        tapered[i] = taper[i] * (samples[i] - mean);
                    for (int band = 0; band < Bands; band++)
                        row[(c * Bands) + band] += Power(tapered, _waves[band]) * (_scale / (energy * blocks));
                }
            }
        }

        private static float Power(ReadOnlySpan<float> signal, (Vector256<float> Cos, Vector256<float> Sin)[] waves)
        {
            Vector256<float> real = default, imaginary = default;
            for (int i = 0; i < signal.Length; i++)
                (real, imaginary) = (real + (signal[i] * waves[i].Cos), imaginary + (signal[i] * waves[i].Sin));
            return Vector256.Sum((real * real) + (imaginary * imaginary));
        }
    }
}
