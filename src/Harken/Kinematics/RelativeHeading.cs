using System.Numerics;

namespace Harken.Kinematics;

/// <summary>
/// Finds how far the child device's north is turned from the parent's, where no magnetometer gives them a common one.
/// The centre of the joint belongs to both segments, so both must find the same acceleration there.
/// </summary>
/// <remarks>
/// With weights w = (1, parent's lever, 1, child's lever) on the two <see cref="SegmentMotion.Terms"/>, the squared
/// disagreement over recent movement is w'Gw - 2 Re(exp(-i angle) u'Hv), where u and v are the halves of w. G and H do not
/// depend on the unknowns, so a poor start leaves no trace. Each sample takes one sweep of coordinate descent.
/// </remarks>
internal sealed class RelativeHeading(SegmentMotion parent, SegmentMotion child, double rateHz)
{
    private const int Half = 4, Size = 2 * Half;

    /// <summary>Seconds of movement that are remembered, and after which the angle at the calibration pose is fixed.</summary>
    private const double MemorySeconds = 8;

    /// <summary>The squared horizontal acceleration, in m²/s⁴, at which a sample counts as half movement.</summary>
    private const double Stirring = 0.01;

    /// <summary>Soft tissue shakes in proportion to the movement, so samples are weighed against their energy, plus this much.</summary>
    private const double Gentle = 0.1;

    /// <summary>How strongly the levers are drawn to their anatomical guesses; well below what a second of walking tells.</summary>
    private const double GuessWeight = 5;

    /// <summary>The weight of the expected angle, about that of a second of gentle movement.</summary>
    private const double ExpectedWeight = 0.3;

    private readonly double[] _g = new double[Size * Size];
    private readonly Complex[] _h = new Complex[Half * Half];
    private double[] _weights = [1, 0, 0, 0, 1, 0, 0, 0], _rival = [1, 0, 0, 0, 1, 0, 0, 0];
    private double _movedSeconds, _movedInRun;

    /// <summary>The turn about the vertical, in radians, that takes the child's earth frame to the parent's.</summary>
    public double Angle { get; private set; }

    /// <summary>The same at the calibration pose, taken from the first movement after it.</summary>
    public double AngleAtPose { get; private set; }

    /// <summary>From 0, before any movement, to 1.</summary>
    public double Confidence => Math.Min(1, _movedInRun * _movedInRun / 4);

    /// <summary>After a gap each device has a new north.</summary>
    public void Restart()
    {
        Array.Clear(_g);
        Array.Clear(_h);
        (_movedSeconds, _movedInRun) = (_movedSeconds > 1 ? MemorySeconds : 0, 0);
    }

    /// <summary>Takes a sample.</summary>
    /// <param name="parentLever">A guess at where the joint lies from the parent's device, in metres in that device's frame.</param>
    /// <param name="childLever">The same for the child's.</param>
    /// <param name="expected">A guess at the angle at the pose, as a direction of length up to 1, for while the joint has hardly moved.</param>
    public void Update(Vector3 parentLever, Vector3 childLever, Complex expected)
    {
        double energy = Math.Min(HorizontalEnergy(parent, 0), HorizontalEnergy(child, Half));
        double seconds = energy * energy / ((energy * energy) + (Stirring * Stirring)) / rateHz;
        Accumulate(seconds, seconds / (energy + Gentle));
        ReadOnlySpan<float> guess = [1, parentLever.X, parentLever.Y, parentLever.Z, 1, childLever.X, childLever.Y, childLever.Z];
        var prior = ExpectedWeight * Math.Max(0, 1 - (_movedSeconds / MemorySeconds)) * expected;

        // Movement in one plane is explained nearly as well by the opposite heading with other levers, so both are followed.
        // Once the heading is settled it can only drift, and the rival must be far better to take over.
        var turn = Complex.FromPolarCoordinates(1, -Angle);
        if (Descend(_rival, guess, -turn, prior) < (_movedSeconds < MemorySeconds ? 1 : 0.1) * Descend(_weights, guess, turn, prior))
            (_weights, _rival) = (_rival, _weights);
        Angle = (Agreement(_weights) + prior) is var agreement && agreement != 0 ? agreement.Phase : Angle;
        (_movedSeconds, _movedInRun) = (_movedSeconds + seconds, _movedInRun + seconds);
        if (_movedSeconds < MemorySeconds)
            AngleAtPose = Angle;
    }

    private double HorizontalEnergy(SegmentMotion motion, int first)
    {
        var sum = Vector3.Zero;
        for (int i = 0; i < Half; i++)
            sum += (float)_weights[first + i] * motion.Terms[i];
        return sum.AsVector4().AsVector2().LengthSquared();
    }

    private void Accumulate(double seconds, double weight)
    {
        double kept = Math.Exp(-seconds / MemorySeconds);
        for (int i = 0; i < Half; i++)
        {
            for (int j = 0; j < Half; j++)
            {
                Vector3 p = parent.Terms[i], c = child.Terms[j];
                Add((i * Size) + j, Vector3.Dot(p, parent.Terms[j]));
                Add(((Half + i) * Size) + Half + j, Vector3.Dot(child.Terms[i], c));
                Add((i * Size) + Half + j, -p.Z * c.Z);
                Add(((Half + j) * Size) + i, -p.Z * c.Z);
                _h[(i * Half) + j] = (kept * _h[(i * Half) + j]) + (weight * Rotations.Horizontal(p) * Complex.Conjugate(Rotations.Horizontal(c)));
            }
        }

        void Add(int at, float product) => _g[at] = (kept * _g[at]) + (weight * product);
    }

    private Complex Agreement(double[] weights)
    {
        Complex sum = 0;
        for (int i = 0; i < _h.Length; i++)
            sum += weights[i / Half] * weights[Half + (i % Half)] * _h[i];
        return sum;
    }

    /// <summary>Sets each part of the levers in turn to its best value given the rest, and returns the disagreement that is left.</summary>
    private double Descend(double[] weights, ReadOnlySpan<float> guess, Complex turn, Complex prior)
    {
        double Row(int i)
        {
            double sum = 0;
            for (int j = 0; j < Size; j++)
                sum += _g[(i * Size) + j] * weights[j];
            for (int j = 0; j < Half; j++)
                sum -= i < Half ? (turn * _h[(i * Half) + j]).Real * weights[Half + j] : (turn * _h[(j * Half) + i - Half]).Real * weights[j];
            return sum;
        }

        for (int i = 0; i < Size; i++)
        {
            if (i % Half != 0)
                weights[i] -= (Row(i) + (GuessWeight * (weights[i] - guess[i]))) / (_g[(i * Size) + i] + GuessWeight);
        }

        double cost = -2 * (turn * prior).Real;
        for (int i = 0; i < Size; i++)
            cost += (weights[i] * Row(i)) + (GuessWeight * (weights[i] - guess[i]) * (weights[i] - guess[i]));
        return cost;
    }
}
