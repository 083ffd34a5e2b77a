using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using static RuleFab.Patterns.Regexes.RegexNode;

namespace RuleFab.Automata.Dfas;

internal enum NfaKind
{
    /// <summary>A match of the regex whose number is in <see cref="NfaNode.Other"/> has ended.</summary>
    Accept,
    Take,
    Fork,

    /// <summary>Tests the byte before.</summary>
    Behind,

    /// <summary>Its body starts at <see cref="NfaNode.Other"/>.</summary>
    Ahead,
}

internal readonly record struct NfaNode(
    NfaKind Kind, int Next, int Other = 0, ByteSet Set = default, bool Negated = false);

/// <summary>Thompson's automaton of some regexes, with a node for each look-around.</summary>
internal sealed class Nfa
{
    /// <param name="regexes">Trees of a <see cref="Regexes.RegexPlan"/>, whose look-behinds read one byte.</param>
    public Nfa(IEnumerable<RegexNode> regexes) =>
        Entries = [.. regexes.Select((regex, index) => Compile(regex, Add(new(NfaKind.Accept, 0, index))))];

    public List<NfaNode> Nodes { get; } = [];

    public int[] Entries { get; }

    public List<ByteSet> SetsOf(params NfaKind[] kinds) =>
        [.. Nodes.Where(node => kinds.Contains(node.Kind)).Select(node => node.Set).Distinct()];

    private int Add(NfaNode node)
    {
        Nodes.Add(node);
        return Nodes.Count - 1;
    }

    private int Compile(RegexNode node, int next) => node switch
    {
        Bytes bytes => Add(new(NfaKind.Take, next, Set: bytes.Set)),
        Choice choice => choice.Branches.Select(branch => Compile(branch, next))
            .Aggregate((one, other) => Add(new(NfaKind.Fork, one, other))),
        Repeat repeat => Enumerable.Range(0, repeat.Min)
            .Aggregate(OptionalRounds(repeat, next), (rest, _) => Compile(repeat.Body, rest)),
        Look(Bytes body, true, var negated) => Add(new(NfaKind.Behind, next, Set: body.Set, Negated: negated)),
        Look look => Add(
            new(NfaKind.Ahead, next, Compile(look.Body, Add(new(NfaKind.Accept, 0))), Negated: look.Negated)),
        _ => node.Children().Reverse().Aggregate(next, (rest, item) => Compile(item, rest)),
    };

    private int OptionalRounds(Repeat repeat, int next)
    {
        var entry = next;
        for (var round = repeat.Min; round < (repeat.Max ?? repeat.Min + 1); round++)
        {
            var fork = Add(default);
            var body = Compile(repeat.Body, repeat.Max is null ? fork : entry);
            Nodes[entry = fork] = new(NfaKind.Fork, body, next);
        }

        return entry;
    }
}
