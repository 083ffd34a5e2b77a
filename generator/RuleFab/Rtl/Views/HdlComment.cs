using System.Text;

namespace RuleFab.Rtl.Views;

internal static class HdlComment
{
    /// <summary>In any case, these make a comment a directive to some tool.</summary>
    private static readonly string[] Directives =
        ["synthesis", "synopsys", "pragma", "translate_o", "verilator", "altera", "exemplar", "cadence", "xilinx"];

    /// <summary>
    /// Makes a pattern's text safe for a line comment. What a tool might act on (a block comment, a macro, a
    /// directive such as <c>synthesis translate_off</c>) has its first character written in hex, as a rule would.
    /// </summary>
    public static string Of(string note)
    {
        StringBuilder? safe = null;
        for (var place = 0; place < note.Length; place++)
        {
            if (IsActive(note, place))
            {
                safe ??= new StringBuilder().Append(note, 0, place);
                safe.Append(null, $"|{(int)note[place]:x2}|");
            }
            else
            {
                safe?.Append(note[place]);
            }
        }

        return safe?.ToString() ?? note;
    }

    private static bool IsActive(ReadOnlySpan<char> note, int place) => note[place] switch
    {
        < ' ' or > '~' or '`' => true,
        '*' => note[..place].EndsWith('/') || note[(place + 1)..].StartsWith('/'),
        '\\' => !note[(place + 1)..].ContainsAnyExcept(' '),
        var letter => char.IsAsciiLetter(letter) && StartsDirective(note[place..]),
    };

    private static bool StartsDirective(ReadOnlySpan<char> text)
    {
        var first = char.ToLowerInvariant(text[0]);
        foreach (var directive in Directives)
        {
            if (directive[0] == first && text.StartsWith(directive, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }
}
