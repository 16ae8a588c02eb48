namespace Harken;

/// <summary>A request that is wrong whatever the data, such as a misspelt recipe or an option out of range.</summary>
public sealed class UsageException : HarkenException
{
    /// <summary>Creates the error from a message of one or two lines.</summary>
    public UsageException(string message)
        : base(message)
    {
    }
}
