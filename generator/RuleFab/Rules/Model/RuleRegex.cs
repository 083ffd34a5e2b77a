namespace RuleFab.Rules.Model;

/// <summary>A regex that is valid, but beyond the parser, is no error in a rule: it is left to the host.</summary>
internal static class RuleRegex
{
    public static Caveat Unsupported { get; } = Caveat.Host("a regex uses syntax that is not supported");

    /// <summary>Null for such a regex.</summary>
    /// <exception cref="BadInputException">It is malformed, or past a limit.</exception>
    public static T? Supported<T>(Func<T> parse)
        where T : class
    {
        try
        {
            return parse();
        }
        catch (BadInputException exception) when (exception.Errors[0].Kind == "unsupported-regex")
        {
            return null;
        }
    }
}
