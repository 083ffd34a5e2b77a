using RuleFab.Rules.Model;
using RuleFab.Traffic;

namespace RuleFab.Golden;

/// <summary>A <see cref="Firing"/>, with its packet and its rule.</summary>
internal sealed record Alert(Packet Packet, RuleLogic Logic, bool Undecided, Caveat? OfPacket = null)
{
    public Rule Rule => Logic.Rule;

    /// <summary>Why the rule's own tool might not agree.</summary>
    public IEnumerable<string> Caveats => Logic.Caveats
        .Concat(OfPacket is null ? [] : [OfPacket])
        .Select(caveat => caveat.Reason)
        .Concat(Undecided ? ["evaluating it took too many steps"] : []);
}
