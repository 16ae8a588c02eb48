using System.Numerics.Tensors;
using Harken.Data;
using Harken.Numerics;

namespace Harken.Transforms;

/// <summary>What linear discriminants and ridge regression are both made from.</summary>
/// <param name="Centre">The weighted mean row.</param>
/// <param name="Means">Each class's mean less the centre; zeros for an absent class.</param>
/// <param name="Masses">Each class's rows times its weight.</param>
/// <param name="Solved">Each row of <paramref name="Means"/> times the inverse of the within-class scatter plus the ridge.</param>
internal sealed record ScatterSolution(float[] Centre, Matrix Means, double[] Masses, Matrix Solved);

/// <summary>
/// Solves against the within-class scatter of a table, whole or with one inner fold left out. The scatter of each fold is
/// computed once, so leaving one out costs a factorisation and no further pass over the rows.
/// </summary>
internal sealed class ClassScatter
{
    private const int RowsAtOnce = 1024;

    private readonly FeatureTable _table;
    private readonly InnerFolds _folds;
    private readonly float[] _weights;
    private readonly Matrix _means;
    private readonly Matrix _foldMeans;
    private readonly int[] _foldCounts;
    private readonly Matrix[]? _foldScatters;
    private readonly Matrix _work;

    /// <param name="table">The rows.</param>
    /// <param name="classWeights">How much a row of each class counts; by default 1.</param>
    /// <param name="folds">The folds that <see cref="Solve"/> may leave out.</param>
    public ClassScatter(FeatureTable table, float[]? classWeights = null, InnerFolds? folds = null)
    {
        int classes = table.ClassCount;
        (_table, _weights, _folds) = (table, classWeights ?? table.Targets.ClassWeights(0), folds ?? new InnerFolds(1, new int[table.Rows]));
        _foldMeans = Statistics.GroupMeans(table.Values, [.. table.Labels.Select((label, r) => (_folds.Of[r] * classes) + label)], _folds.Count * classes, out _foldCounts);
        _means = MeansWithout(-1, out _);
        if (table.Rows < table.Columns * 3L / 4)
            return;

        _work = Matrix.Uninitialized(table.Columns, table.Columns);
        _foldScatters = [.. Enumerable.Range(0, _folds.Count).Select(fold => Scatter(_folds.HeldOut(fold)))];
    }

    /// <param name="ridge">Gives the ridge from the mean of the scatter's diagonal.</param>
    /// <param name="without">The fold to leave out, or -1.</param>
    public ScatterSolution Solve(Func<double, double> ridge, int without = -1)
    {
        var means = MeansWithout(without, out double[] masses);
        float[] centre = new float[means.Columns];
        for (int c = 0; c < means.Rows; c++)
            TensorPrimitives.MultiplyAdd(means[c], (float)(masses[c] / masses.Sum()), centre, centre);
        var centred = Statistics.Centred(means, centre);
        foreach (int absent in Enumerable.Range(0, masses.Length).Where(c => masses[c] == 0))
            centred[absent].Clear();

        // Where classes have no spread at all, that between them sets the scale of the ridge.
        double least = 1e-6 * Math.Max(1e-20, TensorPrimitives.SumOfSquares(centred.Span) / centred.Columns);
        double Ridge(double trace) => ridge(Math.Max(least, trace / centred.Columns));
        var solved = centred.Clone();
        if (_foldScatters is null)
            SolveByRows(Residuals(_folds.Training(without), means), Ridge, solved);
        else
            SolveByColumns(without, means, masses, Ridge, solved);
        return new ScatterSolution(centre, centred, masses, solved);
    }

    private static double Trace(Matrix square) => Enumerable.Range(0, square.Rows).Sum(i => (double)square[i, i]);

    /// <summary>Woodbury's identity, for fewer rows R than columns: (RᵀR + λ)⁻¹ b = (b - Rᵀ (R Rᵀ + λ)⁻¹ R b) / λ.</summary>
    private static void SolveByRows(Matrix residuals, Func<double, double> ridge, Matrix rows)
    {
        var gram = Gemm.RowGram(residuals);
        double lambda = ridge(Trace(gram));
        var inner = Gemm.MultiplyTransposed(rows, residuals);
        Cholesky.Factor(gram, lambda).Solve(inner);
        Gemm.Add(rows, inner, false, residuals, false, -1);
        TensorPrimitives.Divide(rows.Span, (float)lambda, rows.Span);
    }

    private void SolveByColumns(int without, Matrix means, double[] masses, Func<double, double> ridge, Matrix rows)
    {
        // The folds' scatters are about the means of all rows; about the means of those kept, the scatter is less by this.
        var shifts = new Matrix(means.Rows, means.Columns);
        TensorPrimitives.Subtract(means.Span, _means.Span, shifts.Span);
        for (int c = 0; c < shifts.Rows; c++)
            TensorPrimitives.Multiply(shifts[c], (float)Math.Sqrt(masses[c]), shifts[c]);

        Matrix[] kept = [.. _foldScatters!.Where((_, fold) => fold != without)];
        void Fill(Matrix work)
        {
            Workers.For(work.Rows, r =>
            {
                var row = work[r][..(r + 1)];
                work[r].Clear();
                foreach (var scatter in kept)
                    TensorPrimitives.Add(row, scatter[r][..row.Length], row);
            });
            if (without >= 0)
                Gemm.Add(work, shifts, true, shifts, false, -1, lowerOnly: true);
        }

        Cholesky.Factor(_work, Fill, ridge(kept.Sum(Trace) - TensorPrimitives.SumOfSquares(shifts.Span))).Solve(rows);
    }

    private Matrix MeansWithout(int without, out double[] masses)
    {
        var means = new Matrix(_table.ClassCount, _table.Columns);
        masses = new double[means.Rows];
        for (int c = 0; c < means.Rows; c++)
        {
            int[] groups = [.. Enumerable.Range(0, _folds.Count).Where(fold => fold != without).Select(fold => (fold * means.Rows) + c)];
            int count = groups.Sum(group => _foldCounts[group]);
            foreach (int group in groups)
                TensorPrimitives.MultiplyAdd(_foldMeans[group], (float)_foldCounts[group] / Math.Max(1, count), means[c], means[c]);
            masses[c] = (double)count * _weights[c];
        }

        return means;
    }

    private Matrix Scatter(int[] rows)
    {
        var scatter = new Matrix(_table.Columns, _table.Columns);
        using var scratch = Matrix.Rent(Math.Min(rows.Length, RowsAtOnce), _table.Columns, out var space);
        foreach (int[] chunk in rows.Chunk(RowsAtOnce))
        {
            var residuals = Residuals(chunk, _means, space.SliceRows(0, chunk.Length));
            Gemm.Add(scatter, residuals, true, residuals, false, lowerOnly: true);
        }

        return scatter;
    }

    private Matrix Residuals(int[] rows, Matrix means, Matrix? space = null)
    {
        var residuals = space ?? Matrix.Uninitialized(rows.Length, _table.Columns);
        Workers.ForChunks(rows.Length, 128, (first, count) =>
        {
            for (int r = first; r < first + count; r++)
            {
                int label = _table.Labels[rows[r]];
                TensorPrimitives.Subtract(_table.Values[rows[r]], means[label], residuals[r]);
                TensorPrimitives.Multiply(residuals[r], MathF.Sqrt(_weights[label]), residuals[r]);
            }
        });
        return residuals;
    }
}
