using System.Collections.Concurrent;
using RuleFab.Patterns.Regexes;
using RuleFab.Rules.Model;
using RuleFab.Rules.Snort.Flows;
using RuleFab.Stages.RuleTables.Formats;

namespace RuleFab.Stages.RuleTables.Planning;

/// <summary>What a core of rule tables does for each rule. No size or width changes it.</summary>
/// <param name="Rules">In the order read.</param>
/// <param name="Settings">How far Suricata follows flows.</param>
/// <param name="Flowbits">As <see cref="TableShape.Flowbits"/>.</param>
internal sealed record TablePlan(
    ImmutableArray<TableRule> Rules, FlowSettings Settings, ImmutableArray<string> Flowbits)
{
    /// <summary>What the rules ask of the decoders.</summary>
    public Needs Needs => Rules.SelectMany(rule => rule.Variants).Aggregate(Needs.None, (all, one) => all | one.Needs)
        | (Undecoded == 0 ? 0 : Needs.Streams)
        | (Settings.ReadsEncrypted ? Needs.Encrypted : 0)
        | (Settings.DecodesPathTwice || Settings.DecodesQueryTwice ? Needs.TwoDecodings : 0);

    /// <summary>The protocols that flag a flow.</summary>
    public AppProtocols Undecoded => Rules.Aggregate(AppProtocols.None, (all, rule) => all | rule.Rule.Undecoded);

    public static TablePlan Of(FlowRules set, ImmutableArray<string> earlierBits)
    {
        var bits = new Flowbits(set.Rules, earlierBits);
        var dfas = new ConcurrentDictionary<RegexNode, Lazy<TableDfa>>();
        TableDfa DfaOf(RegexNode regex) => dfas.GetOrAdd(regex, _ => new(() => TableDfa.Of(regex))).Value;

        var rules = new TableRule[set.Rules.Length];
        var order = set.Rules.Index().OrderBy(one => one.Item.Order).ToList();
        Parallel.For(0, rules.Length, place =>
            rules[order[place].Index] = Plan(order[place].Item, place + 1, bits, DfaOf));
        return new([.. rules], set.Settings, bits.Names);
    }

    private static TableRule Plan(FlowRule rule, int code, Flowbits bits, Func<RegexNode, TableDfa> dfaOf)
    {
        List<string> reasons = [.. rule.Caveats.Select(caveat => caveat.Reason)];
        var actions = bits.ActionsOf(rule, reasons);
        var variants = new Variants(rule, dfaOf, reasons).All();
        return new(rule, code, [.. reasons.Distinct()], actions.Length == 0 ? [] : variants, actions);
    }
}
