using RuleFab.Diagnostics;
using RuleFab.Engines;
using RuleFab.Golden;
using RuleFab.Rtl;
using RuleFab.Rtl.Costs;
using RuleFab.Rtl.Structure;
using RuleFab.Stages.Descriptions;

namespace RuleFab.Stages.Flows;

/// <summary>
/// Finds each payload's flow, and puts the last bytes of its stream in front of it. So any matcher finds a pattern
/// that is cut over segments. What it cannot put in order, it flags.
/// </summary>
internal sealed record FlowStage : Stage
{
    /// <summary>The key of the table's size. A core that follows no flows leaves it to its engine.</summary>
    public const string SizeKey = "flows";

    /// <summary>The bytes of a frame's shortest headers, in whose cycles as long a carry hides.</summary>
    public const int HeaderBytes = 54;

    private const long MostBits = 1L << 31;

    /// <summary>By default, a lane of the bus brings so many flows, as far as so many bits of RAM hold them.</summary>
    private const int FlowsForALane = 2048, BitsForALane = 384 << 10;

    /// <summary>Only a device's lack of RAM brings the default below this, however long the carry is.</summary>
    private const int UsefulFlows = 512;

    /// <summary>The flows may take one part in so many of each kind of RAM, and the holes of theirs.</summary>
    private const int DeviceShare = 4, ShareBesideTables = 32, HoleShare = 8;

    /// <summary>A core whose rules can be replaced has at least so long a carry.</summary>
    private const int ReloadableCarry = 32;

    /// <summary>Rule tables need a carry only for their keys, and a run must fit a processor's ring.</summary>
    private const int TableCarry = 8, TableRun = 8192;

    private const int LongCarry = 128, ShortestFrame = 60;

    [Setting(
        "With frames: the flows that it follows; 0 suits the width and the device",
        Max = FlowShape.MostEntries,
        IsOpenAtZero = true)]
    public int Flows { get; init; }

    [Setting(
        "With frames: the last bytes of a stream that are kept; 0 suits the patterns",
        Max = CarryLength.Most,
        IsOpenAtZero = true)]
    public int Carry { get; init; }

    [Setting("With frames: the holes in streams that can wait for late segments", Max = FlowShape.MostHoles)]
    public int Holes { get; init; } = 4;

    [Setting(
        "With frames: the bytes that can wait behind a hole; 0 suits the width",
        Max = FlowShape.MostRun,
        IsOpenAtZero = true)]
    public int HoleBuffer { get; init; }

    [Setting("With frames: the seconds, at 250 MHz, after which an idle flow may be forgotten", Min = 1, Max = 86400)]
    public int FlowTimeout { get; init; } = 600;

    private bool DropsEarly { get; init; }

    private FlowShape Shape => new(
        Math.Max(FlowShape.FewestEntries, Bits.PowerOfTwo(Flows)),
        Carry,
        DropsEarly ? 0 : Holes,
        Math.Max(FlowShape.LeastRun, Bits.PowerOfTwo(Math.Max(HoleBuffer, Carry + 1))),
        DropsEarly);

    public override bool IsIn(Blueprint core) => core.FollowsFlows;

    public override Stage SuitedTo(Demands demands)
    {
        if (demands.Matcher is not var (patterns, width, isReloadable))
        {
            return this;
        }

        var needed = CarryLength.Of(patterns);
        var spare = Math.Max(ReloadableCarry, Math.Min(FlowShape.RingFor(needed), needed + (needed / 10)));
        var hasTables = demands.TableWidth is not null;
        var carry = Carry > 0 ? Carry : hasTables ? TableCarry : isReloadable ? spare : Math.Max(needed, 1);
        var share = hasTables && demands.Device is { IsShortOfRam: true } ? ShareBesideTables : DeviceShare;
        var budget = Math.Min((long)width * BitsForALane, demands.Device?.RamBits / share ?? long.MaxValue);
        var one = new FlowShape(Entries: 1, carry, Holes, FlowShape.LeastRun, demands.IsInline);
        var fewest = demands.Device is null ? UsefulFlows : FlowShape.FewestEntries;
        var flows = Math.Clamp(budget / one.TableBits, fewest, width * FlowsForALane);
        flows = Math.Max(flows, FlowsWithUltraRam(one, width, demands.Device));
        var run = Math.Min(budget / HoleShare / (8 * Math.Max(Holes, 1)), hasTables ? TableRun : long.MaxValue);
        return this with
        {
            Flows = Flows > 0 ? Flows : 1 << (int)long.Log2(flows),
            Carry = carry,
            Holes = demands.IsInline || (demands.Device is not null && run < FlowShape.LeastRun / 4) ? 0 : Holes,
            HoleBuffer = HoleBuffer > 0
                ? HoleBuffer
                : 1 << (int)long.Log2(Math.Clamp(run, FlowShape.LeastRun, FlowShape.MostRun)),
            DropsEarly = demands.IsInline,
        };
    }

