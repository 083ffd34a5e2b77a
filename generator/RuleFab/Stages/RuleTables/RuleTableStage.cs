using RuleFab.Diagnostics;
using RuleFab.Engines;
using RuleFab.Rtl;
using RuleFab.Rtl.Structure;
using RuleFab.Stages.Descriptions;
using RuleFab.Stages.Flows;
using RuleFab.Stages.Results;
using RuleFab.Stages.RuleTables.Formats;
using RuleFab.Stages.RuleTables.Hardware;
using RuleFab.Stages.WholeRules;

namespace RuleFab.Stages.RuleTables;

/// <summary>Whole rules on flows, from tables: filters in every lane, and processors that decode and decide.</summary>
internal sealed record RuleTableStage : Stage
{
    private const string Folder = "stages/rule-tables";

    /// <summary>From a beat that no processor needs to its result.</summary>
    private const int Cycles = 19;

    /// <summary>By default, so many lanes of the bus share a processor, and a small device has the fewest.</summary>
    private const int LanesForAProcessor = 2, FewestProcessors = 2, LutsForAProcessor = 20_000;

    /// <summary>By default, a ring holds so many beats, and a jumbo frame.</summary>
    private const int RingBeats = 1024, UsualRing = 16384, LargestRing = 1 << 16;

    /// <summary>The table of fewer would leave most of its blocks of UltraRAM empty.</summary>
    private const int RulesForUltraRam = 1000;

    [Setting(
        "With rule tables: the rule processors; 0 suits the width and the device",
        Max = 32,
        IsOpenAtZero = true)]
    public int Processors { get; init; }

    [Setting(
        "With rule tables: the bytes that can wait for each processor; a longer packet is flagged",
        Min = 2048,
        Max = LargestRing,
        IsPowerOfTwo = true)]
    public int Ring { get; init; } = UsualRing;

    [Setting(
        "With rule tables: the longest head or hello that is decoded; a longer one flags its flow",
        Min = 256,
        Max = 1 << 14,
        IsPowerOfTwo = true)]
    public int Head { get; init; } = 2048;

    [Setting("With rule tables: the unfinished heads that each processor can hold", Min = 1, Max = 32)]
    public int Heads { get; init; } = 4;

    [Setting("With rule tables: the steps of a packet; one that needs more is flagged", Min = 256, Max = 1 << 19)]
    public int Steps { get; init; } = 32768;

    [Setting(
        "With rule tables: the cycles by which the link may fall behind, before packets are only flagged",
        Min = 16,
        Max = 1 << 26)]
    public int Stall { get; init; } = 65536;

    [Setting("With rule tables: put the largest in UltraRAM, for the host to load; on where that suits")]
    public bool UltraRam { get; init; }

    public bool IsOn { get; private init; }

    private int ProcessorCount => Math.Max(Bits.PowerOfTwo(Processors), FewestProcessors);

    /// <summary>What the settings decide of the hardware.</summary>
    public TableShape Basis(int banks) => new(ProcessorCount, Ring, Head, Heads, Steps, Stall, banks)
    {
        UltraRam = UltraRam,

        // An update may bring any rule.
        Decoders = banks > 1 ? Needs.Decoders : Needs.None,
    };

    public override bool IsIn(Blueprint core) => core.Design is RuleTableDesign;

    public override Stage SuitedTo(Demands demands)
    {
        if (demands.TableWidth is not { } width)
        {
            return this;
        }

        if (demands.Device is { IsShortOfRam: true })
        {
            var processors = Processors > 0 ? Processors : FewestProcessors;
            return this with { IsOn = true, Processors = processors, Ring = 4096, Head = 1024, Heads = 2 };
        }

        var most = Math.Min(width / LanesForAProcessor, demands.Device?.Luts / LutsForAProcessor ?? int.MaxValue);
        var suited = 1 << (int)long.Log2(Math.Max(most, FewestProcessors));
        var isLarge = demands.Device?.UltraRamBits > 0 && demands.Rules.Length >= RulesForUltraRam;
        return this with
        {
            IsOn = true,
            Processors = Processors > 0 ? Processors : suited,
            Ring = Math.Clamp(width * RingBeats, UsualRing, LargestRing),
            UltraRam = UltraRam || isLarge,
        };
    }

    public override Loadable? LoadableIn(Design design) => (design as RuleTableDesign)?.Loadable;

    public override string? FaultIn(IStoredParts stored) => stored switch
    {
        { RuleTables: null } or { RuleTables.IsSound: true, Flows: not null, Control: not null, Rules: not null }
            => null,
        _ => "its rule tables are not whole",
    };

    public override IEnumerable<StageTraits> TraitsIn(IStoredParts stored) => stored.RuleTables is not { } shape
        ? []
        :
        [
            new()
            {
                Stalls = true,
                IsFollowed = true,
                HasOwnHandshakes = true,
                SimulatedBytes = 4000 * shape.Processors,
                MatcherBytes = 0,
                WhyNoMatcherProof = "there is no specification of rule tables",
                WhyNoDeliveryProof = "the proof takes no rule processors",
            },
        ];

