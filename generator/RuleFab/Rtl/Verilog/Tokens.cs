using System.Text.RegularExpressions;

namespace RuleFab.Rtl.Verilog;

/// <summary>The tokens of a file, and the comments between them. No comment is lost: each waits to be taken.</summary>
internal sealed partial class Tokens
{
    private readonly string file;
    private readonly string text;
    private readonly List<string?> waiting = [];
    private string? beside;
    private int position;
    private int line = 1;

    public Tokens(string file, string text)
    {
        (this.file, this.text) = (file, text);
        Advance();
    }

    /// <summary>Empty at the end of the file.</summary>
    public string Next { get; private set; } = "";

    public bool AtName => Next is [var first, ..] && (char.IsAsciiLetter(first) || first is '_' or '$');

    public string Take()
    {
        var taken = Next.Length > 0 ? Next : throw Error("the file ends too soon");
        Advance();
        return taken;
    }

    public bool Take(string token) => Next == token && Take() == token;

    public string Expect(string token) => Next == token ? Take() : throw Error($"'{Next}' stands where '{token}' must");

    public string Name() => AtName ? Take() : throw Error($"'{Next}' stands where a name must");

    /// <summary>The comments and blank lines since the last that were taken, as a piece of code starts.</summary>
    public Notes Open()
    {
        var notes = new Notes(line, [.. beside is null ? waiting : waiting.Prepend(beside)]);
        waiting.Clear();
        beside = null;
        return notes;
    }

    /// <summary>With the comment behind the token that was last taken.</summary>
    public Notes Close(Notes opened)
    {
        (opened, beside) = (opened with { Beside = beside }, null);
        return opened;
    }

    public SubsetException Error(string cause) => new(file, line, cause);

    /// <summary>These two directives and block comments are only for Verilog's tools.</summary>
    [GeneratedRegex(@"\G(\n|[ ]+|//[^\n]*|`(timescale|default_nettype)[^\n]*\n|/\*.*?\*/[ ]*\n?)")]
    private static partial Regex Trivia();

    [GeneratedRegex(
        @"\G(~[&|^]|\d*'[bdh][\da-fA-F_]+|[\w$]+|""[^""]*""|\(\*(?!\))|\*\)|\*\*|[-+]:|[<>=!]=|&&|\|\||<<|>>|.)")]
    private static partial Regex Token();

    private void Advance()
    {
        // What stood behind an earlier token, inside an expression, now goes above the next piece of code.
        waiting.AddRange(beside is null ? [] : [beside]);
        beside = null;
        var (isOnTokensLine, isLineEmpty) = (position > 0, false);
        while (LengthOf(Trivia()) is > 0 and var length)
        {
            var trivia = text.AsSpan(position, length);
            if (trivia.StartsWith("//") && isOnTokensLine)
            {
                beside = trivia[2..].ToString();
            }
            else if (trivia.StartsWith("//") || (trivia is "\n" && isLineEmpty))
            {
                waiting.Add(trivia is "\n" ? null : trivia[2..].ToString());
            }

            isLineEmpty = trivia[^1] == '\n' || (isLineEmpty && trivia[0] == ' ');
            isOnTokensLine &= trivia[^1] != '\n';
            line += trivia.Count('\n');
            position += length;
        }

        Next = text.Substring(position, LengthOf(Token()));
        position += Next.Length;
    }

    private int LengthOf(Regex pattern)
    {
        var matches = pattern.EnumerateMatches(text, position);
        return matches.MoveNext() ? matches.Current.Length : 0;
    }
}
