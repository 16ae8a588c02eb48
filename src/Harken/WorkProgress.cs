namespace Harken;

/// <summary>How far a long piece of work has come.</summary>
/// <param name="Task">What is being done, such as <c>folds</c>.</param>
/// <param name="Done">Steps finished.</param>
/// <param name="Total">Steps in all.</param>
public readonly record struct WorkProgress(string Task, int Done, int Total);
