using RuleFab.Diagnostics;
using RuleFab.Engines;
using RuleFab.Patterns;
using RuleFab.Rtl;
using RuleFab.Rtl.Gates;
using RuleFab.Rules.Conditions;
using RuleFab.Rules.Model;
using RuleFab.Stages.WholeRules.Circuits;
using RuleFab.Stages.WholeRules.Planning;

namespace RuleFab.Stages.WholeRules;

/// <summary>A matcher that gives a verdict for each rule: a logic engine, and the rule stage after it.</summary>
/// <param name="Plan">Its rules.</param>
/// <param name="Scan">What works on bytes: the engine, the regexes and the cursors.</param>
/// <param name="Verdicts">What works on packets. Its hits are the rules' verdicts, from code 1 on.</param>
internal sealed record RuleDesign(RulePlan Plan, Netlist Scan, Netlist Verdicts) : Design
{
    /// <summary>Enough parts for a reader to find a rule, and too few to slow a simulator.</summary>
    private const int MostSections = 128;

    private const int LongestLine = 160;

    /// <summary>From when verdicts are given to the reporter until the next may be captured, at the soonest.</summary>
    private const int HandOverCycles = 3;

    /// <summary>The bytes of Ethernet's shortest frame. A packet's verdicts never need longer than it takes.</summary>
    private const int ShortestFrame = 64;

    /// <summary>The first stage in which a verdict is captured. Only one packet may end from there on.</summary>
    public int FirstCapture => Verdicts.Hits.Min(held => held.Stage) - 1;

    /// <summary>The fewest cycles from the end of one packet to that of the next, if at most one rule fires.</summary>
    public int PacketCycles => Stages - FirstCapture + HandOverCycles;

    /// <summary>The fewest cycles between two ends in the pipeline, as each verdict has one register.</summary>
    public int EndSpacing => Stages - FirstCapture + 1;

    /// <summary>The rules as they were read.</summary>
    public RuleSet? Source { get; init; }

    public override bool GivesCodes => false;

    /// <summary>The low bits of a code, which name a column of the reporter's square.</summary>
    public int ColumnBits => (CodeBits + 1) / 2;

    public int Rows => Math.Max(2, (Plan.Coded.Length >> ColumnBits) + 1);

    public override long LutsAt(int lanes) => (Scan.Gates * lanes) + Verdicts.Gates;

    public static RuleDesign Of(RulePlan plan, LogicSettings engine, int width)
    {
        if (plan.Coded.IsEmpty)
        {
            throw new BadInputException(
                "no-supported-rules",
                plan.Rules[0].Rule.Location,
                $"every rule is unsupported; of this one, {plan.Rules[0].Reasons.First()}",
                "'rulefab inspect --match rules' gives all the reasons");
        }

        HardwareLimits.CheckLogicPatternBytes(plan.Patterns.TotalBytes);
        var scan = new GateNetwork(width);
        var logic = plan.Patterns.Count > 0
            ? engine.Build(scan, plan.Patterns)
            : new EngineLogic(new Dictionary<Pattern, Signal>(), []);

        var network = new GateNetwork(lanes: 1, beside: scan);
        var regexes = engine.ForRegexes().NewCircuit(scan, RegexStates(plan));
        var fired = AddRules(plan, scan, network, new ConditionCircuit(scan, network, logic.Hits, regexes));
        var verdicts = network.FinishCaptured(fired, Math.Max(1, (ShortestFrame / width) - HandOverCycles));
        var netlist = scan.FinishFor(verdicts);
        return new RuleDesign(plan, netlist, verdicts)
        {
            Codes = ImmutableSortedDictionary<int, Pattern>.Empty,
            CodeBits = Math.Max(2, Bits.For(fired.Count)),
            LaneSlots = 1,
            Stages = verdicts.Latency,
            Tables = [.. netlist.Roms.Select(rom => rom.Memory)],
            TableBits = netlist.TableBits,
            Figures = [.. FiguresOf(plan), .. logic.Figures],
        };
    }

    private static long RegexStates(RulePlan plan) => plan.Coded
        .SelectMany(rule => rule.Condition.Chains())
        .SelectMany(chain => chain.Steps.OfType<ByAutomaton>())
        .Distinct<ByAutomaton>(ReferenceEqualityComparer.Instance)
        .Sum(regex => regex.Plan.States);

    private static List<(string, Signal)> AddRules(
        RulePlan plan, GateNetwork scan, GateNetwork verdicts, ConditionCircuit circuit)
    {
        var fired = new List<(string, Signal)>();
        foreach (var rules in plan.Coded.Chunk(Bits.DivideUp(plan.Coded.Length, MostSections)))
        {
            scan.Section(string.Join('\n', rules.SelectMany(Describe)));
            verdicts.Section($"Verdicts of {string.Join(" to ", new[] { rules[0].Stem, rules[^1].Stem }.Distinct())}.");
            foreach (var rule in rules)
            {
                fired.Add(($"{rule.Stem}_fired", circuit.Build(rule.Stem, rule.Condition)));
                HardwareLimits.Check(
                    (UInt128)(scan.Size + verdicts.Size),
                    StageLimits.Nets,
                    $"nets for its first {Wording.Count(fired.Count, "rule")}",
                    "select fewer rules, use a lower --width, or use --match fast-patterns");
            }
        }

        return fired;
    }

    private static IEnumerable<string> Describe(PlannedRule rule) => rule.Condition.Chains()
        .Select(chain => $"    {StepText.Of(chain.Steps)}")
        .Prepend($"{rule.Stem}: {rule.Rule.Name}")
        .Select(line => line.Replace('\n', ' '))
        .Select(line => line.Length > LongestLine ? $"{line[..LongestLine]}..." : line);

    private static IEnumerable<Figure> FiguresOf(RulePlan plan) =>
        from coverage in Enum.GetValues<Coverage>()
        let name = RulePlan.NameOf(coverage)
        select new Figure($"{name}_rules", $"Rules that are {name}", plan.Count(coverage));
}
