using RuleFab.Diagnostics;
using RuleFab.Engines;
using RuleFab.Rtl;
using RuleFab.Rtl.Costs;
using RuleFab.Rtl.Structure;
using RuleFab.Stages.Descriptions;
using RuleFab.Stages.Results;
using RuleFab.Traffic.Frames;

namespace RuleFab.Stages.Parser;

/// <summary>Takes Ethernet frames, and gives their payloads, with any header that a later stage reads.</summary>
internal sealed record ParserStage : Adapter
{
    private const string Flag = UnparsedFlag.Name;
    private const int StepCycles = 4;

    /// <summary>By default, a device with fewer LUTs gets no steps for tunnels.</summary>
    private const int LutsForTunnels = 10_000;

    private static readonly Port Unparsed = Counter(Flag, "that the parser flagged");

    private static readonly string[] Parts =
        ["delay", "shifter", "window", "link", "network", "extension", "transport", "trimmer", "aligner"];

    [Setting("Take whole Ethernet frames, and parse them in hardware")]
    public bool Frames { get; init; }

    [Setting("With frames: the VLAN tags that are read; a frame with more is flagged", Min = 0, Max = 8)]
    public int VlanTags { get; init; } = 2;

    [Setting("With frames: the IP extension headers that are read; a frame with more is flagged", Min = 0, Max = 8)]
    public int IpExtensions { get; init; } = 4;

    [Setting("With frames: flag an EtherType that is not known to hold no IP", Formerly = "off")]
    public bool FlagUnknownTypes { get; init; } = true;

    [Setting("With frames: flag IP fragments, which are not put together", Formerly = "off")]
    public bool FlagFragments { get; init; } = true;

    [Setting("With frames: flag UDP on the ports of VXLAN, Geneve and Teredo, where not opened", Formerly = "off")]
    public bool FlagUdpTunnels { get; init; } = true;

    [Setting(
        "With frames: scan each packet alone, and follow no flows; whole rules in logic always are", Formerly = "on")]
    public bool PerPacket { get; init; }

    [Setting("With flows: open one tunnel: MPLS, PPPoE, IP in IP, GRE, ERSPAN, VXLAN or Geneve", Formerly = "off")]
    public bool Tunnels { get; init; } = true;

    public override bool IsOn => Frames;

    public bool FollowsFlows => Frames && !PerPacket;

    public ParserReach Reach =>
        new(VlanTags, IpExtensions, FlagUnknownTypes, FlagFragments, FlagUdpTunnels, Tunnels && FollowsFlows);

    /// <summary>The tunnel's own, and those of the link, the network and the transport inside it.</summary>
    private int TunnelSteps => Reach.OpensTunnels ? 4 : 0;

    public override Stage SuitedTo(Demands demands) => this with
    {
        PerPacket = PerPacket || demands.AreRulesInLogic,
        Tunnels = Tunnels && demands.Device?.Luts is not < LutsForTunnels,
    };

    public override IEnumerable<Diagnostic> Refusals(Demands demands) => FollowsFlows && demands.AreRulesInLogic
        ? [Diagnostic.Error("bad-setting", null, "whole rules in logic see single packets", "leave per_packet out")]
        : [];

    /// <summary>A packet is a frame's payload, whatever the rules were written for.</summary>
    public override Demands AddTo(Demands demands) => demands with { ScansFiles = false };

    public override BeatStream Takes(BeatStream later, Blueprint core)
    {
        var frames = later.With(later["data"] with
        {
            Meaning = "An Ethernet frame from its destination address on, the first byte in the low lane",
        });
        const string Flow = "With a frame's first beat, from bit 0 up: to_server, to_client and established";
        return core.HasRuleTables ? frames.Without("user")
            : later.Has("user") ? frames.With(new("user", 3) { Meaning = Flow })
            : frames;
    }

    protected override StageTraits TraitsAt(int width) => StageTraits.OfAdapter with
    {
        Reach = Reach,
        SimulatedBytes = (2000 + (200 * width)) * (Reach.OpensTunnels ? 2 : 1),
        Claims = [Claim.Fifos],
        Harness = "stages/parser/proof.v",
    };

    protected override BeatStream Adapt(CoreBuilder core, BeatStream input, LaterStages later)
    {
        var payload = AddParser(core, input);
        var told = core.Manual.Input.Count;
        var results = later(payload);
        if (!FollowsFlows)
        {
            // What later stages ask of their input is the parser's to give, and not the user's.
            core.Manual.Input.RemoveRange(told, core.Manual.Input.Count - told);
            core.Top.Ports.Add(Unparsed);
            results = UnparsedFlag.MoveToFlags(core.Top, results);
        }

        var flag = results["flags"].Layout[Flag];
        var view = new { Reach, GivesHeader = input.Has("user"), Flag = flag };
        core.Manual.Input.Insert(0, core.Text("stages/parser/manual.md", view));
        return results;
    }

