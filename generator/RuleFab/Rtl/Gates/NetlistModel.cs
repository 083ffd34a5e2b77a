using System.Diagnostics;

namespace RuleFab.Rtl.Gates;

/// <summary>
/// The table model of every logic engine: it evaluates a <see cref="Netlist"/> beat by beat, as the hardware does.
/// Pipeline registers delay all paths alike, so it looks through them.
/// </summary>
internal sealed class NetlistModel
{
    private readonly Netlist netlist;
    private readonly PreviousBeat[] registers;

    /// <summary>By net: a bit for each lane.</summary>
    private readonly int[] values;

    /// <summary>By net: what a register holds, or how long a counter's input has held.</summary>
    private readonly int[] stored;

    private readonly Dictionary<ShiftRegister, Queue<int>> lines = [];

    /// <summary>Starts as a core does after reset: registers with no fill hold what they happen to hold.</summary>
    public NetlistModel(Netlist netlist, Func<int> powerUpValue)
    {
        this.netlist = netlist;
        registers = [.. netlist.Nets.OfType<PreviousBeat>()];
        (values, stored) = (new int[netlist.IdLimit], new int[netlist.IdLimit]);
        foreach (var register in registers)
        {
            stored[register.Id] = Fill(register) ?? powerUpValue();
        }

        foreach (var line in netlist.Nets.OfType<ShiftRegister>())
        {
            lines[line] = new Queue<int>(Enumerable.Range(0, line.Bytes).Select(_ => powerUpValue() & 1));
        }
    }

    /// <summary>Gives the nets that come from outside a network of one lane.</summary>
    public Func<ForeignNet, bool> Foreign { get; init; } = _ => throw new InvalidOperationException();

    /// <summary>Takes one beat, a byte for every lane, and gives the codes of each lane that are not zero.</summary>
    public List<(int Lane, int Code)> Step(ReadOnlySpan<byte> beat, bool last, int codeWidth) =>
        Step(beat, netlist.Lanes, last, codeWidth);

    /// <summary>Takes one beat of a netlist that looks ahead, or that asks which bytes are present.</summary>
    /// <param name="window">A byte for every lane, and <see cref="Netlist.LookAhead"/> more.</param>
    /// <param name="present">How many of them are the packet's.</param>
    /// <param name="last">The beat is its packet's last.</param>
    /// <param name="codeWidth">The bits of one code.</param>
    public List<(int Lane, int Code)> Step(ReadOnlySpan<byte> window, int present, bool last, int codeWidth)
    {
        foreach (var net in netlist.Nets)
        {
            values[net.Id] = net switch
            {
                DataBit data => Column(window.Slice(data.Ahead, netlist.Lanes), data.Bit),
                PresentBit input => (1 << Math.Clamp(present - input.Ahead, 0, netlist.Lanes)) - 1,
                StreakCounter counter => Count(counter, last),
                JumpCounter jump => Follow(jump),
                ForeignNet foreign => Foreign(foreign) ? 1 : 0,
                _ => Evaluate(net),
            };
        }

        var codes = Enumerable.Range(0, netlist.Lanes)
            .Where(lane => Bits.IsSet(Value(netlist.Found), lane))
            .SelectMany(lane => netlist.CodeBits.Chunk(codeWidth).Select(code => (Lane: lane, Code: Word(code, lane))))
            .Where(slot => slot.Code != 0)
            .ToList();

        foreach (var register in registers)
        {
            stored[register.Id] = (last ? Fill(register) : null) ?? values[register.Source.Id];
        }

        return codes;
    }

    /// <summary>A bit for each lane of the last beat that was taken.</summary>
    public int Value(Signal signal) => signal.Inverted ? ~values[signal.Net.Id] : values[signal.Net.Id];

    private static int? Fill(PreviousBeat register) => register.Fill switch
    {
        BeforePacket.False => 0,
        BeforePacket.True => ~0,
        _ => null,
    };

    private int Evaluate(Net net) => net switch
    {
        Zero or Rom => 0,
        Gate gate => Evaluate(gate),
        Captured captured => Value(captured.Source),
        PreviousBeat => stored[net.Id],
        Carry carry => (values[carry.Draft.Id] << 1) | ((values[carry.Previous.Id] >> (netlist.Lanes - 1)) & 1),
        ShiftRegister line => Shift(line),
        LaneShift shift => (values[shift.Current.Id] << shift.Lanes)
            | ((values[shift.Previous.Id] >> (netlist.Lanes - shift.Lanes)) & ((1 << shift.Lanes) - 1)),
        RomColumn column => Enumerable.Range(0, netlist.Lanes)
            .Sum(lane => column.Rom.Memory[Word(column.Rom.Address, lane), column.Column] ? 1 << lane : 0),
        _ => throw new UnreachableException(),
    };

    private static int Column(ReadOnlySpan<byte> beat, int bit)
    {
        var column = 0;
        for (var lane = 0; lane < beat.Length; lane++)
        {
            column |= ((beat[lane] >> bit) & 1) << lane;
        }

        return column;
    }

    private int Evaluate(Gate gate)
    {
        var value = gate.Kind == GateKind.And ? ~0 : 0;
        foreach (var input in gate.Inputs)
        {
            value = gate.Kind switch
            {
                GateKind.And => value & Value(input),
                GateKind.Or => value | Value(input),
                _ => value ^ Value(input),
            };
        }

        return value;
    }

    private int Count(StreakCounter counter, bool last)
    {
        var (held, value) = (stored[counter.Id], 0);
        for (var lane = 0; lane < netlist.Lanes; lane++)
        {
            held = Bits.IsSet(values[counter.Source.Id], lane) ? Math.Min(held + 1, counter.Bytes) : 0;
            value |= held == counter.Bytes ? 1 << lane : 0;
        }

        stored[counter.Id] = last ? 0 : held;
        return value;
    }

    private int Follow(JumpCounter jump)
    {
        var left = Bits.IsSet(values[jump.First.Id], 0) ? -1 : Math.Max(-1, stored[jump.Id] - netlist.Lanes);
        foreach (var lane in Enumerable.Range(0, netlist.Lanes).Where(lane => Bits.IsSet(values[jump.Start.Id], lane)))
        {
            left = lane + Bits.RoundUp(Word(jump.Value, lane), jump.Alignment);
        }

        stored[jump.Id] = left;
        return left >= 0 && left < netlist.Lanes ? 1 << left : 0;
    }

    private int Shift(ShiftRegister line)
    {
        var (waiting, value) = (lines[line], 0);
        for (var lane = 0; lane < netlist.Lanes; lane++)
        {
            value |= waiting.Dequeue() << lane;
            waiting.Enqueue((values[line.Source.Id] >> lane) & 1);
        }

        return value;
    }

    private int Word(IEnumerable<Signal> bits, int lane) =>
        bits.Select((signal, bit) => ((Value(signal) >> lane) & 1) << bit).Sum();
}
