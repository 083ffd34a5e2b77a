namespace RuleFab.TestSupport.Mutants;

/// <summary>The slips that can be made in one expression.</summary>
internal static class Operators
{
    private static readonly Dictionary<string, string> Swaps = new()
    {
        ["&&"] = "||",
        ["||"] = "&&",
        ["&"] = "|",
        ["|"] = "&",
        ["^"] = "|",
        ["=="] = "!=",
        ["!="] = "==",
        ["<"] = "<=",
        ["<="] = "<",
        [">"] = ">=",
        [">="] = ">",
        ["+"] = "-",
        ["-"] = "+",
        ["<<"] = ">>",
        [">>"] = "<<",
        ["1'b0"] = "1'b1",
        ["1'b1"] = "1'b0",
        ["!"] = "",
        ["~"] = "",
    };

    public static bool HasLogic(List<VerilogToken> expression) =>
        expression.Exists(token => token.Text is "&&" or "||" or "!" or "~" or "==" or "!=" or "&" or "|" or "?");

    /// <summary>Each is the new text of the expression, or null to leave its statement out.</summary>
    public static List<string?> Of(Site site, string source)
    {
        var tokens = site.Tokens;
        string Text(Range range) => tokens[range] is [var first, ..] run ? source[first.Start..run[^1].End] : "";
        string Replaced(int from, int to, string text) =>
            source[tokens[0].Start..tokens[from].Start] + text + source[tokens[to].End..tokens[^1].End];

        List<string?> slips = site.Kind switch
        {
            SiteKind.Condition => ["1'b1", "1'b0"],
            SiteKind.Statement => [null, $"~({Text(..)})"],
            _ => [$"~({Text(..)})"],
        };
        foreach (var index in RunTimeTokens(tokens))
        {
            var text = tokens[index].Text;
            var isBinary = index > 0 && tokens[index - 1].EndsOperand;
            if (Swaps.TryGetValue(text, out var other))
            {
                slips.Add(Replaced(index, index, other));
            }

            if (isBinary && text is ("&&" or "||" or "&" or "|" or "^"))
            {
                slips.Add(Replaced(index, EndOfOperand(tokens, index), ""));
                slips.Add(Replaced(StartOfOperand(tokens, index), index, ""));
            }
        }

        return slips;
    }

    /// <summary>Those outside of selects and of the counts of replications, which must be constants.</summary>
    private static IEnumerable<int> RunTimeTokens(List<VerilogToken> tokens)
    {
        for (var index = 0; index < tokens.Count; index++)
        {
            var isCount = tokens[index].Text == "(" && index > 0 && tokens[index - 1].Text == "{"
                && tokens[Closer(tokens, index) + 1].Text == "{";
            var isPlainCount = tokens[index].Text == "{"
                && tokens.Skip(index + 1).TakeWhile(token => token.Nesting == 0 && token.Text != ",").Count() is var n
                && tokens[index + n + 1].Text == "{" && tokens[index + n].EndsOperand;
            index = tokens[index].Text == "[" || isCount ? Closer(tokens, index)
                : isPlainCount ? tokens.FindIndex(index + 1, token => token.Text == "{") - 1
                : index;
            yield return index;
        }
    }

    private static int Closer(List<VerilogToken> tokens, int opener)
    {
        var depth = 0;
        return tokens.FindIndex(opener, token => (depth += token.Nesting) == 0);
    }

    private static int EndOfOperand(List<VerilogToken> tokens, int sign) => Reach(tokens, sign, step: 1);

    private static int StartOfOperand(List<VerilogToken> tokens, int sign) => Reach(tokens, sign, step: -1);

    /// <summary>The last token, that way from an operator, before one that binds no tighter than it does.</summary>
    private static int Reach(List<VerilogToken> tokens, int sign, int step)
    {
        string[] loosestFirst = [",", "?", ":", "||", "&&", "|", "^", "&"];
        var stops = loosestFirst[..(Array.IndexOf(loosestFirst, tokens[sign].Text) + 1)];
        var (index, depth) = (sign + step, 0);
        for (; index >= 0 && index < tokens.Count; index += step)
        {
            depth += tokens[index].Nesting * step;
            var isStop = index > 0 && stops.Contains(tokens[index].Text) && tokens[index - 1].EndsOperand;
            if (depth < 0 || (depth == 0 && isStop))
            {
                break;
            }
        }

        return index - step;
    }
}
