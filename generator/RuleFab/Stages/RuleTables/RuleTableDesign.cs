using RuleFab.Engines;
using RuleFab.Patterns;
using RuleFab.Rules.Conditions;
using RuleFab.Rules.Model;
using RuleFab.Stages.RuleTables.Formats;
using RuleFab.Stages.RuleTables.Hardware;
using RuleFab.Stages.RuleTables.Planning;
using RuleFab.Stages.RuleTables.Tables;
using RuleFab.Stages.WholeRules.Planning;

namespace RuleFab.Stages.RuleTables;

/// <summary>A matcher that is the same for all rules of one size, and gives verdicts from its tables.</summary>
/// <param name="Set">What those hold.</param>
/// <param name="Loadable">Their sizes, and the choice that puts them to use.</param>
internal sealed record RuleTableDesign(TableSet Set, Loadable Loadable) : Design
{
    /// <summary>The rules as they were read.</summary>
    public RuleSet? Source { get; init; }

    public RulePlan Coverage => field ??= CoverageOf(Set.Plan);

    public override bool GivesCodes => false;

    public override UpdateEffect Effect => Set.Shape.Banks == 1 ? UpdateEffect.HoldsTraffic : UpdateEffect.None;

    public override long LutsAt(int lanes) => TableCosts.LutsOfAProcessor * Set.Shape.Processors;

    /// <summary>The classes of the rules. None has a condition on a packet alone.</summary>
    public static RulePlan CoverageOf(TablePlan plan) => new(
    [
        .. from rule in plan.Rules
           let reasons = rule.Reasons.Select(reason => new Shortcoming(WholeRules.Planning.Coverage.Candidate, reason))
           select new PlannedRule(rule.Rule.Written, Condition.False, [.. reasons], false) { Code = rule.Code },
    ]);

    public static RuleTableDesign Of(TableSet set, int bank = 0, long epoch = 0)
    {
        var (shape, rams) = (set.Shape, new TableRams(set));
        var exact = set.Plan.Rules.Count(rule => rule.Reasons.IsEmpty);
        var loadable = Loadable.Of(GeometryOf(shape), BankChoice.Layout.Bits, BankChoice.Of(set, bank, epoch));
        var first =
            shape.UltraRam ? new FirstLoad(BankChoice.Empty(loadable.Choice), [rams.Loads(bank).First()]) : null;
        var unloaded = shape.UltraRam ? (long)LoadRun.WordBits * shape.Words : 0;
        return new(set, loadable with { Contents = rams.Digest(), FirstLoad = first })
        {
            Codes = ImmutableSortedDictionary<int, Pattern>.Empty,
            CodeBits = shape.CodeBits,
            LaneSlots = 1,
            Stages = 1,
            Tables = [.. rams.Memories()],
            TableBits = (rams.Memories().Sum(memory => memory.Size) + unloaded) * shape.Banks,
            Figures =
            [
                new("exact_rules", "Rules that are exact", exact),
                new("candidate_rules", "Rules that are candidate", set.Plan.Rules.Length - exact),
                new("rule_words", "Words of the rule table in use", set.Image.Words.Count),
                new("processors", "Rule processors", shape.Processors),
            ],
        };
    }

    /// <summary>
    /// New tables for a running core, and the phases that load them. With one bank, the choice of the other holds
    /// packets back meanwhile.
    /// </summary>
    /// <exception cref="BadInputException">The rules do not fit.</exception>
    public static (RuleTableDesign Design, ImmutableArray<UpdatePhase> Phases) Update(
        TablePlan plan, TableShape shape, Loadable running, long epoch)
    {
        if (!GeometryOf(shape).All(size => running.Geometry.GetValueOrDefault(size.Key) == size.Value))
        {
            throw Loadable.Damaged("its geometry is not that of its rule tables and their firmware");
        }

        var (set, bank) = (TableSet.Fit(plan, shape), (BankChoice.BankOf(running.Choice) + 1) % shape.Banks);
        var design = Of(set, bank, epoch + 1);
        var load =
            new UpdatePhase([.. new TableRams(set).Loads(bank)], design.Loadable.Choice, []) { IsNewEpoch = true };
        var hold = new UpdatePhase([], BankChoice.Holding(running.Choice), []);
        return (design, shape.Banks == 2 ? [load] : [hold, load]);
    }

    private static IEnumerable<(string Key, int Value)> GeometryOf(TableShape shape) =>
    [
        ("words", shape.Words),
        ("code_bits", shape.CodeBits),
        ("firmware", TableRams.DigestOfFirmware(shape)),
        .. Key.Kinds.Zip(shape.WideBits, (kind, bits) => ($"wide_bits{(int)kind}", bits)),
        .. Key.Kinds.Zip(shape.NarrowBits, (kind, bits) => ($"narrow_bits{(int)kind}", bits)),
    ];
}
