using RuleFab.Diagnostics;
using RuleFab.Engines;
using RuleFab.Rtl;
using RuleFab.Rtl.Gates;
using RuleFab.Rtl.Structure;
using RuleFab.Stages.Descriptions;
using RuleFab.Stages.Results;
using RuleFab.Stages.WholeRules.Planning;

namespace RuleFab.Stages.WholeRules;

/// <summary>Whole rules in logic: a matcher that also reads headers, and a result for each verdict.</summary>
internal sealed record RuleStage : Stage
{
    private const string Folder = "stages/whole-rules";
    private const int ReporterCycles = 4;

    /// <summary>What a result says of its rule.</summary>
    public static Layout Flags { get; } = Layout.Empty.With("wrapped", 1, "always low")
        .With("confirm", 1, "the host must confirm the rule")
        .With("drop", 1, "its action is to drop")
        .With("pass", 1, "it is to pass");

    public override bool IsIn(Blueprint core) => core.Design is RuleDesign;

    public override string? FaultIn(IStoredParts stored) => stored switch
    {
        { Output.Record: not ResultLayout.Rule, Rules: null } => null,
        { Rules: [_, ..] rules, RuleSources: { } sources, Output.Confirm: not null, Codes.IsEmpty: true }
            when ManifestVerdict.AreSound(rules, sources, [.. stored.PathsOf(FileRole.Rules)]) => null,
        _ => "its rules are not all whole",
    };

    /// <summary>To a simulator, a flip-flop is as much work as a pattern byte.</summary>
    public override IEnumerable<StageTraits> TraitsIn(IStoredParts stored)
    {
        if (stored is { Rules: [_, ..], RuleTables: null })
        {
            yield return new()
            {
                Stalls = true,
                MatcherBytes = stored.Figures.GetValueOrDefault("estimated_ffs"),
                WhyNoMatcherProof = "there is no specification of whole rules",
            };
        }
    }

    public override BeatStream Takes(BeatStream later, Blueprint core) =>
        later.With(new("user", HeaderLayout.Bits) { Meaning = "The packet's header, with its first beat" });

    public override BeatStream Connect(CoreBuilder core, BeatStream input, LaterStages later)
    {
        var (plan, design) = (core.Plan, (RuleDesign)core.Plan.Design);
        RefuseReplicas(plan.Replicas, plan.Engine);
        var view = new RuleStageView(plan, design);
        var ahead = design.Scan.LookAhead;
        var verdicts = AddMatcher(core, design, view, ahead > 0 ? core.LookAhead(input, ahead, "window") : input);
        var results = AddReporter(core, design, verdicts);

        core.Latency += Bits.DivideUp(ahead, plan.Width) + design.Stages + 1 + ReporterCycles;
        core.Cost(fabric => new RuleCost(design, plan.Width, input.Tag.Bits, fabric).Parts());
        core.Throughput = ThroughputOf(design, plan.Width);
        core.Testbench.Work = design.Scan.Nets.Length;
        Describe(core, design, view);
        core.Manual.Results.Add(core.Text($"{Folder}/results.md", new { Layout = core.Layout.On(results) }));
        return later(results);
    }

    /// <exception cref="BadInputException">There are several.</exception>
    public static void RefuseReplicas(int replicas, Engine engine)
    {
        if (replicas > 1)
        {
            throw new BadInputException(
                "bad-setting",
                null,
                "a core of whole rules has no replicas",
                $"use a --width up to {engine.Widths.Max()}, and several cores for more");
        }
    }

    private static void Describe(CoreBuilder core, RuleDesign design, RuleStageView view)
    {
        var stored = new Lazy<ManifestRules>(() => ManifestRules.Of(design.Source!, design.Plan));
        core.Manifest.Rules = () => stored.Value;
        core.Files.Add(() => stored.Value.Copies);
        core.Codes.Add(() => stored.Value.Verdicts.Select(verdict => verdict.Meaning()));
        core.Costliest = fabric => RuleCost.Costliest(design, fabric);
        core.Reporting = new Reporting(Wording.Count(view.Count, "rule"))
        {
            IsAtPacketEnd = true,
            Example = new("A packet that fires two rules", Beat: 2, ["a rule", "another"]),
        };
        core.Manual.Input.Add(core.Text($"{Folder}/header.md", view));
        core.Manual.Format = $"A result names a rule that fired, by its code in {core.Layout.Slots[0].Code.Words}.";
    }

