using static RuleFab.Patterns.Regexes.RegexNode;

namespace RuleFab.Patterns.Regexes;

internal sealed partial class RegexParser
{
    private static readonly (string Opener, bool Behind, bool Negated)[] LookOpeners =
    [
        ("?=", false, false), ("*pla:", false, false), ("*positive_lookahead:", false, false),
        ("?!", false, true), ("*nla:", false, true), ("*negative_lookahead:", false, true),
        ("?<=", true, false), ("*plb:", true, false), ("*positive_lookbehind:", true, false),
        ("?<!", true, true), ("*nlb:", true, true), ("*negative_lookbehind:", true, true),
    ];

    private static readonly string[] OtherTests = ["?C", "DEFINE)", "VERSION=", "VERSION>="];

    private RegexNode? Group(int start, int depth)
    {
        if (depth > RegexLimits.Nesting)
        {
            throw text.TooLarge(
                start,
                $"groups are nested more than {RegexLimits.Nesting} deep",
                "drop the brackets that are not needed");
        }

        return text.IsYara ? YaraGroup(start, depth) : PcreGroup(start, depth);
    }

    /// <summary>Nothing can refer to a group, so none captures.</summary>
    private RegexNode? YaraGroup(int start, int depth)
    {
        if (text.IsYaraX && (text.Take("?P<") || text.Take("?<")))
        {
            Name(start, ">");
            return Body(start, depth);
        }

        return text.IsYaraX && text.Take("?") ? Flagged(start, depth) : Body(start, depth);
    }

    private RegexNode? PcreGroup(int start, int depth) =>
        LookAround(start, depth) is { } look ? look
        : text.Take("?>") || text.Take("*atomic:") ? new Atomic(Body(start, depth))
        : text.Take("*") ? throw text.RefuseVerb(start)
        : text.Take("?") ? MarkedGroup(start, depth)
        : Has(RegexFlags.NoAutoCapture) ? Body(start, depth)
        : new Capture(++groups.Count, Body(start, depth));

    /// <summary>From after <c>(?</c>.</summary>
    private RegexNode? MarkedGroup(int start, int depth) =>
        text.Take("|") ? Either(Enclosed(start, depth, shareNumbers: true))
        : text.Take("(") ? Fork(start, depth)
        : text.Take("P=") ? Reference(start, Name(start, ")"))
        : text.Take("P>") || text.Take("R") || text.Take("&") || GroupNumber(start) is not null
            ? throw text.Unsupported(start, Call)
        : text.Take("*") || text.Take("<*") ? throw text.Unsupported(start, "a look-around that is not atomic")
        : (text.Take("P<") ? Name(start, ">") : BracketedName(start)) is { } name
            ? new Capture(groups.Open(start, name, Has(RegexFlags.SharedNames)), Body(start, depth))
        : Flagged(start, depth);

    private RegexNode Body(int start, int depth) => Either(Enclosed(start, depth));

    private List<RegexNode> Enclosed(int start, int depth, bool shareNumbers = false)
    {
        var before = flags;
        var branches = Branches(depth, shareNumbers);
        flags = before;
        text.Close(start);
        return branches;
    }

    /// <summary>From after its bracket. Null, and nothing is taken, if it is another group.</summary>
    private Look? LookAround(int start, int depth)
    {
        if (Array.Find(LookOpeners, kind => text.Take(kind.Opener)) is not (not null, var behind, var negated))
        {
            return null;
        }

        var branches = Enclosed(start, depth);
        if (behind && !branches.TrueForAll(HasOneLength))
        {
            throw branches.SelectMany(RegexTree.Nodes).Any(x => x is BackReference or Conditional || x == Failure)
                ? text.Unsupported(start, "a look-behind whose length depends on a group or a verb")
                : text.Bad(start, "a look-behind has no fixed length", "give each of its branches one length");
        }

        return new Look(Either(branches), behind, negated);
    }

    /// <summary>PCRE asks this of each part, even of one that is repeated no times.</summary>
    private static bool HasOneLength(RegexNode node) => node switch
    {
        Look or Repeat { Body: Look { Behind: false } } => true,
        Repeat repeat when repeat.Min != repeat.Max => false,
        _ => node.FixedLength() is not null && node.Children().All(HasOneLength),
    };

    /// <summary><c>(?i-s:...)</c>, or <c>(?i-s)</c>, which holds to the end of the group around it.</summary>
    private RegexNode? Flagged(int start, int depth)
    {
        var before = flags;
        flags = text.TakeInlineFlags(flags);
        if (text.Take(")"))
        {
            return null;
        }

        if (!text.Take(":"))
        {
            throw text.IsYaraX && text.Rest is ['x' or 'u' or 'R', ..]
                ? text.Unsupported(start, "the start of a flag other than i, m, s and U")
                : text.Bad(start, $"{text.Since(start)} starts no known group", text.KnownFlags());
        }

        var body = Body(start, depth);
        flags = before;
        return body;
    }

    private Conditional Fork(int start, int depth)
    {
        var test = (RegexNode?)LookAround(start, depth) ?? GroupTest(start);
        return Enclosed(start, depth) switch
        {
            [var yes] => new Conditional(test, yes, Empty),
            [var yes, var no] => new Conditional(test, yes, no),
            _ => throw text.Bad(start, "a condition has more than two branches", "put brackets around some"),
        };
    }

    private GroupIsSet GroupTest(int start)
    {
        if (Array.Exists(OtherTests, text.Take) || TakesRecursion())
        {
            throw text.Unsupported(start, "a condition on neither a group nor a look-around");
        }

        var number = GroupNumber(start);
        var name = number is null ? BracketedName(start) ?? Name(start, "") : null;
        text.Close(start);
        return new GroupIsSet(groups.Refer(start, name, number ?? 0));

        bool TakesRecursion() =>
            text.Rest is ['R', .. var rest] && rest.TrimStart("0123456789") is [')' or '&', ..] && text.Take("R");
    }
}
