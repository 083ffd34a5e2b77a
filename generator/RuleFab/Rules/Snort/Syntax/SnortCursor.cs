using RuleFab.Diagnostics;
using RuleFab.Rules.Text;

namespace RuleFab.Rules.Snort.Syntax;

/// <summary>A place in Snort text that knows its lines, continuations and comments.</summary>
/// <param name="source">Gives the locations.</param>
/// <param name="text">The source, with one character for each byte.</param>
/// <param name="diagnostics">Takes the error of a comment that never ends.</param>
internal sealed class SnortCursor(SourceText source, string text, DiagnosticBag diagnostics)
{
    // The line of the last location. Most tokens are on the same line as the one before.
    private (int Number, int Start, int End) line = (0, 0, -1);

    public int Position { get; private set; }

    public bool AtEnd => Position == text.Length;

    /// <summary>The text seems to end with a line end, whether it does or not.</summary>
    public char Next => Position < text.Length ? text[Position] : '\n';

    public ReadOnlySpan<char> Before => text.AsSpan(0, Position);

    public ReadOnlySpan<char> Rest => text.AsSpan(Position);

    public ReadOnlySpan<char> RestOfLine => FirstLine(Rest);

    public bool OpensLine => Before.TrimEnd(" \t") is [] or [.., '\n'];

    public bool AtContinuation => Next == '\\' && Rest[1..].TrimStart(" \t") is [] or ['\n', ..];

    /// <summary>Whether this line end is the last one, or is followed by another rule or directive.</summary>
    public bool AtEndOfStatement =>
        Next == '\n' && (Rest.Length <= 1 || SnortLines.StartsStatement(FirstLine(Rest[1..])));

    public SourceLocation Location
    {
        get
        {
            if (Position > line.End)
            {
                var location = source.Locate(Position);
                line = (location.Line, Position - location.Column + 1, Position + RestOfLine.Length);
            }

            return new SourceLocation(source.Name, line.Number, Position - line.Start + 1);
        }
    }

    public void Advance(int count = 1) => Position = Math.Min(Position + count, text.Length);

    public void SkipIndent() => Advance(Rest.Length - Rest.TrimStart(" \t").Length);

    public void SkipLine() => Advance(RestOfLine.Length + 1);

    /// <summary>Skips blanks, line ends, continuations and comments.</summary>
    public void SkipTrivia()
    {
        while (!AtEnd)
        {
            if (Next is ' ' or '\t' or '\n' or '\f' or '\v' || AtContinuation)
            {
                Position++;
            }
            else if (Next is not ('#' or '/') || !SkipComment())
            {
                return;
            }
        }
    }

    public bool SkipComment()
    {
        const string Begin = "#begin";
        if (Rest.StartsWith("/*"))
        {
            SkipPast("*/", from: 2);
        }
        else if (Next != '#')
        {
            return false;
        }
        else
        {
            if (RestOfLine.TrimEnd().Equals(Begin, StringComparison.OrdinalIgnoreCase) && OpensLine)
            {
                SkipPast("\n#end", from: Begin.Length);
            }

            Advance(RestOfLine.Length);
        }

        return true;
    }

    private static ReadOnlySpan<char> FirstLine(ReadOnlySpan<char> lines) =>
        lines.IndexOf('\n') is var length and >= 0 ? lines[..length] : lines;

    private void SkipPast(string closing, int from)
    {
        var length = Rest[from..].IndexOf(closing, StringComparison.OrdinalIgnoreCase);
        if (length < 0)
        {
            diagnostics.Error(
                "unclosed-comment",
                Location,
                "the comment runs to the end of the file",
                $"end it with {closing.Trim()}");
        }

        Advance(length < 0 ? Rest.Length : from + length + closing.Length);
    }
}
