using static RuleFab.Patterns.Regexes.RegexNode;

namespace RuleFab.Patterns.Regexes;

internal sealed partial class RegexParser
{
    private const string Call = "the start of a call of a group";

    private readonly GroupTable groups = new(text);

    /// <summary>Null, and nothing is taken, if the escape is no back-reference.</summary>
    private BackReference? EscapedReference(int start)
    {
        if (text.Take("g<") || text.Take("g'"))
        {
            throw text.Unsupported(start, Call);
        }

        if (text.Take("g"))
        {
            var closer = text.Take("{") ? "}" : "";
            return GroupNumber(start) switch
            {
                { } group when text.Take(closer) => Reference(start, null, group),
                null when closer.Length > 0 => Reference(start, Name(start, closer)),
                _ => throw text.Bad(start, $"{text.Since(start)} names no group", @"write \g{1} or \g{name}"),
            };
        }

        if (text.Take("k"))
        {
            return Reference(start, text.Take("{") ? Name(start, "}") : BracketedName(start)
                ?? throw text.Bad(start, @"\k lacks its name", @"write \k<name>"));
        }

        // Of several digits, those that can name no group so far are a byte in octal.
        if (text.Rest is [>= '1' and <= '9' and var first, ..]
            && text.TakeNumber() is { } number
            && (number < 10 || first >= '8' || number <= groups.Count))
        {
            return Reference(start, null, number);
        }

        text.Index = start + 1;
        return null;
    }

    private BackReference Reference(int start, string? name, int number = 0) =>
        new(groups.Refer(start, name, number), Has(RegexFlags.NoCase));

    /// <summary>With a sign, it counts from here. Null, and nothing is taken, if no number is next.</summary>
    private int? GroupNumber(int start)
    {
        if (text.Rest is not ['+' or '-', >= '0' and <= '9', ..])
        {
            return text.TakeNumber();
        }

        return (text.Take(), text.TakeNumber()) switch
        {
            (_, 0) => throw text.Bad(start, $"{text.Since(start)} names no group", "the last one so far is -1"),
            ('+', var ahead) => groups.Count + ahead,
            (_, var back) => groups.Count + 1 - back,
        };
    }

    /// <summary><c>&lt;name&gt;</c> or <c>'name'</c>, if one is next.</summary>
    private string? BracketedName(int start) =>
        text.Take("<") ? Name(start, ">") : text.Take("'") ? Name(start, "'") : null;

    private string Name(int start, string closer)
    {
        var name = text.TakeWhile(next => ByteSet.Word.Contains(next));
        return name is [not (>= '0' and <= '9'), ..] && name.Length <= RegexLimits.NameLength && text.Take(closer)
            ? name
            : throw text.Bad(
                start,
                $"{text.Since(start)} lacks a name or its '{closer}'",
                $"use up to {RegexLimits.NameLength} letters, digits and _ in a name");
    }
}
