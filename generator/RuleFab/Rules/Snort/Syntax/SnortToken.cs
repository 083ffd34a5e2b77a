using System.Text;
using RuleFab.Diagnostics;

namespace RuleFab.Rules.Snort.Syntax;

/// <summary>A word, list or argument. Each of its characters is one byte of the file.</summary>
internal readonly record struct SnortToken(string Text, SourceLocation Location)
{
    /// <summary>
    /// For a token that has a fault: the error for a curly quote in it, or for a character outside its quotes that is
    /// not ASCII. That is then the cause.
    /// </summary>
    public Diagnostic? StrayCharacter()
    {
        if (Ascii.IsValid(Text) && !Text.Contains('\e'))
        {
            return null;
        }

        var bytes = Encoding.Latin1.GetBytes(Text).AsSpan();
        var (opening, end) = (Text.IndexOf('"'), Text.LastIndexOf('"') + 1);
        return Rules.Text.StrayCharacter.In(bytes[..Math.Max(opening, 0)], Location)
            ?? Rules.Text.StrayCharacter.CurlyQuoteIn(bytes, Location)
            ?? Rules.Text.StrayCharacter.In(bytes[end..], Location.After(end));
    }

    /// <summary>The error for a fault in this token: its stray character, or else the one that is described.</summary>
    public BadInputException Error(string kind, string cause, string remedy, SourceLocation? place = null) =>
        new(StrayCharacter() ?? Diagnostic.Error(kind, place ?? Location, cause, remedy));
}
