namespace RuleFab.Patterns.Regexes;

/// <summary>What PCRE writes as <c>(*WORD)</c>, and its callouts: the items that steer a search.</summary>
internal static class Verbs
{
    private const int LastCallout = 255;

    /// <summary>They tune PCRE's search, or ask for what holds anyway.</summary>
    private static readonly string[] IdleOptions =
        ["(*LF)", "(*NO_AUTO_POSSESS)", "(*NO_DOTSTAR_ANCHOR)", "(*NO_JIT)", "(*NO_START_OPT)"];

    private static readonly string[] OtherOptions =
    [
        "(*UTF)", "(*UTF8)", "(*UCP)", "(*CR)", "(*CRLF)", "(*ANYCRLF)", "(*ANY)", "(*NUL)", "(*NOTEMPTY)",
        "(*NOTEMPTY_ATSTART)", "(*LIMIT_DEPTH=", "(*LIMIT_HEAP=", "(*LIMIT_MATCH=", "(*LIMIT_RECURSION=",
    ];

    private static readonly string[] OtherVerbs =
    [
        "ACCEPT", "COMMIT", "F", "FAIL", "MARK", "PRUNE", "SKIP", "THEN", "napla", "naplb", "sr", "asr",
        "non_atomic_positive_lookahead", "non_atomic_positive_lookbehind", "script_run", "atomic_script_run",
    ];

    /// <summary>Reads the options of the very start, and gives the bytes that start a <c>\R</c>.</summary>
    public static ByteSet TakeLeadingOptions(this RegexText text)
    {
        var lineBreaks = Escapes.VerticalSpace;
        for (var start = -1; start != text.Index;)
        {
            start = text.Index;
            lineBreaks = Array.Exists(IdleOptions, text.Take) ? lineBreaks
                : text.Take("(*BSR_UNICODE)") ? Escapes.VerticalSpace
                : text.Take("(*BSR_ANYCRLF)") ? ByteSet.Of('\r') | ByteSet.LineFeed
                : Array.Exists(OtherOptions, text.Take) ? throw text.Unsupported(start, "an option of the whole regex")
                : lineBreaks;
        }

        return lineBreaks;
    }

    /// <summary>The error for what follows <c>(*</c>.</summary>
    public static BadInputException RefuseVerb(this RegexText text, int start)
    {
        var word = text.TakeWhile(next => ByteSet.Word.Contains(next));
        var isVerb = OtherVerbs.Contains(word);
        return (isVerb && text.Take(")")) || ((isVerb || word.Length == 0) && text.Take(":"))
            ? text.Unsupported(start, "a verb")
            : text.Bad(
                start,
                $"{text.Since(start)} is no verb that may stand here",
                @"put an option such as (*LF) at the very start, or write \* for the character");
    }

    /// <summary>Steps over a callout. No rule can name a function for it to call, so it changes no match.</summary>
    public static bool TakeCallout(this RegexText text)
    {
        var start = text.Index;
        if (!text.Take("(?C"))
        {
            return false;
        }

        var isValid = text.Rest is ['`' or '\'' or '"' or '^' or '%' or '#' or '$' or '{', ..]
            ? TakeCalloutText(text)
            : text.TakeNumber() is null or <= LastCallout;
        if (!isValid || !text.Take(")"))
        {
            throw text.Bad(
                start, $"{text.Since(start)} is no callout", $"write (?C), (?C0) to (?C{LastCallout}), or (?C'text')");
        }

        text.Respell(start, "(?C)");
        return true;
    }

    /// <summary>The closing mark stands for itself where it is doubled.</summary>
    private static bool TakeCalloutText(RegexText text)
    {
        var closer = text.Take() is var opener and not '{' ? opener : '}';
        do
        {
            text.TakeWhile(next => next != closer);
        }
        while (text.Take($"{closer}{closer}"));

        return text.Take($"{closer}");
    }
}
