using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Harken.Numerics;

/// <summary>
/// Eigenvalues and vectors of a symmetric matrix, by Householder reduction and implicit QR steps with Wilkinson's shift
/// (Golub and Van Loan, section 8.3). It works in double precision and only along rows, so every inner loop is vectorised.
/// </summary>
/// <param name="Values">Largest first.</param>
/// <param name="Vectors">One unit vector per row, signed so that its largest entry is positive.</param>
internal sealed record SymmetricEigen(double[] Values, Matrix Vectors)
{
    public static SymmetricEigen Of(Matrix symmetric)
    {
        int n = symmetric.Rows;
        double[][] a = new double[n][];
        for (int i = 0; i < n; i++)
        {
            TensorPrimitives.ConvertChecked<float, double>(symmetric[i], a[i] = new double[n]);
            if (!double.IsFinite(TensorPrimitives.Sum<double>(a[i])))
                throw new HarkenException("The features are too large or not finite. Put 'standardize' first in the recipe.");
        }

        double[] diagonal = new double[n], beside = new double[n];
        Tridiagonalize(a, diagonal, beside);
        double[][] basis = Accumulate(a);
        Diagonalize(diagonal, beside, basis);

        int[] order = [.. Enumerable.Range(0, n).OrderByDescending(i => diagonal[i])];
        var vectors = new Matrix(n, n);
        for (int i = 0; i < n; i++)
        {
            TensorPrimitives.ConvertChecked<double, float>(basis[order[i]], vectors[i]);
            if (TensorPrimitives.MaxMagnitude(vectors[i]) < 0)
                TensorPrimitives.Negate(vectors[i], vectors[i]);
        }

        return new SymmetricEigen([.. order.Select(i => diagonal[i])], vectors);
    }

    /// <summary>Leaves in row k, right of the diagonal, the vector v of the reflection I - v vᵀ that cleared it.</summary>
    private static void Tridiagonalize(double[][] a, double[] diagonal, double[] beside)
    {
        int n = a.Length;
        double[] work = new double[n];
        for (int k = 0; k < n; k++)
        {
            diagonal[k] = a[k][k];
            Span<double> v = a[k].AsSpan(k + 1), w = work.AsSpan(k + 1);
            double norm = v.IsEmpty ? 0 : TensorPrimitives.Norm<double>(v);
            if (norm < 1e-140)
            {
                v.Clear();
                continue;
            }

            beside[k] = v[0] > 0 ? -norm : norm;
            v[0] -= beside[k];
            TensorPrimitives.Divide(v, Math.Sqrt(norm * Math.Abs(v[0])), v);
            for (int i = 0; i < v.Length; i++)
                w[i] = TensorPrimitives.Dot<double>(a[k + 1 + i].AsSpan(k + 1), v);
            TensorPrimitives.MultiplyAdd(v, -TensorPrimitives.Dot<double>(w, v) / 2, w, w);
            for (int i = 0; i < v.Length; i++)
            {
                var row = a[k + 1 + i].AsSpan(k + 1);
                TensorPrimitives.MultiplyAdd(w, -v[i], row, row);
                TensorPrimitives.MultiplyAdd(v, -w[i], row, row);
            }
        }
    }

    private static double[][] Accumulate(double[][] reflections) => Workers.Map(reflections.Length, i =>
    {
        double[] row = new double[reflections.Length];
        row[i] = 1;
        for (int k = i - 1; k >= 0; k--)
        {
            Span<double> v = reflections[k].AsSpan(k + 1), part = row.AsSpan(k + 1);
            TensorPrimitives.MultiplyAdd(v, -TensorPrimitives.Dot<double>(part, v), part, part);
        }

        return row;
    });

    private static void Diagonalize(double[] d, double[] e, double[][] basis)
    {
        if (d.Length == 0)
            return;
        double negligible = 1e-15 * (Math.Abs(TensorPrimitives.MaxMagnitude<double>(d)) + Math.Abs(TensorPrimitives.MaxMagnitude<double>(e)));
        for (int last = d.Length - 1; last > 0;)
        {
            if (Math.Abs(e[last - 1]) <= negligible)
            {
                last--;
                continue;
            }

            int first = last - 1;
            while (first > 0 && Math.Abs(e[first - 1]) > negligible)
                first--;

            double half = (d[last - 1] - d[last]) / 2, corner = e[last - 1];
            double shift = d[last] - (corner * corner / (half + Math.CopySign(double.Hypot(half, corner), half)));
            double x = d[first] - shift, bulge = e[first];
            for (int k = first; k < last; k++)
            {
                double r = double.Hypot(x, bulge);
                (double c, double s) = r == 0 ? (1, 0) : (x / r, bulge / r);
                if (k > first)
                    e[k - 1] = r;
                double p = d[k], q = d[k + 1], off = e[k];
                d[k] = (c * c * p) + (2 * c * s * off) + (s * s * q);
                d[k + 1] = p + q - d[k];
                x = e[k] = (c * s * (q - p)) + (((c * c) - (s * s)) * off);
                if (k + 1 < last)
                    (bulge, e[k + 1]) = (s * e[k + 1], c * e[k + 1]);
                Rotate(basis[k], basis[k + 1], c, s);
            }
        }
    }

    [MethodImpl(Simd.Hot)]
    private static void Rotate(double[] x, double[] y, double c, double s)
    {
        int i = 0;
        for (; i <= x.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector<double> u = Vector.LoadUnsafe(ref x[i]), v = Vector.LoadUnsafe(ref y[i]);
            ((u * c) + (v * s)).StoreUnsafe(ref x[i]);
            ((v * c) - (u * s)).StoreUnsafe(ref y[i]);
        }

        for (; i < x.Length; i++)
            (x[i], y[i]) = ((x[i] * c) + (y[i] * s), (y[i] * c) - (x[i] * s));
    }
}
