using RuleFab.Diagnostics;
using RuleFab.Engines;
using RuleFab.Rtl;
using RuleFab.Rtl.Costs;
using RuleFab.Rtl.Structure;
using RuleFab.Stages.Descriptions;
using RuleFab.Stages.Flows;
using RuleFab.Stages.Results;

namespace RuleFab.Stages.Inline;

/// <summary>What the inline wrapper does with a frame. The hardware has these values, and the larger wins.</summary>
internal enum FrameAction
{
    Pass,
    Mark,
    Drop,
}

/// <summary>What a result that the host must confirm does, where its rule would drop or pass.</summary>
internal enum CandidateAction
{
    /// <summary>No core with such a rule is built.</summary>
    Refuse,
    Mark,
    Drop,
}

/// <summary>Holds each frame until its last result has been taken, and then passes, marks or drops it.</summary>
internal sealed record InlineStage : Adapter
{
    public const string Bus = "m_axis_frame";

    private const string Name = "Inline wrapper";

    private static readonly Port Marked = Counter("marked", "that were sent on with a mark");
    private static readonly Port Dropped = Counter("dropped", "that were not sent on");

    [Setting("Hold each frame until its verdict, then pass, mark or drop it")]
    public bool Inline { get; init; }

    [Setting("With inline: the bytes that it holds; a longer frame is dropped", Min = ShortestFrame, Max = 1 << 20)]
    public int InlineBuffer { get; init; } = 16384;

    [Setting("With inline: what a match does to its frame, unless its rule says drop or pass")]
    public FrameAction OnMatch { get; init; } = FrameAction.Mark;

    [Setting("With inline: what becomes of a frame that was not inspected in full; drop, if the core drops any")]
    public FrameAction OnUnparsed { get; init; } = FrameAction.Mark;

    [Setting("With inline: what a rule that would drop or pass does if the core cannot decide it", Formerly = "mark")]
    public CandidateAction OnCandidate { get; init; }

    [Setting("With inline: the top bit of s_axis_tuser, with a frame's last beat, says that it is bad, and drops it")]
    public bool BadFrames { get; init; }

    public override bool IsOn => Inline;

    /// <summary>Counts the shortest Ethernet frames that fill the buffer.</summary>
    private int FrameBits => AddressBits(InlineBuffer, ShortestFrame);

    public override Demands AddTo(Demands demands) => demands with { IsInline = true };

    /// <summary>A core that drops fails closed, as Suricata does inline.</summary>
    public override Stage SuitedTo(Demands demands) =>
        Inline && new ActionCheck(this, demands).Drops ? this with { OnUnparsed = FrameAction.Drop } : this;

    public override IEnumerable<Diagnostic> Refusals(Demands demands) =>
        Inline ? new ActionCheck(this, demands).Refusals() : [];

    public override BeatStream Takes(BeatStream later, Blueprint core)
    {
        var (bits, rest) = later.Find("user") is { } user ? (user.Bits, $"{user.Meaning}. ") : (0, "");
        var meaning = $"{rest}Bit {bits}, with a frame's last beat: it is bad, and must be dropped";
        return BadFrames ? later.With(new("user", bits + 1) { Meaning = meaning }) : later;
    }

    protected override StageTraits TraitsAt(int width) => StageTraits.OfAdapter with
    {
        Stalls = true,
        HoldsFrames = true,
        TakesBadFlag = BadFrames,
        ActionOn = frame => (int)InlineModel.ActionOn(frame, this, width),
        Claims = [Claim.FramesHold],
        Harness = "stages/inline/proof.v",
    };

    protected override BeatStream Adapt(CoreBuilder core, BeatStream input, LaterStages later)
    {
        var (top, addressBits) = (core.Top, AddressBits(InlineBuffer, core.Plan.Width));
        var (frames, bad) = BadFrames ? SplitBadFlag(input) : (input, []);
        var (admitted, forward) = (top.NewStream("admitted", frames), Forward(core.Plan.Width, input.Tag.Bits));
        var (action, decided) = (top.NewWire("action", 2), top.NewWire("action_valid", null));
        core.Use("common/skid", "common/memory", "common/fifo");
        core.Place(
            new("stages/inline/inline", new { HasUser = frames.Has("user"), BadFrames }),
            SizesOf(frames).With([new("ADDRESS_BITS", addressBits), new("FRAME_BITS", FrameBits)]),
            [
                .. frames.Join("in", Beats), .. bad, .. admitted.Join("out", Beats),
                Connection.To(action), Connection.To(decided),
                .. forward.Select(port => new Connection($"frame_{SignalOf(port)}", new Tap(port.Name))),
                Drives(Marked), Drives(Dropped),
            ]);
        core.Latency += 1;
        core.Cost(fabric => [BufferCost(input, addressBits, fabric)]);
        core.Testbench.BufferedBytes += core.Plan.Width << addressBits;

        var results = later(admitted);
        RefuseToDropOn(core.Reporting.FalsePositives);
        var layout = core.Layout.On(results);
        Connection[] outputs = [new("out_action", new Tap(action.Name)), new("out_valid", new Tap(decided.Name))];
        AddVerdict(core, results, layout, outputs);
        top.Ports.AddRange([.. forward, Marked, Dropped]);
        var view = new { Bytes = core.Plan.Width << addressBits, Layout = layout, Settings = this };
        core.Manual.Input.Add(core.Text("stages/inline/manual.md", view));
        return results;
    }

