namespace RuleFab.Rtl.Gates;

// What the rule stage needs. It has a second network, of one lane, for what is true of a beat and not of a byte.
internal sealed partial class GateNetwork
{
    /// <summary>The nets built so far.</summary>
    public int Size => nets.Count;

    public Signal HeaderBit(HeaderBits field, int bit) => Once((typeof(HeaderBit), field.Lsb + bit), () =>
        new(Add(new HeaderBit(field.Lsb + bit), field.Bits == 1 ? $"is_{field.Name}" : $"{field.Name}_b{bit}", 0)));

    /// <summary>A signal of another network holds in some lane.</summary>
    public Signal AnyLane(GateNetwork other, Signal signal)
    {
        if (signal.Net is Zero)
        {
            return False() with { Inverted = signal.Inverted };
        }

        var source = other.Lanes == 1 ? signal : new Signal(other.Plain(signal));
        var net = source.Net;
        var any = Once((typeof(AnyLane), net), () =>
        {
            var folded = new AnyLane(net, isAlias: other.Lanes == 1);
            folded.Place(nets.Count, folded.IsAlias ? net.Name : names.Unique($"{net.Name}_any"), sections.Count - 1);
            nets.Add(folded);
            return new(folded);
        });
        return any with { Inverted = source.Inverted };
    }

    /// <summary>Ends the network at registers that each capture a verdict in its own stage, or a later one.</summary>
    /// <param name="verdicts">Each with a name for its register.</param>
    /// <param name="mostStages">How far apart the first and the last of those stages may be.</param>
    public Netlist FinishCaptured(List<(string Name, Signal Verdict)> verdicts, int mostStages)
    {
        var earliest = Math.Max(1, verdicts.Max(one => one.Verdict.Stage) + 1 - mostStages);
        ImmutableArray<Signal> held =
        [
            .. from one in verdicts
               let source = At(earliest, one.Verdict)
               select Once((typeof(Captured), source), () => new(Add(new Captured(source), one.Name))),
        ];
        return new Netlist(Lanes, nets, [.. sections], codeBits: [], found: held.MaxBy(one => one.Stage), held);
    }

    /// <summary>As <see cref="Earlier"/> by one byte, under a name that does not grow along a line of them.</summary>
    public Signal OneEarlier(Signal signal, string name)
    {
        if (signal.IsFalse())
        {
            return signal;
        }

        var previous = Add(new PreviousBeat(Plain(signal), BeforePacket.False), Lanes == 1 ? name : $"{name}_held");
        return new Signal(Lanes == 1 ? previous : Add(new LaneShift(previous, 1), name));
    }

    /// <summary>See <see cref="JumpCounter"/>. The bits of the value must be in the stage of the start.</summary>
    public Signal Jump(string name, Signal start, ImmutableArray<Signal> value, int alignment) =>
        Once((typeof(JumpCounter), start, alignment, string.Join(" ", value.Select(bit => bit.Net.Id))), () =>
            new(Add(new JumpCounter(Plain(start), Plain(At(start.Stage, this.First())), value, alignment), name)));

    /// <summary>Ends the network at the nets that another reads, each in its own stage.</summary>
    public Netlist FinishFor(Netlist reader)
    {
        ImmutableArray<Signal> read = [.. reader.Nets.OfType<AnyLane>().Select(any => new Signal(any.Source))];
        var present = Present();
        return new Netlist(Lanes, nets, [.. sections], codeBits: [], found: present, read);
    }
}
