using System.Buffers;
using System.Text;
using RuleFab.Diagnostics;
using RuleFab.Rules.Text;

namespace RuleFab.Rules.Snort.Syntax;

/// <summary>
/// Cuts Snort text into tokens. The same characters mean different things in a header, a keyword and an argument, so
/// the parser asks for the kind of token that it expects.
/// </summary>
internal sealed class SnortTokenizer(SourceText source, string text, DiagnosticBag diagnostics)
{
    private static readonly SearchValues<char> KeywordCharacters =
        SearchValues.Create("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.-");

    private static readonly SearchValues<char> ArgumentMarks = SearchValues.Create(";\\\n#/)");
    private static readonly SearchValues<char> RegexMarks = SearchValues.Create(";\\\n)");
    private static readonly SearchValues<char> StringMarks = SearchValues.Create("\"\\\n");

    private readonly SnortCursor cursor = new(source, text, diagnostics);

    /// <summary>Rules repeat most of their words and arguments, so each is stored once.</summary>
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> known =
        new HashSet<string>().GetAlternateLookup<ReadOnlySpan<char>>();

    // An argument is one stretch of the text, unless comments or line breaks cut it into pieces.
    private readonly StringBuilder earlierPieces = new();
    private int pieceStart;

    public bool AtEnd => cursor.AtEnd;

    public SourceLocation Location => cursor.Location;

    public ReadOnlySpan<char> RestOfLine => cursor.RestOfLine;

    /// <summary>The error for the next character, if that is not ASCII.</summary>
    public Diagnostic? Unexpected => StrayCharacter.At(source, cursor.Position);

    /// <summary>Whether the text ends here, or another rule or directive starts.</summary>
    public bool AtNextStatement => cursor.AtEnd || (cursor.OpensLine && SnortLines.StartsStatement(cursor.RestOfLine));

    /// <summary>Goes to the next statement, if there is one. In Snort 2 a semicolon here opens a comment.</summary>
    public bool FindStatement()
    {
        while (At(';'))
        {
            cursor.Advance(cursor.RestOfLine.Length);
        }

        return !cursor.AtEnd;
    }

    public bool At(char punctuation)
    {
        cursor.SkipTrivia();
        return cursor.Next == punctuation;
    }

    public bool Take(char punctuation)
    {
        var found = At(punctuation);
        cursor.Advance(found ? 1 : 0);
        return found;
    }

    /// <summary>Reads up to a blank or the options' bracket. Blanks inside square brackets do not end it.</summary>
    public SnortToken ReadWord()
    {
        var (location, start, depth) = (Location, cursor.Position, 0);
        while (!AtEndOfWord(depth))
        {
            depth += cursor.Next switch { '[' => 1, ']' => -1, _ => 0 };
            cursor.Advance();
        }

        return new SnortToken(Store(cursor.Before[start..]), location);
    }

    /// <summary>Reads the rest of a directive, through its continuations and less its comments.</summary>
    public SnortToken ReadLine()
    {
        cursor.SkipIndent();
        var location = Location;
        var line = new StringBuilder();
        for (var continued = true; continued && !cursor.AtEnd; cursor.SkipLine())
        {
            var part = cursor.RestOfLine.Trim(" \t");
            continued = part.EndsWith('\\') || (part.StartsWith('#') && line.Length > 0);
            line.Append((part.IndexOf('#') is var comment and >= 0 ? part[..comment] : part).TrimEnd('\\')).Append(' ');
        }

        return new SnortToken(line.ToString().Trim(' ', '\t'), location);
    }

    /// <summary>In lower case; empty where no keyword stands.</summary>
    public SnortToken ReadKeyword()
    {
        var rest = cursor.Rest;
        var word = rest.IndexOfAnyExcept(KeywordCharacters) is var length and >= 0 ? rest[..length] : rest;
        var token = new SnortToken(Store(word).ToLowerInvariant(), Location);
        cursor.Advance(word.Length);
        return token;
    }

