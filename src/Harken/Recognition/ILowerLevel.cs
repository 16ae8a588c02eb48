namespace Harken.Recognition;

/// <summary>A fitted stage that holds a whole recogniser of a lower level, whose activities a stream then gives as well.</summary>
internal interface ILowerLevel
{
    Recognizer Lower { get; }
}
