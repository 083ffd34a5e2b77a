using RuleFab.Diagnostics;
using RuleFab.Rules.Text;

namespace RuleFab.Rules.Yara.Syntax;

/// <summary>The tokens of a file as the parsers take them, with three in sight.</summary>
internal sealed class TokenReader
{
    private readonly SourceText source;
    private readonly Lexer lexer;

    public TokenReader(SourceText source, DiagnosticBag diagnostics)
    {
        this.source = source;
        lexer = new Lexer(source, diagnostics);
        Current = lexer.Next();
        Following = lexer.Next();
        Third = lexer.Next();
    }

    public Token Current { get; private set; }

    public Token Following { get; private set; }

    public Token Third { get; private set; }

    /// <summary>Some of what was read since this was last cleared is syntax that only YARA-X has.</summary>
    public bool SawYaraX { get; set; }

    public SourceLocation Location => Locate(Current);

    public SourceLocation Locate(Token token) => source.Locate(token.Start);

    /// <summary>The token's own bytes.</summary>
    public SourceCursor Inside(Token token) => new(source, token.Start, token.End);

    public void NoteYaraX(bool isYaraX = true) => SawYaraX |= isYaraX;

    public Token Take()
    {
        var taken = Current;
        NoteYaraX(taken.IsYaraX);
        (Current, Following, Third) = (Following, Third, lexer.Next());
        return taken;
    }

    public bool Take(string spelling)
    {
        if (Current.Text != spelling)
        {
            return false;
        }

        Take();
        return true;
    }

    public void Expect(string spelling, string remedy)
    {
        if (!Take(spelling))
        {
            throw Expected($"'{spelling}'", remedy);
        }
    }

    public Token ExpectName(string what) => Current.Kind == TokenKind.Identifier
        ? Take()
        : throw Expected(what, "write a name of letters, digits and _ that starts with no digit and is no keyword");

    public ImmutableArray<byte> ExpectText(string what)
    {
        var text = Current.Value as Expression.Text ?? throw Expected(what, "write it between double quotes");
        Take();
        return text.Value;
    }

    /// <summary>One item or more, with commas between them, and then the closing bracket.</summary>
    public ImmutableArray<T> ListUntilBracket<T>(Func<T> item)
    {
        List<T> items = [item()];
        while (Take(","))
        {
            items.Add(item());
        }

        Expect(")", "put commas between the items, and close the list");
        return [.. items];
    }

    public BadInputException Expected(string what, string remedy) => FaultOf(Current) ?? (Current.Kind == TokenKind.End
        ? Error(Current, "syntax", $"expected {what}, but the file ends", remedy)
        : Inside(Current).Expected("syntax", what, remedy));

    public BadInputException Error(Token token, string kind, string cause, string remedy) =>
        FaultOf(token) ?? new(kind, Locate(token), cause, remedy);

    /// <summary>What is wrong with the token itself, which says more than what a parser wanted in its place.</summary>
    private BadInputException? FaultOf(Token token) =>
        (token.Kind == TokenKind.Stray ? StrayCharacter.At(source, token.Start) : token.Error) is { } error
            ? new BadInputException(error)
            : null;
}