    /// <summary>A packet of one beat may fire every rule. On a sample, rules are taken to fire rarely.</summary>
    private static Throughput ThroughputOf(RuleDesign design, int width) => new(
        (double)width / Math.Max(design.PacketCycles, design.Plan.Coded.Length),
        traffic => traffic.Packets.Sum(packet => Math.Max((packet.Length / width) + 1L, design.PacketCycles)),
        $"{width}. A packet takes a cycle more if its last beat is full, and at least {design.PacketCycles} in all; "
            + "more if many rules fire");

    private static BeatStream AddMatcher(CoreBuilder core, RuleDesign design, RuleStageView view, BeatStream beats)
    {
        var top = core.Top;
        var shape = BeatStream.Of(beats.Tag, new StreamSignal("fired", view.FiredHigh + 1));

        // Only a packet's end needs room, and ends keep their distance.
        var (stages, slack) = (design.Stages + 1, Bits.DivideUp(design.Stages + 1, design.EndSpacing));
        var stops = core.Stops(core.Plan.MatcherLuts, shape, slack);
        var verdicts = top.NewStream("verdict", stops ? shape : shape.Unstoppable());
        Wire[] wires =
        [
            top.NewWire("enable", null), top.NewWire("step", stages), top.NewWire("clear", stages),
            top.NewWire("data", beats["data"].Bits), top.NewWire("present", beats["keep"].Bits),
            top.NewWire("header", HeaderLayout.Bits),
        ];
        core.Use("common/pipeline");
        core.Place(
            new($"{Folder}/packet_feeder", new { Stops = stops }),
            new()
            {
                ["LANES"] = design.Scan.Lanes,
                ["AHEAD"] = design.Scan.LookAhead,
                ["STAGES"] = design.Stages,
                ["CAPTURE"] = design.FirstCapture,
                ["HEADER_BITS"] = HeaderLayout.Bits,
                ["TAG_BITS"] = beats.Tag.Bits,
            },
            [
                .. beats.Join("in", "data keep user tag last valid ready"),
                .. verdicts.Without("fired").Join("out", "tag last valid ready? room?"),
                .. wires.Select(Connection.To),
            ],
            "feeder");
        core.Use(design.Scan.Nets.OfType<JumpCounter>().Take(1).Select(_ => $"{Folder}/jump"));
        core.Use(new HdlUnit($"{Folder}/matcher", view) { IsGateNetwork = true });
        core.PlaceMatcher([], [.. wires.Select(Connection.To), new("fired", verdicts["fired"].Tap)]);

        // Every rule may fire on each packet that is in the pipeline, the buffer or the reporter.
        core.Testbench.OwedResults += (long)view.Count * (slack + (stops ? 0 : Buffers.ElasticWords(slack)) + 2);
        core.Latency += stops ? 0 : Buffers.ElasticCycles;
        return stops ? verdicts : core.Elastic(verdicts, "caught", slack);
    }

    private static BeatStream AddReporter(CoreBuilder core, RuleDesign design, BeatStream verdicts)
    {
        // The usual format with one slot, so that all that reads results reads these too.
        var layout = core.Layout =
            ResultLayout.OfSlots(ResultLayout.Rule, core.OffsetBits, slots: 1, design.CodeBits, laneBits: 1);
        KeyValuePair<string, int>[] Run(string name, Func<RuleFlags, bool> isSet)
        {
            var above = design.Plan.Coded.TakeWhile(rule => !isSet(rule.Flags)).Count();
            var upTo = above + design.Plan.Coded.Count(rule => isSet(rule.Flags));
            return [new($"{name}_ABOVE", above), new($"{name}_UP_TO", upTo)];
        }

        var results = core.Top.NewStream("result", ResultStage.ResultsOf(layout, Flags, verdicts.Tag));
        core.Use("common/skid");
        core.Place(
            new($"{Folder}/reporter"),
            new Parameters
            {
                ["ROWS"] = design.Rows,
                ["ROW_BITS"] = design.CodeBits - design.ColumnBits,
                ["COLUMN_BITS"] = design.ColumnBits,
                ["OFFSET_BITS"] = layout.Offset.Bits,
                ["RESULT_BITS"] = layout.TdataBits,
                ["TAG_BITS"] = verdicts.Tag.Bits,
            }.With(Run("CONFIRM", rule => rule.Confirm))
                .With(Run("DROP", rule => rule.Drop))
                .With(Run("PASS", rule => rule.Pass)),
            [.. verdicts.Join("in", "fired tag last valid ready"), .. results.Join("out", ResultStage.Results)]);
        return results;
    }
}
