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
/// computed once, so leaving one out costs a factorisation and no further pass over the rows. A table that is both long and
/// wide has only the scatter within blocks of its columns computed, and goes to the <see cref="BlockwiseSolver"/>.
/// </summary>
internal sealed class ClassScatter
{
    private const int RowsAtOnce = 256, BlockColumns = 480;

    private readonly FeatureTable _table;
    private readonly InnerFolds _folds;
    private readonly float[] _weights;
    private readonly Matrix _means;
    private readonly Matrix _foldMeans;
    private readonly int[] _foldCounts;
    private readonly (int First, int Count)[] _blocks;

    /// <summary>For each block, the scatter of each fold and then room for a factor.</summary>
    private readonly (Matrix[] Folds, Matrix Work)[]? _scatters;

    /// <param name="table">The rows.</param>
    /// <param name="classWeights">How much a row of each class counts; by default 1.</param>
    /// <param name="folds">The folds that <see cref="Solve"/> may leave out.</param>
    /// <param name="exactUpTo">The solution is exact if the rows or the columns are no more than this.</param>
    public ClassScatter(FeatureTable table, float[]? classWeights = null, InnerFolds? folds = null, int exactUpTo = 2048)
    {
        int classes = table.ClassCount;
        (_table, _weights, _folds) = (table, classWeights ?? table.Targets.ClassWeights(0), folds ?? new InnerFolds(1, new int[table.Rows]));
        _foldMeans = Statistics.GroupMeans(
            table.Values, [.. table.Labels.Select((label, r) => (_folds.Of[r] * classes) + label)], _folds.Count * classes, out _foldCounts);
        _means = MeansWithout(-1, out _);
        _blocks = [.. Enumerable.Range(0, table.Columns).Chunk(BlockColumns).Select(block => (block[0], block.Length))];
        int size = Math.Min(table.Rows, table.Columns);
        if (size <= exactUpTo || size <= 2L * BlockwiseSolver.Passes * _blocks.Length * classes)
            _blocks = [(0, table.Columns)];
        if (_blocks.Length == 1 && table.Rows < table.Columns * 3L / 4)
            return;

        _scatters = Workers.Map(_blocks.Length, b => (
            Enumerable.Range(0, _folds.Count).Select(fold => Scatter(_folds.HeldOut(fold), _blocks[b])).ToArray(),
            Matrix.Uninitialized(_blocks[b].Count, _blocks[b].Count)));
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
        var solved = _scatters is null
            ? SolveByRows(_folds.Training(without), means, Ridge, centred.Clone())
            : SolveByColumns(without, means, masses, Ridge, centred.Clone());
        return new ScatterSolution(centre, centred, masses, solved);
    }

    private static double Trace(Matrix square) => Enumerable.Range(0, square.Rows).Sum(i => (double)square[i, i]);

    /// <summary>Woodbury's identity, for fewer rows R than columns: (RᵀR + λ)⁻¹ b = (b - Rᵀ (R Rᵀ + λ)⁻¹ R b) / λ.</summary>
    private Matrix SolveByRows(int[] kept, Matrix means, Func<double, double> ridge, Matrix rows)
    {
        var residuals = Matrix.Uninitialized(kept.Length, _table.Columns);
        WriteResiduals(kept, 0, means, residuals);
        var gram = Gemm.RowGram(residuals);
        double lambda = ridge(Trace(gram));
        var inner = Gemm.MultiplyTransposed(rows, residuals);
        Cholesky.Factor(gram, lambda).Solve(inner);
        Gemm.Add(rows, inner, false, residuals, false, -1);
        TensorPrimitives.Divide(rows.Span, (float)lambda, rows.Span);
        return rows;
    }

    private Matrix SolveByColumns(int without, Matrix means, double[] masses, Func<double, double> ridge, Matrix rows)
    {
        // The folds' scatters are about the means of all rows; about the means of those kept, the scatter is less by this.
        var shifts = new Matrix(means.Rows, means.Columns);
        TensorPrimitives.Subtract(means.Span, _means.Span, shifts.Span);
        for (int c = 0; c < shifts.Rows; c++)
            TensorPrimitives.Multiply(shifts[c], (float)Math.Sqrt(masses[c]), shifts[c]);

        Matrix[][] kept = [.. _scatters!.Select(block => block.Folds.Where((_, fold) => fold != without).ToArray())];
        double lambda = ridge(kept.Sum(block => block.Sum(Trace)) - TensorPrimitives.SumOfSquares(shifts.Span));
        void Fill(int block, Matrix work)
        {
            Workers.For(work.Rows, r =>
            {
                var row = work[r][..(r + 1)];
                work[r].Clear();
                foreach (var scatter in kept[block])
                    TensorPrimitives.Add(row, scatter[r][..row.Length], row);
            });
            var shift = shifts.SliceColumns(_blocks[block].First, work.Rows);
            if (without >= 0)
                Gemm.Add(work, shift, true, shift, false, -1, lowerOnly: true);
        }

        var factors = Workers.Map(_blocks.Length, b => Cholesky.Factor(_scatters![b].Work, work => Fill(b, work), lambda));
        if (factors.Length > 1)
        {
            float[] scales = [.. _table.Labels.Select((label, r) => _folds.Of[r] == without ? 0 : MathF.Sqrt(_weights[label]))];
            return new BlockwiseSolver(_table, means, scales, _blocks).Solve(rows, factors, lambda);
        }

        factors[0].Solve(rows);
        return rows;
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

    private Matrix Scatter(int[] rows, (int First, int Count) columns)
    {
        var scatter = new Matrix(columns.Count, columns.Count);
        using var scratch = Matrix.Rent(Math.Min(rows.Length, RowsAtOnce), columns.Count, out var space);
        foreach (int[] chunk in rows.Chunk(RowsAtOnce))
        {
            var residuals = space.SliceRows(0, chunk.Length);
            WriteResiduals(chunk, columns.First, _means, residuals);
            Gemm.Add(scatter, residuals, true, residuals, false, lowerOnly: true);
        }

        return scatter;
    }

    private void WriteResiduals(int[] rows, int firstColumn, Matrix means, Matrix residuals) => Workers.ForChunks(rows.Length, 64, (first, count) =>
    {
        Matrix values = _table.Values.SliceColumns(firstColumn, residuals.Columns), centres = means.SliceColumns(firstColumn, residuals.Columns);
        for (int r = first; r < first + count; r++)
        {
            int label = _table.Labels[rows[r]];
            TensorPrimitives.Subtract(values[rows[r]], centres[label], residuals[r]);
            if (_weights[label] != 1)
                TensorPrimitives.Multiply(residuals[r], MathF.Sqrt(_weights[label]), residuals[r]);
        }
    });
}
