using RuleFab.Rtl.Gates;

namespace RuleFab.Rtl.Costs;

/// <summary>How a net holds its value.</summary>
internal enum Storage
{
    None,
    Register,
    History,
    Table,

    /// <summary>A counter, a long shift register or a captured verdict.</summary>
    Other,
}

/// <summary>What a net's readers and sources mean for its cost, on any fabric and at any width.</summary>
/// <param name="Net">The net.</param>
/// <param name="Leaves">The inputs of the cone of gates that ends in it, or 0 if none does.</param>
/// <param name="IsChained">It is a gate with no register that a history reads, and no other gate.</param>
/// <param name="Storage">Its kind of register.</param>
/// <param name="Run">The plain registers in a row that lead to it, and that nothing else reads.</param>
/// <param name="KeptLanes">Of a history.</param>
internal readonly record struct NetFacts(Net Net, int Leaves, bool IsChained, Storage Storage, int Run, int KeptLanes)
{
    // Copies, so that a pass over the facts need not visit each net.
    public int Id { get; } = Net.Id;

    public int Section { get; } = Net.Section;

    /// <summary>For each net that is no draft, in order.</summary>
    public static NetFacts[] Of(Netlist netlist)
    {
        List<Net> nets = [.. netlist.Nets.Where(net => !net.IsDraft)];
        var uses = UsesOf(netlist, nets);
        var (leaves, runs) = (new int[netlist.IdLimit], new int[netlist.IdLimit]);

        // A gate that one other reads melts into it.
        bool Melts(Net net) => uses[net.Id] is { Readers: 1, ByGate: true } && net is Gate { Registered: false };

        var facts = new NetFacts[nets.Count];
        for (var index = 0; index < facts.Length; index++)
        {
            var net = nets[index];
            foreach (var source in net is Gate ? net.Sources : [])
            {
                leaves[net.Id] += Melts(source) ? leaves[source.Id] : 1;
            }

            var isPlain = net is Gate { Registered: true, Kept: false } or PreviousBeat { Fill: BeforePacket.Anything };
            var run = isPlain && Before(net) is { } before && uses[before.Id].Readers == 1 ? runs[before.Id] : 0;
            runs[net.Id] = isPlain ? run + 1 : 0;
            facts[index] = new NetFacts(
                net,
                Melts(net) ? 0 : leaves[net.Id],
                uses[net.Id] is { ByHistory: true, ByGate: false } && net is Gate { Registered: false },
                StorageOf(net),
                run,
                net is PreviousBeat history ? netlist.Lanes - netlist.LowestLane(history) : 0);
        }

        return facts;
    }

    private static Use[] UsesOf(Netlist netlist, List<Net> nets)
    {
        var uses = new Use[netlist.IdLimit];
        foreach (var net in nets)
        {
            foreach (var source in net.Sources)
            {
                var (readers, byGate, byHistory) = uses[source.Id];
                uses[source.Id] = new Use(readers + 1, byGate || net is Gate, byHistory || net is PreviousBeat);
            }
        }

        foreach (var output in netlist.Outputs)
        {
            uses[output.Net.Id].Readers++;
        }

        return uses;
    }

    private static Net? Before(Net net) => net switch
    {
        Gate { Sources: [Gate source] } => source,
        PreviousBeat { Source: PreviousBeat source } => source,
        _ => null,
    };

    private static Storage StorageOf(Net net) => net switch
    {
        Gate gate => gate.Registered ? Storage.Register : Storage.None,
        PreviousBeat => Storage.History,
        Rom => Storage.Table,
        Captured or ShiftRegister or StreakCounter => Storage.Other,
        _ => Storage.None,
    };

    private record struct Use(int Readers, bool ByGate, bool ByHistory);
}