    private static (BeatStream Frames, Connection[] Flag) SplitBadFlag(BeatStream input)
    {
        var (user, rest) = (input["user"].Tap, input["user"].Bits - 1);
        return (
            rest == 0 ? input.Without("user") : input.With(new("user", rest) { Tap = user[new(0, rest)] }),
            [new("in_bad", user[new(rest, 1)])]);
    }

    private static string SignalOf(Port port) => port.Role == "tid" ? "tag" : port.Role[1..];

    private static List<Port> Forward(int width, int tagBits) =>
    [
        new(Bus, "tdata", false, 8 * width, "The frames that pass, in order, each as it came"),
        new(Bus, "tkeep", false, width, "Lanes that hold a byte"),
        new(Bus, "tid", false, tagBits, "The frame's tag"),
        new(Bus, "tuser", false, 1, "The frame is marked; the same in all its beats"),
        new(Bus, "tlast", false, null, "The frame's last beat"),
        new(Bus, "tvalid", false, null, "A beat is offered; never low within a frame"),
        new(Bus, "tready", true, null, "It is taken"),
    ];

    private void RefuseToDropOn(string? falsePositives)
    {
        if (OnMatch == FrameAction.Drop && OnCandidate != CandidateAction.Drop && falsePositives is not null)
        {
            throw new BadInputException(
                "bad-setting",
                null,
                $"on_match=drop would drop frames on false positives, as {falsePositives}",
                "leave it at mark, use --match rules, or --set on_candidate=drop to accept false positives");
        }
    }

    private void AddVerdict(CoreBuilder core, BeatStream results, ResultLayout layout, Connection[] action)
    {
        var (slot, slots) = (layout.Slots[0], layout.Codes.Count);
        Parameters sizes = new()
        {
            ["RESULT_BITS"] = layout.TdataBits,
            ["USER_BITS"] = layout.TuserBits,
            ["SLOTS"] = slots,
            ["CODE_AT"] = layout.Codes[0].Lsb,
            ["CODE_BITS"] = slot.Code.Bits,
            ["SLOT_BITS"] = slot.Code.Bits + slot.Lane.Bits,
        };
        Parameters actions = new() { ["ON_MATCH"] = (int)OnMatch, ["ON_UNPARSED"] = (int)OnUnparsed };
        core.Testbench.Parameters = core.Testbench.Parameters.With(actions);
        var dropsCandidates = OnCandidate == CandidateAction.Drop;
        core.Testbench.DropsCandidates = dropsCandidates;
        var view = new { Layout = layout, DropsCandidates = dropsCandidates, Gap = (int)FlowReason.Gap };
        core.Place(
            new("stages/inline/verdict", view),
            sizes.With(actions),
            [.. results.Watch("in", "data last valid ready"), new("in_user", results["flags"].Tap), .. action]);
        core.Cost(fabric => [new(Name, new(8 + (slots * slot.Code.Bits / (fabric.LutInputs - 1)), slots + 14))]);
    }

    /// <summary>Two skid buffers, three FIFOs and two counters.</summary>
    private CostPart BufferCost(BeatStream input, int addressBits, Fabric fabric)
    {
        var (beat, addresses) = (input.PayloadBits, 3 * (addressBits + (2 * FrameBits)));
        var counters = fabric.LutInputs > 4 ? 0 : 2 * (CounterBits + 1);
        return new(
            Name,
            new AreaEstimate((2 * beat) + addresses + 30 + counters, (4 * beat) + addresses + 100),
            new RamShape(1 << addressBits, input.Without("user").PayloadBits, RamPorts.OneRead),
            new RamShape(1 << FrameBits, 1, RamPorts.OneRead),
            new RamShape(2 << FrameBits, 2, RamPorts.OneRead));
    }
}
