using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Harken.Numerics;

namespace Harken.Learners;

/// <summary>What a hidden unit does to its weighted sum.</summary>
internal enum Activation
{
    LogSigmoid,
    Tanh,
    Relu,
}

internal static class Activations
{
    // Both sigmoids are flat to float precision beyond this, and their exponentials overflow further out.
    private const float Saturated = 20;

    public static void Apply(this Activation activation, Span<float> sums)
    {
        if (activation == Activation.Relu)
        {
            TensorPrimitives.Max(sums, 0f, sums);
            return;
        }

        // tanh x = 2 σ(2x) - 1, so one exponential serves both.
        float scale = activation == Activation.Tanh ? 2 : 1;
        TensorPrimitives.Multiply(sums, -scale, sums);
        TensorPrimitives.Clamp(sums, -Saturated, Saturated, sums);
        Exponentiate(sums);
        TensorPrimitives.Add(sums, 1, sums);
        TensorPrimitives.Divide(scale, sums, sums);
        TensorPrimitives.Subtract(sums, scale - 1, sums);
    }

    /// <summary>Multiplies each error by the slope of the unit that gave the output beside it.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Backpropagate(this Activation activation, ReadOnlySpan<float> outputs, Span<float> errors)
    {
        int i = 0;
        for (; i <= errors.Length - Vector<float>.Count; i += Vector<float>.Count)
            (new Vector<float>(errors[i..]) * Slope(activation, new Vector<float>(outputs[i..]))).CopyTo(errors[i..]);
        for (; i < errors.Length; i++)
            errors[i] *= Slope(activation, new Vector<float>(outputs[i]))[0];
    }

    [MethodImpl(Simd.Inline)]
    private static Vector<float> Slope(Activation activation, Vector<float> output) => activation switch
    {
        Activation.LogSigmoid => output * (Vector<float>.One - output),
        Activation.Tanh => Vector<float>.One - (output * output),
        _ => Vector.ConditionalSelect(Vector.GreaterThan(output, Vector<float>.Zero), Vector<float>.One, Vector<float>.Zero),
    };

    /// <summary>The tail takes the vector routine too, so that a value's bits do not depend on where in a batch it stands.</summary>
    [MethodImpl(Simd.Hot)]
    private static void Exponentiate(Span<float> values)
    {
        int i = 0;
        for (; i <= values.Length - Vector<float>.Count; i += Vector<float>.Count)
            Vector.Exp(new Vector<float>(values[i..])).CopyTo(values[i..]);
        for (; i < values.Length; i++)
            values[i] = Vector.Exp(new Vector<float>(values[i]))[0];
    }
}
