using RuleFab.Stages.Descriptions;
using RuleFab.Stages.Results;

namespace RuleFab.Verification.Proof;

/// <summary>For a harness around the whole core, and the text that goes inside its units.</summary>
/// <param name="bench">Has the core.</param>
/// <param name="unit">The end of its name, if the harness is around another unit.</param>
/// <param name="opened">Ports that the core has gained.</param>
internal sealed class OutsideView(Workbench bench, string unit = "", params IEnumerable<UnitPort> opened)
{
    public string Name => bench.Core.Name;

    public string Unit => unit;

    /// <summary>As the core's Verilog has them.</summary>
    public List<UnitPort> Ports { get; } = [.. bench.PortsOf(unit), .. opened];

    public ResultLayout Layout => bench.Core.Layout;

    public bool HasReady => Has("s_axis_tready");

    public bool HasUser => Has("s_axis_tuser");

    public List<string> StageHarnesses => [.. bench.Core.Stages.Select(stage => stage.Harness).OfType<string>()];

    public bool HasMemoryUnit => bench.Has("_memory");

    public bool HasElastic => bench.HasElastic;

    public bool OpensTunnels => bench.Has("_frame_inner");

    /// <summary>In a core with a parser: that never stops, and has an elastic buffer of its own.</summary>
    public bool BuffersPayloads =>
        bench.Core.Flows is null && bench.PortsOf("_frame_parser").Any(port => port.Name == "out_room");

    public bool HasHoles => bench.Has("_flow_holes");

    /// <summary>The outputs that a reset must lower. AXI lets the one that is always high stay so.</summary>
    public List<string> Handshakes =>
    [
        .. Ports.Where(port => !port.IsInput).Select(port => port.Name).Where(name => name != "m_axi_rready")
            .Where(name => name.EndsWith("valid", StringComparison.Ordinal)
                || name.EndsWith("ready", StringComparison.Ordinal)),
    ];

    /// <summary>The epoch's bits in <c>m_axis_tuser</c>.</summary>
    public long EpochMask => ((1L << Layout.EpochField.Bits) - 1) << Layout.EpochField.Lsb;

    public long Epoch => bench.Core.Epoch;

    public int? Choice => bench.Core.Choice;

    /// <summary>In <c>hashed</c>: the number of each checker.</summary>
    public List<int> Checkers => [.. Enumerable.Range(0, bench.DefaultOf("_confirm", "CHECKERS") ?? 0)];

    public bool Makes(Claim claim) =>
        Claim.OfEveryCore.Contains(claim)
        || bench.Core.Stages.Exists(stage => stage.Claims.Contains(claim))
        || (claim == Claim.Fifos && (HasElastic || bench.Has("_fifo")));

    /// <summary>
    /// The claims that another's proof takes for granted. Two may rest on each other, as each needs only that the
    /// other has held in earlier cycles.
    /// </summary>
    public Claim[] Grounds(Claim claim) =>
        claim == Claim.OneLast && Makes(Claim.Fifos) ? [Claim.Fifos]
        : claim == Claim.Fifos && Makes(Claim.FramesHold) ? [Claim.OneLast]
        : [];

    private bool Has(string port) => Ports.Exists(one => one.Name == port);
}