    public override BeatStream Takes(BeatStream later, Blueprint core) =>
        later.With(new("user", HeaderLayout.Bits) { Meaning = "The packet's header, with its first beat" });

    public override BeatStream Connect(CoreBuilder core, BeatStream input, LaterStages later)
    {
        var (design, flows) = ((RuleTableDesign)core.Plan.Design, core.Flows!);
        var (shape, width) = (design.Set.Shape, core.Plan.Width);
        Check(shape, flows);
        input = shape.UltraRam ? AddGate(core, input) : input;
        var results = AddMatcher(core, new MatcherView(shape, flows, width, input.Tag), input);
        core.Latency += Cycles;
        core.Cost(fabric => TableCosts.Of(shape, flows, width, fabric));
        core.Throughput = TableCosts.ThroughputOf(design.Set, flows, width);
        core.Testbench.LongestWait += TableCosts.LongestWait(shape);
        core.Testbench.Work = long.MaxValue;
        core.Testbench.FollowsFrames = true;
        Describe(core, design, results);
        return later(results);
    }

    private static void Check(TableShape shape, FlowShape flows)
    {
        if (flows.Entries < 2 * shape.Processors)
        {
            var cause = $"each of {shape.Processors} processors needs two flows, and the core has {flows.Entries}";
            throw new BadInputException("bad-setting", null, cause, "raise flows, or lower processors");
        }
    }

    /// <summary>Holds all packets back until the rule table is loaded.</summary>
    private static BeatStream AddGate(CoreBuilder core, BeatStream input)
    {
        var own = core.Top.NewStream("loaded", new([new("valid"), new("ready")]));
        var choice = new Tap(core.LoadBus.Single(wire => wire.Name == "choice").Name);
        core.Place(
            new($"{Folder}/gate"),
            [],
            [
                new("empty", choice[BankChoice.Layout["empty"]]),
                .. input.Watch("in", "valid ready"), .. own.Join("out", "valid ready"),
            ]);
        return input.With(own["valid"]).With(own["ready"]);
    }

    private static BeatStream AddMatcher(CoreBuilder core, MatcherView view, BeatStream input)
    {
        // The usual format with one slot, so that all that reads results reads these too.
        var (design, numberBits) = (core.Plan.Design, core.Flows!.NumberBits);
        var layout = core.Layout =
            ResultLayout.OfSlots(ResultLayout.Rule, core.OffsetBits, slots: 1, design.CodeBits, laneBits: 1);
        var flags = UnparsedFlag.AddTo(RuleStage.Flags)
            .With(FlowLabel.LayoutOf(numberBits, FlowLabel.WideReasonBits).Fields);
        var results = core.Top.NewStream("result", ResultStage.ResultsOf(layout, flags, input.Tag));
        core.Use("common/memory", "common/fifo", "common/elastic", "common/modifier", "common/skid");
        core.UseRams(design);
        view.Units().ForEach(core.Use);
        core.PlaceMatcher(
            new()
            {
                ["LANES"] = core.Plan.Width,
                ["LANE_BITS"] = int.Log2(core.Plan.Width),
                ["TAG_BITS"] = input.Tag.Bits,
                ["FLOW_BITS"] = numberBits,
                ["CODE_BITS"] = design.CodeBits,
                ["OFFSET_BITS"] = layout.Offset.Bits,
                ["RESULT_BITS"] = layout.TdataBits,
            },
            [
                new("rst", new Tap("rst")), new("offered", core.Link!["valid"].Tap),
                .. core.Payloads!.Watch("payload", "keep user last valid"),
                .. input.Join("in", BeatStream.Packets), .. results.Join("out", ResultStage.Results),
            ]);
        return results;
    }

    private static void Describe(CoreBuilder core, RuleTableDesign design, BeatStream results)
    {
        var stored = new Lazy<ManifestRules>(() => ManifestRules.Of(design.Source!, design.Coverage, onFlows: true));
        core.Manifest.Rules = () => stored.Value;
        core.Manifest.RuleTables = design.Set.Shape;
        core.Files.Add(() => stored.Value.Copies);
        core.Codes.Add(() => stored.Value.Verdicts.Select(verdict => verdict.Meaning()));
        core.Costliest = _ => TableCosts.Costliest(design.Set.Plan);
        core.Reporting = new Reporting(Wording.Count(design.Set.Plan.Rules.Length, "rule"))
        {
            IsAtPacketEnd = true,
            Example = new("A packet that fires two rules", Beat: 2, ["a rule", "another"]),
        };
        core.Manual.Format = $"A result names a rule that fired, by its code in {core.Layout.Slots[0].Code.Words}.";
        var view = new { Layout = core.Layout.On(results), design.Set.Shape };
        core.Manual.Results.Add(core.Text($"{Folder}/results.md", view));
    }
}
