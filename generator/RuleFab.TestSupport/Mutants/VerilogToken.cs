using System.Text.RegularExpressions;

namespace RuleFab.TestSupport.Mutants;

/// <summary>A word, number or operator of Verilog source, and where it is.</summary>
internal sealed partial record VerilogToken(string Text, int Start)
{
    public int End => Start + Text.Length;

    public int Nesting => Text switch { "(" or "[" or "{" => 1, ")" or "]" or "}" => -1, _ => 0 };

    /// <summary>An operator that follows it has two operands.</summary>
    public bool EndsOperand => Nesting < 0 || char.IsLetterOrDigit(Text[^1]) || Text[^1] == '_';

    /// <summary>Without comments, attributes and directives.</summary>
    public static List<VerilogToken> Read(string source) =>
    [
        .. Pattern().Matches(source).Where(match => match.Groups["token"].Success)
            .Select(match => new VerilogToken(match.Value, match.Index)),
    ];

    [GeneratedRegex("""
        //.* | /\*(?s:.*?)\*/ | \(\*\s.*?\*\) | `.* |
        (?<token> "[^"]*" | \d*'[bdh]\w+ | [\w$]+ | && | \|\| | << | >> | [<>=!]= | [-+]: | \*\* | \S )
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Pattern();
}