    private BeatStream AddParser(CoreBuilder core, BeatStream input)
    {
        var (lanes, givesHeader) = (core.Plan.Width, input.Has("user"));
        var cycles = 17 + (StepCycles * (IpExtensions + TunnelSteps));
        var shape = input.With(StreamSignal.Of("tag", input.Tag.With(Flag, 1)));
        var givesBoth = core.Plan.HasRuleTables;
        shape = givesHeader || givesBoth ? shape.With(new("user", HeaderLayout.Bits)) : shape;
        shape = FollowsFlows ? shape.With(StreamSignal.Of("header", FlowHeader.Layout)) : shape;

        // A frame's last beat may give one more of payload. Beside the parser alone, so deep a buffer is never small.
        var slack = cycles + 1;
        var stops = !FollowsFlows && core.Stops(core.Plan.Replicas * core.Plan.MatcherLuts, shape, slack);
        var payload = core.Top.NewStream(stops ? "payload" : "parsed", stops ? shape : shape.Unstoppable());
        UseParts(core, givesHeader);
        var tuple = FollowsFlows ? FlowHeader.Layout : null;
        var view = new { Reach, GivesHeader = givesHeader, GivesBoth = givesBoth, Tuple = tuple, Stops = stops };
        core.Place(
            new("stages/parser/frame_parser", view),
            new()
            {
                ["LANES"] = lanes,
                ["COUNT_BITS"] = Bits.For(lanes),
                ["TAG_BITS"] = input.Tag.Bits,
                ["VLAN_TAGS"] = VlanTags,
                ["EXTENSIONS"] = IpExtensions,
            },
            [
                .. input.Join("in", Beats),
                .. payload.Join("out", "data keep user? header? tag last valid ready? room?"),
                .. FollowsFlows ? [] : new[] { Drives(Unparsed) },
            ]);
        core.Latency += cycles + (stops ? 1 : FollowsFlows ? 0 : Buffers.ElasticCycles);
        core.Cost(fabric => [Cost(lanes, input.Without("user").PayloadBits, givesHeader, fabric)]);

        // The flow table never stops either, so one buffer stands behind both.
        return FollowsFlows ? payload with { UnderWay = slack }
            : stops ? payload
            : core.Elastic(payload, "payload", slack);
    }

    private void UseParts(CoreBuilder core, bool givesHeader)
    {
        var view = new
        {
            Reach,
            Harmless = EtherTypes.WithoutIp.Select(type => $"{type:x4}").Chunk(8),
            HeaderLayout.Fields,
            HeaderLayout.TunnelBit,
            GivesBoth = core.Plan.HasRuleTables,
            Header = FlowHeader.Layout,
        };
        string[] tunnels = Reach.OpensTunnels ? ["tunnel", "inner"] : [];
        string[] fields = givesHeader ? ["fields"] : FollowsFlows ? ["tuple"] : [];
        core.Use("common/skid");
        Array.ForEach(
            [.. Parts, .. tunnels, .. fields], part => core.Use(new HdlUnit($"stages/parser/frame_{part}", view)));
    }

    /// <summary>A formula that is fitted to Yosys.</summary>
    private CostPart Cost(int lanes, int beatBits, bool givesHeader, Fabric fabric)
    {
        var (steps, hasWideLuts) = (IpExtensions + TunnelSteps, fabric.LutInputs > 4);

        // Of the 512 bits for a rule stage, rules seldom read more than addresses, ports and flags.
        var fields = givesHeader || FollowsFlows ? 330 : 0;
        var starts = Bits.DivideUp(lanes, lanes % 4 == 0 ? 4 : 2 - (lanes % 2));
        var shifts = starts == 1 ? 0 : Bits.DivideUp(Bits.For(starts - 1), hasWideLuts ? 2 : 1);
        var shifters = shifts * ((8 * lanes) + 110 + (20 * steps) + Math.Min(fields, 8 * lanes));
        var decoders = hasWideLuts ? 300 + (70 * steps) : 380 + (90 * steps);
        var buffered = beatBits + fields;
        var logic = new AreaEstimate(
            decoders + shifters + (12 * Math.Max(lanes - 8, 0)) + (fields / 2) + buffered,
            420 + (44 * lanes) + (steps * (100 + lanes)) + (2 * fields) + (2 * buffered));

        // The bits of all delay lines, most of which are 4 cycles long.
        var delayed = (7 * lanes * (3 + steps)) + 80 + (15 * steps);
        return new("Frame parser", logic + (fabric.HasShiftRegisters ? new(delayed, 0) : new(0, delayed * 9 / 2)));
    }
}
