using System.Runtime.CompilerServices;
using Harken.Numerics;

namespace Harken.Learners;

/// <summary>A measure of purity in which a side's score follows from its mass and a sum of one term per class.</summary>
internal interface IImpurity
{
    static abstract T Term<T>(T weight)
        where T : unmanaged, ISimd<T>;

    static abstract T Side<T>(T terms, T mass)
        where T : unmanaged, ISimd<T>;
}

/// <summary>Σ w² / mass. For classes this ranks cuts as Gini impurity does, and for residuals as squared error does.</summary>
internal readonly struct Squares : IImpurity
{
    [MethodImpl(Simd.Inline)]
    public static T Term<T>(T weight)
        where T : unmanaged, ISimd<T> => weight * weight;

    [MethodImpl(Simd.Inline)]
    public static T Side<T>(T terms, T mass)
        where T : unmanaged, ISimd<T> => terms / mass;
}

/// <summary>Σ w ln w − mass ln mass: the mass times its entropy in nats, negated.</summary>
internal readonly struct Entropy : IImpurity
{
    public static double Term(double weight) => weight > 0 ? weight * Math.Log(weight) : 0;

    [MethodImpl(Simd.Inline)]
    public static T Term<T>(T weight)
        where T : unmanaged, ISimd<T> => weight * T.Log(T.Max(weight, T.All(1e-20f)));

    [MethodImpl(Simd.Inline)]
    public static T Side<T>(T terms, T mass)
        where T : unmanaged, ISimd<T> => terms - Term(mass);
}