    /// <summary>Reads up to the semicolon, or up to the rule's closing bracket where that is left out.</summary>
    /// <param name="isRegex">A regex ends at its first bare semicolon, whatever quotes it holds.</param>
    public SnortToken ReadArgument(bool isRegex)
    {
        while ((cursor.Next is ' ' or '\t' or '\n' && !cursor.AtEndOfStatement) || cursor.AtContinuation)
        {
            cursor.Advance();
        }

        var (location, start) = (Location, cursor.Position);
        earlierPieces.Clear();
        pieceStart = start;
        if (!isRegex && cursor.Rest.TrimStart("! \t") is ['"', ..] opened)
        {
            cursor.Advance(cursor.Rest.Length - opened.Length);
            ScanString();
        }

        var marks = isRegex ? RegexMarks : ArgumentMarks;
        while (ScanTo(marks) != ';' && !AtClosingBracket(start, isRegex) && !cursor.AtEndOfStatement)
        {
            ScanMark();
        }

        var last = cursor.Before[pieceStart..];
        var whole = earlierPieces.Length == 0 ? last : earlierPieces.Append(last).ToString();
        return new SnortToken(Store(whole.TrimEnd(" \t")), location);
    }

    /// <summary>After an error, goes on to the next line that starts a rule or directive.</summary>
    /// <param name="statement">Where the faulty one starts.</param>
    public void Recover(SourceLocation statement)
    {
        while (!cursor.AtEnd && (Location.Line == statement.Line || !AtNextStatement))
        {
            cursor.SkipLine();
        }
    }

    private bool AtEndOfWord(int depth) => cursor.Next switch
    {
        '(' => !cursor.Before.EndsWith('$'),
        '\n' => depth <= 0 || cursor.AtEndOfStatement,
        ' ' or '\t' => depth <= 0,
        _ => depth <= 0 && cursor.AtContinuation,
    };

    private char ScanTo(SearchValues<char> marks)
    {
        cursor.Advance(cursor.Rest.IndexOfAny(marks) is var length and >= 0 ? length : cursor.Rest.Length);
        return cursor.Next;
    }

    private void ScanString()
    {
        var (opening, start) = (Location, cursor.Position);
        cursor.Advance();
        while (ScanTo(StringMarks) != '"')
        {
            if (cursor.AtEndOfStatement)
            {
                throw new BadInputException(StrayCharacter.CurlyQuoteIn(source, start, cursor.Position)
                    ?? Diagnostic.Error(
                        "unclosed-string",
                        opening,
                        "the string has no closing quote",
                        "end it with \", and write a backslash inside it as \\\\"));
            }

            if (cursor.Next == '\\')
            {
                ScanMark();
                continue;
            }

            diagnostics.Warning(
                "line-break-in-string",
                Location,
                "the string goes on in the next line, and the line break is not part of it",
                "join the lines, or write a line break as |0a|");
            Cut(static cursor => cursor.Advance());
        }

        cursor.Advance();
    }

    private void ScanMark()
    {
        if (cursor.AtContinuation)
        {
            // As in Snort 2, the next line's indent goes too.
            Cut(static cursor => cursor.SkipLine());
            Cut(static cursor => cursor.SkipIndent());
        }
        else if (cursor.Next == '\n')
        {
            Cut(static cursor => cursor.Advance());
            earlierPieces.Append(' ');
        }
        else if (AtArgumentComment())
        {
            Cut(static cursor => cursor.SkipComment());
        }
        else
        {
            cursor.Advance(cursor.Next == '\\' ? 2 : 1);
        }
    }

    /// <summary>Leaves out of the argument whatever <paramref name="skip"/> moves over.</summary>
    private void Cut(Action<SnortCursor> skip)
    {
        earlierPieces.Append(cursor.Before[pieceStart..]);
        skip(cursor);
        pieceStart = cursor.Position;
    }

    /// <summary>A URL can hold either mark, so only one that stands clear of the text opens a comment.</summary>
    private bool AtArgumentComment() => cursor.Next == '#'
        ? cursor.Before.TrimEnd(" \t") is [.., '\n'] || cursor.Before is [.., ',' or '"', ' ' or '\t']
        : cursor.Rest.StartsWith("/*") && cursor.Before[^1] is ' ' or '\t' or '\n' or ',' or '"';

    /// <summary>It ends its line, and closes no bracket of the argument's own.</summary>
    private bool AtClosingBracket(int argumentStart, bool isRegex)
    {
        if (cursor.Next != ')' || cursor.Rest[1..].TrimStart(" \t") is not ([] or ['\n', ..] or ['#', ' ', ..]))
        {
            return false;
        }

        var before = cursor.Before[argumentStart..].TrimEnd(" \t");
        var lastBracket = before.LastIndexOfAny('(', ')');
        return before.EndsWith('"') || (!isRegex && (lastBracket < 0 || before[lastBracket] == ')'));
    }

    private string Store(ReadOnlySpan<char> word)
    {
        if (!known.TryGetValue(word, out var stored))
        {
            known.Set.Add(stored = word.ToString());
        }

        return stored;
    }
}
