using System.Numerics.Tensors;
using Harken.Data;
using Harken.Numerics;

namespace Harken.Learners;

/// <summary>
/// The forward pass of MARS: each step adds the mirrored pair of hinges, times an earlier term, that lowers the residual most.
/// Every candidate keeps its dot products with the residual up to date, so a step is one pass over the table per parent term.
/// </summary>
internal sealed class SplineSearch
{
    private readonly FeatureTable _table;
    private readonly Mars _options;
    private readonly Knotted[] _features;
    private readonly List<Candidates> _candidates = [];

    public SplineSearch(FeatureTable table, Mars options)
    {
        (_table, _options, Regression) = (table, options, new GrowingRegression(table.Targets));
        var columns = table.Values.Transposed();
        _features = [.. Workers.Map(table.Columns, column => new Knotted(column, columns.SliceRows(column, 1), options.Knots)).Where(f => f.Knots.Length > 0)];
    }

    /// <summary>The terms so far; the first is the constant.</summary>
    public List<Hinge[]> Terms { get; } = [];

    public GrowingRegression Regression { get; }

    public void Run(int mostTerms)
    {
        TryAdd([]);
        double least = Math.Max(_options.Threshold, 1e-12) * Regression.Residual;
        while (Terms.Count <= mostTerms && _candidates.Count > 0)
        {
            var offers = Workers.Map(_candidates.Count, i => _candidates[i].Best(Regression));
            int best = Enumerable.Range(0, offers.Length).MaxBy(i => offers[i].Gain), before = Terms.Count;
            if (offers[best].Gain < least)
                break;
            Hinge[] parent = _candidates[best].Parent;
            TryAdd([.. parent, offers[best].Hinge]);
            if (Terms.Count <= mostTerms)
                TryAdd([.. parent, offers[best].Hinge with { Sign = -1 }]);
            if (Terms.Count == before)
                _candidates.RemoveAt(best);
        }
    }

    private void TryAdd(Hinge[] term)
    {
        double[] values = [.. Enumerable.Range(0, _table.Rows).Select(r => (double)SplineBasis.Evaluate(term, _table.Values[r]))];
        if (!Regression.TryAdd([.. values]))
            return;
        Terms.Add(term);
        if (term.Length >= _options.Degree)
            return;
        int[] support = _table.Targets.RowsWhere(r => values[r] > 0);
        Knotted[] unused = [.. _features.Where(feature => term.All(hinge => hinge.Column != feature.Column))];
        _candidates.AddRange(Workers.Map(unused.Length, f => new Candidates(term, values, support, unused[f], _table.Targets)));
    }

    /// <summary>A feature's candidate knots, the first being its minimum, and where each row falls among them.</summary>
    private sealed class Knotted
    {
        public Knotted(int column, Matrix values, int count)
        {
            float[] sorted = values[0].ToArray();
            Array.Sort(sorted);
            Column = column;
            Knots = [.. Enumerable.Range(0, count).Select(k => sorted[(long)k * sorted.Length / count]).Distinct().Where(knot => knot < sorted[^1])];
            (Interval, Excess) = (new short[sorted.Length], new float[sorted.Length]);
            for (int r = 0; r < sorted.Length && Knots.Length > 0; r++)
            {
                int found = Array.BinarySearch(Knots, values[0, r]);
                Interval[r] = (short)(found < 0 ? ~found - 1 : found);
                Excess[r] = values[0, r] - Knots[Interval[r]];
            }
        }

        public int Column { get; }

        public float[] Knots { get; }

        /// <summary>The last knot at or below each row's value.</summary>
        public short[] Interval { get; }

        /// <summary>How far each row's value is above that knot.</summary>
        public float[] Excess { get; }
    }

    /// <summary>
    /// One parent term times the rising hinge at each knot of one feature. Given the parent, a mirrored pair spans the same as its
    /// rising half and the straight line, which is the hinge at the first knot.
    /// </summary>
    private sealed class Candidates
    {
        private readonly double[] _parent, _length, _outside, _withLine, _withResidual;
        private readonly int[] _support;
        private readonly Knotted _feature;
        private readonly int _classes;
        private int _projected;

        public Candidates(Hinge[] parent, double[] parentValues, int[] support, Knotted feature, Targets targets)
        {
            (Parent, _parent, _support, _feature, _classes) = (parent, parentValues, support, feature, targets.ClassCount);
            float[] knots = feature.Knots;
            (_length, _withLine, _withResidual) = (new double[knots.Length], new double[knots.Length], new double[knots.Length * _classes]);
            foreach (int r in support)
            {
                double x = (double)knots[feature.Interval[r]] + feature.Excess[r], line = parentValues[r] * (x - knots[0]);
                for (int k = 0; k <= feature.Interval[r]; k++)
                {
                    double hinge = parentValues[r] * (x - knots[k]);
                    _length[k] += hinge * hinge;
                    _withLine[k] += hinge * line;
                    _withResidual[(k * _classes) + targets.Labels[r]] += hinge;
                }
            }

            _outside = [.. _length];
        }

        public Hinge[] Parent { get; }

        /// <summary>The knot whose pair would lower the residual sum of squares most, and by how much.</summary>
        public (Hinge Hinge, double Gain) Best(GrowingRegression regression)
        {
            for (; _projected < regression.Directions.Count; _projected++)
                Remove(regression.Directions[_projected]);

            var line = WithResidual(0);
            double perLine = IsNew(0, _outside[0]) ? 1 / _outside[0] : 0, lineSquares = TensorPrimitives.SumOfSquares<double>(line);
            (int best, double most) = (0, 0);
            for (int k = 1; k < _length.Length; k++)
            {
                double slope = _withLine[k] * perLine, outside = _outside[k] - (slope * _withLine[k]);
                var hinge = WithResidual(k);
                double explained = TensorPrimitives.SumOfSquares<double>(hinge) - (2 * slope * TensorPrimitives.Dot<double>(hinge, line)) + (slope * slope * lineSquares);
                if (IsNew(k, outside) && explained / outside > most)
                    (best, most) = (k, explained / outside);
            }

            return (new Hinge(_feature.Column, _feature.Knots[best], 1), most + (lineSquares * perLine));
        }

        private bool IsNew(int knot, double outside) => outside > 10 * GrowingRegression.Dependent * _length[knot];

        private Span<double> WithResidual(int knot) => _withResidual.AsSpan(knot * _classes, _classes);

        /// <summary>Takes a direction out of every hinge. Their dot products with it follow from sums per interval, from the top down.</summary>
        private void Remove(GrowingRegression.Direction direction)
        {
            float[] knots = _feature.Knots;
            Span<double> weight = stackalloc double[knots.Length], overlap = stackalloc double[knots.Length];
            (double[] values, short[] interval, float[] excess) = (direction.Values, _feature.Interval, _feature.Excess);
            foreach (int r in _support)
            {
                double value = values[r] * _parent[r];
                weight[interval[r]] += value;
                overlap[interval[r]] += value * excess[r];
            }

            for (int k = knots.Length - 2; k >= 0; k--)
            {
                overlap[k] += overlap[k + 1] + (weight[k + 1] * ((double)knots[k + 1] - knots[k]));
                weight[k] += weight[k + 1];
            }

            for (int k = 0; k < knots.Length; k++)
            {
                _outside[k] -= overlap[k] * overlap[k];
                _withLine[k] -= overlap[k] * overlap[0];
                TensorPrimitives.MultiplyAdd<double>(direction.Response, -overlap[k], WithResidual(k), WithResidual(k));
            }
        }
    }
}
