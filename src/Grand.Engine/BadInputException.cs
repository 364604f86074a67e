namespace Grand.Engine;

/// <summary>A setting or a file that cannot be used. The message is one line that names the cause.</summary>
/// <param name="message">The cause, in the user's terms.</param>
/// <param name="inner">The failure behind it, if any.</param>
public sealed class BadInputException(string message, Exception? inner = null) : Exception(message, inner);
