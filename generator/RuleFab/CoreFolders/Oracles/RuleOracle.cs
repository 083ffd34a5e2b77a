using RuleFab.CoreFolders.Stored;
using RuleFab.Diagnostics;
using RuleFab.Golden;
using RuleFab.Golden.Verdicts;
using RuleFab.Stages.WholeRules;
using RuleFab.Stages.WholeRules.Planning;
using RuleFab.Traffic;
using RuleFab.Traffic.Stimuli;

namespace RuleFab.CoreFolders.Oracles;

/// <summary>
/// A core must report the rules that the golden model finds, and each over-approximated rule whose weaker condition
/// holds within its <see cref="RuleBound"/>. So even a candidate's false positives are known in advance. A rule's match
/// is a <see cref="Match"/> of its index, at the end that an offset and a lane of 0 stand for.
/// </summary>
internal sealed class RuleOracle(StoredCore core, CodeHistory codes, StoredRules rules) : Oracle(core, codes)
{
    private const int End = 1;

    private readonly RuleModel golden = new(rules.Logic);
    private readonly ConditionModel conditions = new();

    private readonly List<int> overApproximated =
        [.. rules.Plan.Rules.Index().Where(rule => rule.Item.IsOverApproximated).Select(rule => rule.Index)];

    private readonly Dictionary<int, int> ruleOfCode = core.Rules.Index()
        .Where(rule => rule.Item.Code is not null)
        .ToDictionary(rule => rule.Item.Code!.Value, rule => rule.Index);

    public override bool SendsHeaders => true;

    public override IEnumerable<Transfer> Brief() => Stimulus(seed: 1).Short();

    public override IEnumerable<Transfer> Directed(int seed) => Stimulus(seed).Thorough();

    public override IEnumerable<Transfer> Sweep(int seed, long bytes) => Stimulus(seed + 1).Endless();

    /// <summary>In the order of the rules.</summary>
    public override List<Match> Expect(Transfer packet, long number = 1)
    {
        var alone = new Packet(0, packet.Bytes) { Header = packet.Header };
        var firings = golden.Evaluate(alone).ToLookup(firing => !firing.IsSure, firing => firing.Rule);
        var others = overApproximated.Union(firings[true]).Except(firings[false])
            .Where(rule => conditions.Holds(rules.Plan.Rules[rule].Condition, alone))
            .Where(rule => new RuleBound(rules.Logic[rule]).Admits(alone));
        var coded = firings[false].Concat(others).Where(rule => Core.Rules[rule].Code is not null);
        return [.. coded.Order().Select(rule => new Match(End, rule))];
    }

    public override IEnumerable<(long End, int Code)> Encode(List<Match> truth) =>
        truth.Select(match => (match.End, Core.Rules[match.Pattern].Code!.Value)).Order();

    public override RuleFlags FlagsOf(Match match) => RuleOf(match).Flags;

    public override ManifestVerdict RuleOf(Match match) => Core.Rules[match.Pattern];

    public override int[]? Decode(int code, long epoch, RuleFlags flags = default) =>
        ruleOfCode.TryGetValue(code, out var rule) ? [rule] : null;

    public override PacketComparison Compare(List<Match> truth, ReportedPacket packet) =>
        PacketComparison.Of(truth, [.. packet.Matches.OrderBy(match => match.Pattern)], Describe);

    private RuleStimulus Stimulus(int seed) =>
        new([.. rules.Plan.Coded.Select(rule => rule.Condition)], Core.Width, seed);

    private string Describe(Match match, string what)
    {
        var rule = Core.Rules[match.Pattern];
        var name = rule.Sid is { } sid ? $"sid {sid}" : $"the rule {Wording.Quote(rule.Rule)}";
        return $": {what} {name}, which is {RulePlan.NameOf(rule.Coverage)}";
    }
}
