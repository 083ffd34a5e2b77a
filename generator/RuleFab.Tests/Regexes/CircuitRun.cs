using RuleFab.Rtl;
using RuleFab.Rtl.Gates;
using RuleFab.Traffic;

namespace RuleFab.Tests.Regexes;

/// <summary>Runs signals of a network on packets that follow each other, with junk wherever no byte is.</summary>
internal sealed class CircuitRun
{
    private readonly SplitMix junk = new(11);
    private readonly Netlist netlist;
    private readonly NetlistModel model;

    public CircuitRun(GateNetwork network, params Signal[] signals)
        : this(network.Finish([], network.False(), signals))
    {
    }

    /// <summary>The signals are its hits.</summary>
    public CircuitRun(Netlist netlist)
    {
        this.netlist = netlist;
        model = new NetlistModel(netlist, () => junk.Below(int.MaxValue));
    }

    /// <summary>For each signal, the lanes in which it holds: those of the bytes, and the one after them.</summary>
    public List<int>[] Lanes(ReadOnlySpan<byte> packet)
    {
        var (lanes, window) = (netlist.Lanes, netlist.Lanes + netlist.LookAhead);
        byte[] bytes = [.. packet, .. Enumerable.Range(0, window).Select(_ => "aab\n"u8[junk.Below(4)])];
        var held = netlist.Hits.Select(_ => new List<int>()).ToArray();
        for (var offset = 0; offset <= packet.Length; offset += lanes)
        {
            var left = packet.Length - offset;
            model.Step(bytes.AsSpan(offset, window), left, last: left < lanes, codeWidth: 30);
            foreach (var (hit, found) in netlist.Hits.Zip(held))
            {
                found.AddRange(Enumerable.Range(offset, Math.Min(lanes, left + 1))
                    .Where((_, lane) => Bits.IsSet(model.Value(hit), lane)));
            }
        }

        return held;
    }
}
