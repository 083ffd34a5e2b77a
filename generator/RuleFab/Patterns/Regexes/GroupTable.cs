using RuleFab.Diagnostics;
using static RuleFab.Patterns.Regexes.RegexNode;

namespace RuleFab.Patterns.Regexes;

/// <summary>The numbers and names of a regex's groups, and the references to them.</summary>
internal sealed class GroupTable(RegexText text)
{
    private readonly Dictionary<string, List<int>> numbersOfName = [];
    private readonly Dictionary<int, string> nameOfNumber = [];

    /// <summary>A reference may come before its group. Until the end, its node holds its index in this list.</summary>
    private readonly List<(int Start, string? Name, int Number)> references = [];

    /// <summary>The number of the last group so far. Each branch of <c>(?|...)</c> winds it back.</summary>
    public int Count { get; set; }

    /// <summary>Opens a group with a name, and gives its number.</summary>
    public int Open(int start, string name, bool mayShareName)
    {
        var number = ++Count;
        if (!nameOfNumber.TryAdd(number, name))
        {
            return nameOfNumber[number] == name
                ? number
                : throw text.Bad(start, $"group {number} has two names", "give it the same name in each branch");
        }

        if (numbersOfName.TryAdd(name, [number]))
        {
            return number;
        }

        numbersOfName[name].Add(number);
        return mayShareName
            ? number
            : throw text.Bad(start, $"two groups are named {Wording.Quote(name)}", "rename one, or start with (?J)");
    }

    /// <summary>What stands for the group in a node, until <see cref="Resolve"/>.</summary>
    public int Refer(int start, string? name, int number = 0)
    {
        references.Add((start, name, number));
        return references.Count - 1;
    }

    /// <summary>A name that several groups share means the first of them that has matched.</summary>
    public RegexNode Resolve(RegexNode node) => node switch
    {
        _ when references.Count == 0 => node,
        BackReference reference => Copy(GroupsOf(reference.Group), reference.NoCase),
        GroupIsSet test => AnySet(GroupsOf(test.Group)),
        _ => node.Map(Resolve),
    };

    private static RegexNode AnySet(List<int> groups) => groups is [var only]
        ? new GroupIsSet(only)
        : new Look(FirstSet(groups, _ => Empty, otherwise: Never), Behind: false, Negated: false);

    private static RegexNode Copy(List<int> groups, bool noCase) =>
        FirstSet(groups[..^1], group => new BackReference(group, noCase), new BackReference(groups[^1], noCase));

    private static RegexNode FirstSet(IEnumerable<int> groups, Func<int, RegexNode> then, RegexNode otherwise) =>
        groups.Reverse()
            .Aggregate(otherwise, (later, group) => new Conditional(new GroupIsSet(group), then(group), later));

    private List<int> GroupsOf(int reference)
    {
        var (start, name, number) = references[reference];
        var groups = name is not null ? numbersOfName.GetValueOrDefault(name)
            : number >= 1 && number <= Count ? [number]
            : null;
        return groups switch
        {
            null => throw text.Bad(
                start,
                $"there is no group {(name is null ? Wording.Number(number) : Wording.Quote(name))}",
                @"refer to a group that it has, or write a byte as \xHH"),
            { Count: > RegexLimits.GroupsOfAName } => throw text.TooLarge(
                start, $"a reference names more than {RegexLimits.GroupsOfAName} groups", "give them other names"),
            _ => groups,
        };
    }
}
