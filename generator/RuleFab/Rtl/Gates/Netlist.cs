namespace RuleFab.Rtl.Gates;

/// <summary>
/// A finished <see cref="GateNetwork"/>: bytes in, and match codes out a fixed number of cycles later.
/// </summary>
internal sealed class Netlist
{
    /// <summary>By net: the lowest lane that is read, or <see cref="Lanes"/> where none is.</summary>
    private readonly int[] lowestLane;

    public Netlist(
        int lanes,
        IReadOnlyList<Net> nets,
        ImmutableArray<string> sections,
        ImmutableArray<Signal> codeBits,
        Signal found,
        ImmutableArray<Signal> hits)
    {
        (Lanes, Sections, CodeBits, Found, Hits) = (lanes, sections, codeBits, found, hits);
        lowestLane = [.. Enumerable.Repeat(lanes, nets.Count)];
        var waiting = new Stack<(Net Net, int Lane)>(Outputs.Select(output => (output.Net, 0)));
        while (waiting.TryPop(out var read))
        {
            if (!IsRead(read.Net))
            {
                PushSources(read.Net, waiting);
            }

            lowestLane[read.Net.Id] = Math.Min(lowestLane[read.Net.Id], read.Lane);
        }

        Nets = [.. nets.Where(IsRead)];
        Gates = Nets.Count(net => net is Gate);
        LookAhead = Nets.OfType<ByteInput>().Select(input => input.Ahead).DefaultIfEmpty().Max();
    }

    public int Lanes { get; }

    /// <summary>Every net that an output depends on, in the order of their ids.</summary>
    public ImmutableArray<Net> Nets { get; }

    public ImmutableArray<string> Sections { get; }

    /// <summary>The bits of one lane's codes, one code after another.</summary>
    public ImmutableArray<Signal> CodeBits { get; }

    public Signal Found { get; }

    /// <summary>Outputs that are not encoded.</summary>
    public ImmutableArray<Signal> Hits { get; }

    public IEnumerable<Signal> Outputs => [.. CodeBits, Found, .. Hits];

    /// <summary>The bytes after the beat that it reads.</summary>
    public int LookAhead { get; }

    public int Latency => Found.Stage;

    /// <summary>Those of one lane, which are about as many at any width.</summary>
    public long Gates { get; }

    public IEnumerable<Rom> Roms => Nets.OfType<Rom>();

    /// <summary>The size of every copy of every table.</summary>
    public long TableBits => Roms.Sum(rom => rom.Memory.Size * Rom.Copies(Lanes, rom.Ports));

    /// <summary>The bound on net ids, for arrays that have an entry for each net.</summary>
    public int IdLimit => lowestLane.Length;

    /// <summary>A register that only feeds lane shifts keeps only its top lanes, from this one up.</summary>
    public int LowestLane(PreviousBeat register) => lowestLane[register.Id];

    private bool IsRead(Net net) => lowestLane[net.Id] < Lanes;

    private void PushSources(Net net, Stack<(Net Net, int Lane)> waiting)
    {
        foreach (var source in net.Sources)
        {
            waiting.Push((source, net switch
            {
                LaneShift shift when source == shift.Previous => Lanes - shift.Lanes,
                Carry carry when source == carry.Previous => Lanes - 1,
                _ => 0,
            }));
        }
    }
}