    public override IEnumerable<Diagnostic> Refusals(Demands demands) => demands.AreRulesInLogic && Flows > 0
        ? [Diagnostic.Error("bad-setting", null, "whole rules in logic see single packets", "leave flows out")]
        : [];

    public override string? FaultIn(IStoredParts stored) =>
        stored.Flows?.IsSound == false || stored.Flows?.NumberBits != stored.Output.Flows?.Number.Bits
        || (stored.Flows is not null && stored.Output.Unparsed is null)
            ? "its flows are out of range"
            : null;

    public override IEnumerable<StageTraits> TraitsIn(IStoredParts stored) => stored.Flows is null
        ? []
        :
        [
            new()
            {
                Stalls = true,
                SimulatedBytes = 3000 + (400 * stored.Width),
                Claims = [Claim.Fifos],
                Harness = "stages/flows/proof.v",
            },
        ];

    public override BeatStream Connect(CoreBuilder core, BeatStream input, LaterStages later)
    {
        var shape = Shape;
        Check(core, shape);
        (core.Flows, core.Payloads) = (shape, input);
        var results = new FlowUnits(core, shape, FlowTimeout).Connect(input, later);
        core.Throughput = Slowed(core.Throughput, core.Plan.Width, shape);
        var reasons = NamedReason.In(results["flags"].Layout["reason"].Bits);
        core.Manual.Input.Add(core.Text("stages/flows/manual.md", new { Shape = shape, Reasons = reasons }));
        core.Manual.Facts["flows"] =
            $"{Wording.Number(shape.Entries)}, with a carry of {Wording.Count(shape.Carry, "byte")} each way";
        return results;
    }

    /// <summary>The most flows whose memories take their share of both kinds of RAM. 0 with no UltraRAM.</summary>
    private static int FlowsWithUltraRam(FlowShape one, int width, DeviceSize? device)
    {
        bool Fits(int flows)
        {
            var bits = FlowCosts.Of(one with { Entries = flows }, width, queuedBeats: 0, Fabric.Usual)
                .SelectMany(part => part.Rams)
                .ToLookup(UltraRam.Suits, ram => ram.Bits);
            return device is { UltraRamBits: > 0 }
                && bits[true].Sum() <= device.UltraRamBits / DeviceShare
                && bits[false].Sum() <= device.RamBits / DeviceShare;
        }

        var most = Math.Min(width * FlowsForALane, (long)width * BitsForALane / one.TableBits);
        return Enumerable.Range(0, int.Log2(FlowShape.MostEntries) + 1)
            .Select(power => 1 << power)
            .LastOrDefault(flows => flows >= UsefulFlows && flows <= most && Fits(flows));
    }

    /// <summary>The worst is the shortest frames behind a whole carry; or with holes, also all bytes twice.</summary>
    private static Throughput Slowed(Throughput matcher, int width, FlowShape shape)
    {
        const int Payload = ShortestFrame - HeaderBytes;
        var beats = Bits.DivideUp(ShortestFrame, width);
        var cycles = Bits.DivideUp(shape.Carry + Payload, width) + (shape.Holes > 0 ? FlowUnits.HoleCycles : 0);
        var share = Math.Min(shape.Holes > 0 ? 0.5 : 1, (double)beats / cycles);
        var unhidden = Math.Max(shape.Carry - HeaderBytes, 0);
        return share == 1 ? matcher : new(
            Math.Min(matcher.Guaranteed, matcher.IsKeptUp ? width * share : matcher.Guaranteed * share),
            traffic => matcher.Cycles(traffic.WithCarry(unhidden)),
            $"{matcher.Words}. "
                + (unhidden > 0 ? "A segment's carry takes cycles too" : "Segments out of order take more cycles"));
    }

    private static void Check(CoreBuilder core, FlowShape shape)
    {
        var needed = CarryLength.Of(core.Plan.Patterns);
        var longest = $"the longest pattern needs a carry of {Wording.Count(needed, "byte")}";
        if (needed > shape.Carry)
        {
            var remedy = $"generate a core with --set carry={needed}, or cut the patterns with "
                + $"--match fast-patterns --max-length {shape.Carry + 1}";
            throw new BadInputException("no-carry", null, $"{longest}, and the core keeps {shape.Carry}", remedy);
        }

        if (shape.TableBits > MostBits)
        {
            var cause = $"{Wording.Count(shape.Entries, "flow")} with a carry of {Wording.Count(shape.Carry, "byte")} "
                + $"take {Wording.Number(shape.TableBits)} bits, and the most is {Wording.Number(MostBits)}";
            throw new BadInputException(
                "too-large", null, cause, $"lower flows, or for long patterns {CarryLength.Cut}");
        }

        if (needed > LongCarry)
        {
            var cause = $"{longest}, which takes {Wording.Count(2 * FlowShape.RingFor(shape.Carry), "byte")} of each "
                + $"flow, and {Wording.Count(Bits.DivideUp(shape.Carry, core.Plan.Width), "cycle")} of each segment";
            core.Warnings.Add(
                Diagnostic.Warning("long-carry", null, cause, $"for more flows and speed, {CarryLength.Cut}"));
        }
    }
}
