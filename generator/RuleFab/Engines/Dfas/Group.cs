using RuleFab.Automata.Dfas;
using RuleFab.Automata.Regexes;
using RuleFab.Patterns.Regexes;

namespace RuleFab.Engines.Dfas;

/// <summary>A regex, what is built for it, and the automaton of that alone.</summary>
internal sealed record Member(RegexPattern Regex, RegexPlan Plan, Automaton Automaton)
{
    private static readonly RegexUse Use = new(RegexOrigin.Packet, AllEnds: true, LookAhead: 16);

    /// <summary>The construction may take twice a table's states, as it is minimised afterwards.</summary>
    public static Member Of(RegexPattern regex, DfaSettings limits)
    {
        var built = DfaPlan.Of(
            regex.Root, Use, 2 * limits.TableStates, isPrompt: true, dfa => Automaton.Of(dfa, limits) is not null);
        return new(regex, built.Plan, Automaton.Of(built.Dfa, limits)!);
    }
}

/// <summary>The regexes of one table, slot by slot, and their joint automaton.</summary>
internal sealed record Group(ImmutableArray<Member> Members, Automaton Automaton)
{
    /// <summary>The groups in use that are tried for one regex.</summary>
    private const int Attempts = 24;

    public static Group Empty { get; } = new([], Automaton.Empty);

    /// <summary>Null if they do not fit a table. Any part of a group that fits does.</summary>
    public static Group? Of(IEnumerable<Member> members, DfaSettings limits) =>
        members.Aggregate((Group?)Empty, (group, member) => group?.With(member, limits));

    /// <summary>
    /// Puts each regex, the largest first, into the first group that holds it. The emptiest of those in use are tried,
    /// then an empty one, which is added if there is none.
    /// </summary>
    public static void Place(List<Group> groups, IEnumerable<Member> members, DfaSettings limits)
    {
        foreach (var member in members.OrderByDescending(member => member.Automaton.States))
        {
            var (index, joined) = groups.Index()
                .Where(one => !one.Item.Members.IsEmpty && one.Item.Members.Length < limits.TableRegexes)
                .OrderBy(one => one.Item.Automaton.States)
                .Take(Attempts)
                .Concat(groups.Index().Where(one => one.Item.Members.IsEmpty))
                .Append((Index: groups.Count, Item: Empty))
                .Select(one => (one.Index, Joined: one.Item.With(member, limits)))
                .First(one => one.Joined is not null);
            groups.AddRange(index == groups.Count ? [Empty] : []);
            groups[index] = joined!;
        }
    }

    private Group? With(Member member, DfaSettings limits) =>
        Automaton.With(member.Automaton, Members.Length, limits) is { } joint ? new(Members.Add(member), joint) : null;
}
