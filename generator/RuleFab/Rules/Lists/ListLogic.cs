using RuleFab.Rules.Conditions;
using RuleFab.Rules.Hex;
using RuleFab.Rules.Model;

namespace RuleFab.Rules.Lists;

/// <summary>An entry of a list fires on any packet in which it has a match.</summary>
internal sealed record ListLogic(Rule Rule, StringForm Form) : RuleLogic(Rule)
{
    public override Condition Lower() => new PlacedString([Form], Rule.Name).Occurs;
}
