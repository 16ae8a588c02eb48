namespace Harken.Signals;

/// <summary>Measures the rate at which a sensor really sampled.</summary>
internal static class SampleRate
{
    /// <summary>
    /// The mean rate of ascending times, leaving out pauses and lost samples. A mean, unlike a median step, is not misled
    /// by times rounded to milliseconds. Gives 0 where there are not two distinct times.
    /// </summary>
    public static double Estimate(ReadOnlySpan<long> times)
    {
        const int Probes = 4096;
        List<long> steps = [];
        for (int i = 1; i < times.Length && steps.Count < Probes; i++)
        {
            if (times[i] > times[i - 1])
                steps.Add(times[i] - times[i - 1]);
        }

        if (steps.Count == 0)
            return 0;
        steps.Sort();
        double longest = 1.75 * steps[(steps.Count - 1) * 19 / 20], total = 0;
        int count = 0;
        for (int i = 1; i < times.Length; i++)
        {
            long step = times[i] - times[i - 1];
            if (step >= 0 && step <= longest)
                (total, count) = (total + step, count + 1);
        }

        return Tidy(count * (double)Clock.Second / total);
    }

    /// <summary>Rounds to six digits, or to a whole number within 0.02%, which is finer than a device's crystal is steady.</summary>
    public static double Tidy(double rateHz)
    {
        if (Math.Abs(rateHz - Math.Round(rateHz)) <= 2e-4 * rateHz)
            return Math.Round(rateHz);
        double scale = Math.Pow(10, 5 - Math.Floor(Math.Log10(rateHz)));
        return Math.Round(rateHz * scale) / scale;
    }
}
