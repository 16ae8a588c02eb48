namespace Harken.Reports;

/// <summary>Finds the kinds of a thing, so that adding one takes a file and no line in a list.</summary>
internal static class Discovery
{
    /// <summary>One of each top-level class that derives from <typeparamref name="T"/> in its assembly and needs no arguments.</summary>
    public static IEnumerable<T> All<T>() => typeof(T).Assembly.GetTypes()
        .Where(type => type is { IsAbstract: false, IsNested: false } && type.IsSubclassOf(typeof(T)) && type.GetConstructor([]) is not null)
        .Select(type => (T)Activator.CreateInstance(type)!);
}
