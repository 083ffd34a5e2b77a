using RuleFab.Rtl.Gates;

namespace RuleFab.Rtl.Costs;

/// <summary>Divides the cost of a netlist between the signals that it is built for.</summary>
internal static class CostShares
{
    /// <summary>
    /// By net: its own cost and its shares of its sources', divided by the number of its readers on the way to an end.
    /// </summary>
    public static double[] Of(Netlist netlist, IReadOnlyList<Signal> ends, Func<Net, double> costOf)
    {
        var order = SourcesFirst(netlist, ends);
        var (places, uses) = (new int[netlist.IdLimit], new int[netlist.IdLimit]);
        for (var place = 0; place < order.Count; place++)
        {
            places[order[place].Id] = place;
        }

        // The edge that closes a loop carries nothing, or a state would pay a share to itself.
        bool Carries(Net source, Net net) => places[source.Id] < places[net.Id];
        foreach (var net in order)
        {
            foreach (var source in net.Sources)
            {
                uses[source.Id] += Carries(source, net) ? 1 : 0;
            }
        }

        foreach (var end in ends)
        {
            uses[end.Net.Id]++;
        }

        var shares = new double[netlist.IdLimit];
        foreach (var net in order)
        {
            var carried = 0.0;
            foreach (var source in net.Sources)
            {
                carried += Carries(source, net) ? shares[source.Id] : 0;
            }

            shares[net.Id] = (costOf(net) + carried) / uses[net.Id];
        }

        return shares;
    }

    /// <summary>Depth first with a stack of its own, as a chain of states can be thousands long.</summary>
    private static List<Net> SourcesFirst(Netlist netlist, IEnumerable<Signal> ends)
    {
        var (order, isSeen) = (new List<Net>(), new bool[netlist.IdLimit]);
        var waiting = new Stack<(Net Net, bool IsDone)>(ends.Select(end => (end.Net, false)));
        while (waiting.TryPop(out var next))
        {
            if (next.IsDone)
            {
                order.Add(next.Net);
            }
            else if (!isSeen[next.Net.Id])
            {
                isSeen[next.Net.Id] = true;
                waiting.Push((next.Net, true));
                foreach (var source in next.Net.Sources)
                {
                    waiting.Push((source, false));
                }
            }
        }

        return order;
    }
}
