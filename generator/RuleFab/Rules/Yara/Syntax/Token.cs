using RuleFab.Diagnostics;

namespace RuleFab.Rules.Yara.Syntax;

internal enum TokenKind
{
    End,

    /// <summary>A keyword, an operator or a punctuation mark.</summary>
    Symbol,
    Identifier,

    /// <summary><c>$a</c>, <c>$a*</c>, <c>#a</c>, <c>@a</c> or <c>!a</c>. The name may be empty.</summary>
    StringName,

    /// <summary>A number, a text or a regex.</summary>
    Constant,
    HexString,

    /// <summary>A character outside ASCII, and outside any text, regex or comment.</summary>
    Stray,

    /// <summary>Text that is no token. It is an error only once a parser reaches it.</summary>
    Invalid,
}

/// <summary>A word of a YARA file, which lies from <paramref name="Start"/> up to <paramref name="End"/>.</summary>
internal sealed record Token(TokenKind Kind, int Start, int End)
{
    /// <summary>The spelling of a symbol or of a name, and empty for the other kinds.</summary>
    public string Text { get; init; } = "";

    public Expression? Value { get; init; }

    /// <summary>It is spelt as only YARA-X allows.</summary>
    public bool IsYaraX { get; init; }

    public Diagnostic? Error { get; init; }
}
