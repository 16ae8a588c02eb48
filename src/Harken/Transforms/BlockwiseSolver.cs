using System.Numerics.Tensors;
using Harken.Data;
using Harken.Numerics;

namespace Harken.Transforms;

/// <summary>
/// Solves (S + λ I) u = m for a table too wide for its within-class scatter S to be formed, by multi-preconditioned conjugate
/// gradients (Bridson and Greif 2006). Each block of columns solves its own part of what is left of each m. That gives a few
/// hundred directions, and the answer is the exact one for the table projected on them. Time and memory grow with the
/// columns rather than with their square.
/// </summary>
internal sealed class BlockwiseSolver
{
    /// <summary>Further passes bring the solution nearer the exact one, but the model no nearer the truth.</summary>
    public const int Passes = 3;

    /// <summary>The directions are not independent: centred class means sum to zero.</summary>
    private const double Slack = 3e-5;

    private readonly FeatureTable _table;
    private readonly Matrix _means;
    private readonly float[] _rowScales;
    private readonly (int First, int Count)[] _blocks;
    private readonly int _classes;

    /// <param name="table">The rows.</param>
    /// <param name="means">The mean of each class.</param>
    /// <param name="rowScales">The square root of each row's weight; 0 leaves it out.</param>
    /// <param name="blocks">The columns, in blocks.</param>
    public BlockwiseSolver(FeatureTable table, Matrix means, float[] rowScales, (int First, int Count)[] blocks) =>
        (_table, _means, _rowScales, _blocks, _classes) = (table, means, rowScales, blocks, means.Rows);

    /// <summary>Gives a solution for each row of <paramref name="targets"/>, from the factor of each block's part of S + λ I.</summary>
    public Matrix Solve(Matrix targets, Cholesky[] factors, double ridge)
    {
        // Direction (pass, block, class) is that block's stretch of row (pass, class), and is zero elsewhere.
        int perPass = _blocks.Length * _classes;
        Matrix directions = new(Passes * _classes, targets.Columns), system = new(Passes * perPass, Passes * perPass), reach = new(_classes, system.Rows);
        using var scratch = Matrix.Rent(_table.Rows, system.Rows, out var projected);
        var remainder = targets.Clone();
        for (int pass = 0; ; pass++)
        {
            int first = pass * perPass, known = first + perPass;
            var fresh = directions.SliceRows(pass * _classes, _classes);
            remainder.CopyTo(fresh);
            Workers.For(_blocks.Length, b =>
            {
                var own = Part(fresh, b);
                factors[b].Solve(own);
                Gemm.Add(reach.SliceColumns(Index(pass, b), _classes), Part(targets, b), false, own, true);
                for (int earlier = 0; earlier <= pass; earlier++)
                {
                    var other = Part(directions.SliceRows(earlier * _classes, _classes), b);
                    Gemm.Add(system.Block(Index(pass, b), Index(earlier, b), _classes, _classes), own, false, other, true, (float)ridge);
                }
            });
            Project(fresh, projected.SliceColumns(first, perPass));
            Gemm.Add(system.Block(first, 0, perPass, known), projected.SliceColumns(first, perPass), true, projected.SliceColumns(0, known), false);

            var amounts = SolveScaled(system.Block(0, 0, known, known), reach.SliceColumns(0, known));
            var solution = Combine(amounts, directions, pass + 1);
            if (pass == Passes - 1)
                return solution;
            TensorPrimitives.MultiplyAdd(solution.Span, (float)-ridge, targets.Span, remainder.Span);
            SubtractScatter(Gemm.MultiplyTransposed(projected.SliceColumns(0, known), amounts), remainder);
        }
    }

    /// <summary>Solves with the diagonal scaled to 1, since each pass's directions are much shorter than the last's.</summary>
    private static Matrix SolveScaled(Matrix lower, Matrix rows)
    {
        float[] scales = [.. Enumerable.Range(0, lower.Rows).Select(i => lower[i, i] > 1e-30f ? 1 / MathF.Sqrt(lower[i, i]) : 0)];
        Matrix Scaled(Matrix matrix)
        {
            for (int r = 0; r < matrix.Rows; r++)
                TensorPrimitives.Multiply(matrix[r], scales, matrix[r]);
            return matrix;
        }

        Matrix unit = Scaled(lower.Clone()), solved = Scaled(rows.Clone());
        for (int r = 0; r < unit.Rows; r++)
            TensorPrimitives.Multiply(unit[r], scales[r], unit[r]);
        Cholesky.Factor(unit, Slack).Solve(solved);
        return Scaled(solved);
    }

    private int Index(int pass, int block) => ((pass * _blocks.Length) + block) * _classes;

    private Matrix Part(Matrix rows, int block) => rows.SliceColumns(_blocks[block].First, _blocks[block].Count);

    /// <summary>Writes how far each row lies from its class's mean along each of one pass's directions.</summary>
    private void Project(Matrix directions, Matrix projected)
    {
        var maps = Workers.Map(_blocks.Length, b => new LinearMap(Part(directions, b)));
        void Apply(Matrix rows, Matrix along)
        {
            for (int b = 0; b < maps.Length; b++)
                maps[b].Apply(Part(rows, b), along.SliceColumns(b * _classes, _classes));
        }

        var centres = Matrix.Uninitialized(_classes, projected.Columns);
        Apply(_means, centres);
        Workers.ForChunks(_table.Rows, 24, (first, count) =>
        {
            if (!_rowScales.AsSpan(first, count).ContainsAnyExcept(0))
            {
                projected.SliceRows(first, count).Clear();
                return;
            }

            Apply(_table.Values.SliceRows(first, count), projected.SliceRows(first, count));
            for (int r = first; r < first + count; r++)
            {
                TensorPrimitives.Subtract(projected[r], centres[_table.Labels[r]], projected[r]);
                TensorPrimitives.Multiply(projected[r], _rowScales[r], projected[r]);
            }
        });
    }

    private Matrix Combine(Matrix amounts, Matrix directions, int passes)
    {
        var solution = new Matrix(_classes, directions.Columns);
        for (int pass = 0; pass < passes; pass++)
        {
            for (int b = 0; b < _blocks.Length; b++)
                Gemm.Add(Part(solution, b), amounts.SliceColumns(Index(pass, b), _classes), false, Part(directions.SliceRows(pass * _classes, _classes), b), false);
        }

        return solution;
    }

    /// <summary>Takes S u off each remainder, given the rows' offsets along u. Those sum to 0 in each class, so the means drop out.</summary>
    private void SubtractScatter(Matrix along, Matrix remainder)
    {
        for (int r = 0; r < along.Rows; r++)
            TensorPrimitives.Multiply(along[r], _rowScales[r], along[r]);
        var across = along.Transposed();
        Workers.For(_blocks.Length, b => Gemm.Add(Part(remainder, b), across, false, Part(_table.Values, b), false, -1));
    }
}
