using RuleFab.Cores;
using RuleFab.Engines;
using RuleFab.Rtl;
using RuleFab.Rtl.Gates;
using RuleFab.Stages.WholeRules.Planning;

namespace RuleFab.Stages.WholeRules;

/// <summary>The shell of a rule core: a pipeline that also carries the header, the matcher, and the reporter.</summary>
internal static class RuleShell
{
    /// <summary>From when verdicts are given to the reporter until the next may be captured, at the soonest.</summary>
    public const int HandOverCycles = 3;

    private const int ReporterCycles = 4;

    /// <summary>The cycles from a packet's last beat to its first result, if that beat has a lane to spare.</summary>
    public static int Latency(RuleDesign design) =>
        Bits.DivideUp(design.Scan.LookAhead, design.Scan.Lanes) + 1 + design.Stages + ReporterCycles;

    /// <summary>The engine of a spec that can carry the rule stage.</summary>
    /// <exception cref="BadInputException">It has no wire for each literal, or it has replicas.</exception>
    public static LogicSettings EngineOf(CoreSpec spec)
    {
        if (spec.EngineSettings is not LogicSettings engine)
        {
            var able = EngineList.All.Where(one => one.Tuned is LogicSettings).Select(one => one.Name);
            throw new BadInputException(
                "no-rule-stage",
                null,
                $"the rule stage follows a logic engine, and {spec.Engine.Name} keeps its patterns in tables",
                $"leave --arch out, use {string.Join(", ", able)}, or use --match fast-patterns");
        }

        return spec.Shell.Replicas == 1 ? engine : throw new BadInputException(
            "bad-setting",
            null,
            "a core of whole rules has no replicas",
            $"use a --width up to {spec.Engine.Widths.Max()}, and several cores for more");
    }

    /// <summary>The usual format with one slot, so that all that reads results reads these too.</summary>
    public static ResultLayout LayoutOf(RuleDesign design, CoreSpec spec)
    {
        // A sketch is not compiled, so this is where one with replicas is refused.
        _ = EngineOf(spec);
        var code = new BitField(spec.Shell.OffsetBits, design.CodeBits);
        var lane = new BitField(code.Msb + 1, 1);
        return new ResultLayout(
            ResultLayout.Rule,
            TdataBits: Bits.RoundUp(lane.Msb + 1, 8),
            spec.Shell.TagBits,
            TuserBits: 4,
            Offset: new BitField(0, code.Lsb),
            [new SlotLayout(code, lane)],
            Wrapped: new BitField(0, 1))
        {
            Confirm = new BitField(1, 1),
            Drop = new BitField(2, 1),
            Pass = new BitField(3, 1),
        };
    }

    public static TopLevel Around(RuleDesign design, ResultLayout layout)
    {
        var (lanes, ahead, stages) = (design.Scan.Lanes, design.Scan.LookAhead, design.Stages + 1);
        Wire[] ofMatcher =
        [
            new("enable", null), new("step", stages), new("clear", stages),
            new("data", 8 * (lanes + ahead)), new("present", lanes + ahead), new("header", HeaderLayout.Bits),
        ];
        Wire[] ofVerdicts = [new("verdict_tag", layout.TidBits), new("verdict_valid", null), new("verdict_busy", null)];
        var matcherLinks = ofMatcher.Select(wire => new Link(wire.Name, wire.Name)).ToList();
        IEnumerable<Link> Verdicts(string side) =>
            ofVerdicts.Select(wire => new Link($"{side}_{wire.Name.Split('_')[1]}", wire.Name));

        var pipeline = new Instance(
            "rule_pipeline",
            "u_pipeline",
            [
                new("LANES", lanes),
                new("AHEAD", ahead),
                new("STAGES", design.Stages),
                new("CAPTURE", design.FirstCapture),
                new("HEADER_BITS", HeaderLayout.Bits),
                new("TAG_BITS", layout.TidBits),
            ],
            [
                .. Stream("in", "s_axis", "user"), new("in_keep", "s_axis_tkeep"), .. Verdicts("out"), .. matcherLinks,
            ]);
        var matcher = new Instance(
            "matcher", "u_matcher", [], [.. matcherLinks, new("fired", "fired")], ReadsTables: true);
        var reporter = new Instance(
            "reporter",
            "u_reporter",
            ReporterParameters(design, layout),
            [.. Stream("out", "m_axis", "flags"), new("in_fired", "fired"), .. Verdicts("in")]);

        var ports = CorePorts.Streams(lanes, layout);
        ports.Insert(2, new("s_axis", "tuser", true, HeaderLayout.Bits, "The packet's header, with its first beat"));
        List<string> units = ["common/skid", "stages/whole-rules/rule_pipeline", "stages/whole-rules/reporter"];
        units.InsertRange(1, ahead > 0 ? ["lookahead"] : []);
        units.AddRange(design.Scan.Nets.OfType<JumpCounter>().Any() ? ["stages/whole-rules/jump"] : []);
        return new TopLevel(
            ports,
            [.. ofMatcher, new("fired", design.Rows << design.ColumnBits), .. ofVerdicts],
            [pipeline, matcher, reporter],
            [],
            units);
    }

    private static List<Link> Stream(string side, string bus, string user) =>
    [
        new("rst", "rst"),
        new($"{side}_data", $"{bus}_tdata"),
        new($"{side}_{user}", $"{bus}_tuser"),
        new($"{side}_tag", $"{bus}_tid"),
        new($"{side}_last", $"{bus}_tlast"),
        new($"{side}_valid", $"{bus}_tvalid"),
        new($"{side}_ready", $"{bus}_tready"),
    ];

    private static List<KeyValuePair<string, int>> ReporterParameters(RuleDesign design, ResultLayout layout)
    {
        KeyValuePair<string, int>[] Run(string name, Func<RuleFlags, bool> isSet)
        {
            var above = design.Plan.Coded.TakeWhile(rule => !isSet(rule.Flags)).Count();
            var upTo = above + design.Plan.Coded.Count(rule => isSet(rule.Flags));
            return [new($"{name}_ABOVE", above), new($"{name}_UP_TO", upTo)];
        }

        return
        [
            new("ROWS", design.Rows),
            new("ROW_BITS", design.CodeBits - design.ColumnBits),
            new("COLUMN_BITS", design.ColumnBits),
            new("OFFSET_BITS", layout.Offset.Bits),
            new("RESULT_BITS", layout.TdataBits),
            new("TAG_BITS", layout.TidBits),
            .. Run("CONFIRM", flags => flags.Confirm),
            .. Run("DROP", flags => flags.Drop),
            .. Run("PASS", flags => flags.Pass),
        ];
    }
}
