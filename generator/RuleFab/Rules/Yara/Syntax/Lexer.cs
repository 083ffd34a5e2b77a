using System.Buffers;
using System.Collections.Frozen;
using System.Text;
using RuleFab.Diagnostics;
using RuleFab.Rules.Text;

namespace RuleFab.Rules.Yara.Syntax;

/// <summary>Cuts a YARA file into tokens. After a bad one it goes on, so that later rules are still found.</summary>
internal sealed class Lexer(SourceText source, DiagnosticBag diagnostics)
{
    private const int MaxNameLength = 128;

    private static readonly SearchValues<byte> Blanks = SearchValues.Create(" \t\r\n"u8);

    private static readonly SearchValues<byte> NameLetters =
        SearchValues.Create("0123456789_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"u8);

    private static readonly FrozenSet<string> Keywords =
    [
        "all", "and", "any", "ascii", "at", "base64", "base64wide", "condition", "contains", "defined", "endswith",
        "entrypoint", "false", "filesize", "for", "fullword", "global", "icontains", "iendswith", "iequals", "import",
        "in", "istartswith", "matches", "meta", "nocase", "none", "not", "of", "or", "private", "rule", "startswith",
        "strings", "them", "true", "wide", "xor",
    ];

    private readonly SourceCursor text = new(source);
    private string previous = "";

    /// <summary>Passes over blanks and comments. False where a comment is never closed, which is left unread.</summary>
    public static bool SkipTrivia(SourceCursor text)
    {
        while (true)
        {
            text.TakeWhile(Blanks);
            if (text.Take("//"u8))
            {
                text.TakeUntil("\n"u8);
            }
            else if (!text.Rest.StartsWith("/*"u8))
            {
                return true;
            }
            else if (text.Rest[2..].IndexOf("*/"u8) is var length and >= 0)
            {
                text.TakeBytes(length + "/**/".Length);
            }
            else
            {
                return false;
            }
        }
    }

    public Token Next()
    {
        if (!SkipTrivia(text))
        {
            diagnostics.Warning("unclosed-comment", text.Location, "this comment runs to the end of the file",
                "close it with */, or any rule after it is left out");
            text.TakeBytes(text.Rest.Length);
        }

        var start = text.Position;
        Token token;
        try
        {
            token = Scan(start);
        }
        catch (BadInputException exception)
        {
            token = new Token(TokenKind.Invalid, start, text.Position) { Error = exception.Errors[0] };
        }

        previous = token.Text;
        return token;
    }

    private Token Scan(int start) => text.Next switch
    {
        _ when text.AtEnd => new Token(TokenKind.End, start, start),
        '"' => Text(start),
        '/' => Constant(start, QuotedText.ReadRegex(text, out var isYaraX), isYaraX),
        '{' when previous == "=" => HexString(start),
        '$' or '#' or '@' or '!' when !text.Rest.StartsWith("!="u8) => StringName(start),
        >= '0' and <= '9' =>
            Constant(start, Numbers.Read(text), source.Bytes[start..text.Position].Contains((byte)'_')),
        var letter when NameLetters.Contains((byte)letter) => Word(start),
        > '\x7f' => Stray(start),
        _ => Punctuation(start),
    };

    private Token Constant(int start, Expression value, bool isYaraX = false) =>
        new(TokenKind.Constant, start, text.Position) { Value = value, IsYaraX = isYaraX };

    private Token Spelled(TokenKind kind, int start) =>
        new(kind, start, text.Position) { Text = Encoding.Latin1.GetString(source.Bytes[start..text.Position]) };

    private Token Word(int start)
    {
        if (text.TakeWhile(NameLetters).Length > MaxNameLength)
        {
            throw text.ErrorAt(start, "name-too-long", $"this name has over {MaxNameLength} characters", "shorten it");
        }

        var word = Spelled(TokenKind.Identifier, start);
        return Keywords.Contains(word.Text) ? word with { Kind = TokenKind.Symbol } : word;
    }

    private Token StringName(int start)
    {
        var sigil = text.TakeBytes(1)[0];
        text.TakeWhile(NameLetters);
        if (sigil == '$')
        {
            text.Take('*');
        }

        return Spelled(TokenKind.StringName, start);
    }

    private Token Text(int start)
    {
        try
        {
            return previous == "include"
                ? Constant(start, QuotedText.ReadPath(text))
                : Constant(start, QuotedText.ReadText(text, out var isYaraX), isYaraX);
        }
        catch (BadInputException exception) when (exception.Errors[0].Kind == QuotedText.Unclosed
            && StrayCharacter.CurlyQuoteIn(source, start, text.Position) is { } closer)
        {
            throw new BadInputException(closer);
        }
    }

    private Token Stray(int start)
    {
        Rune.DecodeFromUtf8(text.Rest, out _, out var length);
        text.TakeBytes(length);
        return new Token(TokenKind.Stray, start, text.Position);
    }

    private Token Punctuation(int start)
    {
        var isPair = text.Take(".."u8) || text.Take("<<"u8) || text.Take(">>"u8) || text.Take("<="u8)
            || text.Take(">="u8) || text.Take("=="u8) || text.Take("!="u8);
        text.TakeBytes(isPair ? 0 : 1);
        return Spelled(TokenKind.Symbol, start);
    }

    /// <summary>Finds only the closing brace. <see cref="HexStringParser"/> reads what lies before it.</summary>
    private Token HexString(int start)
    {
        while (SkipTrivia(text) && !text.AtEnd && !text.Take('}'))
        {
            text.TakeBytes(1);
        }

        return new Token(TokenKind.HexString, start, text.Position);
    }
}
