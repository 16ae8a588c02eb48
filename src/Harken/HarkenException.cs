namespace Harken;

/// <summary>Input that Harken cannot use. The message names the cause and what to do, and is fit to show to a user.</summary>
public class HarkenException : Exception
{
    /// <summary>Creates the error from a message of one or two lines.</summary>
    public HarkenException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
