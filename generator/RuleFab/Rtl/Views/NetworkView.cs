using System.Diagnostics;
using RuleFab.Rtl.Gates;

namespace RuleFab.Rtl.Views;

/// <summary>A netlist laid out for the matcher's template, in parts: each has its nets, then their registers.</summary>
/// <param name="core">Its name.</param>
/// <param name="netlist">The netlist.</param>
/// <param name="codeWidth">The bits of each of its codes.</param>
/// <param name="subtype">What VHDL calls the type of its nets.</param>
internal sealed class NetworkView(string core, Netlist netlist, int codeWidth, string subtype = "lanes")
{
    /// <summary>Simulators are slow with a block for each register, and a reader is lost in one for all.</summary>
    private const int NetsInPart = 256;

    private const int MostInRow = 6, RowCharacters = 80;

    public string Core => core;

    public string Subtype => subtype;

    public int Lanes => netlist.Lanes;

    public int High => Lanes - 1;

    public List<PartView> Parts => field ??=
    [
        .. from section in netlist.Nets.GroupBy(net => net.Section).OrderBy(section => section.Key)
           from part in section.Chunk(NetsInPart).Index()
           select Part(part.Index == 0 ? Heading(netlist.Sections[section.Key]) : [], part.Item),
    ];

    public List<CodeView> Codes =>
    [
        .. Enumerable.Range(0, netlist.Lanes)
            .SelectMany(lane => netlist.CodeBits.Chunk(codeWidth).Select(code => LaneBits(code, lane)))
            .Select((bits, slot) => new CodeView(((slot + 1) * codeWidth) - 1, slot * codeWidth, bits)),
    ];

    public IEnumerable<HitView> Hits => netlist.Hits.Select((hit, index) =>
        new HitView(((index + 1) * netlist.Lanes) - 1, index * netlist.Lanes, hit.Net.Name, hit.Inverted));

    public InputView Found => new(netlist.Found.Net.Name, netlist.Found.Inverted);

    public bool HasCopies => Parts.Any(part => part.Copies.Count > 0);

    /// <summary>The registers that close loops, each under the later of itself and its source.</summary>
    private ILookup<Net, PreviousBeat> Loops => field ??= netlist.Nets.OfType<PreviousBeat>()
        .Where(register => register.ClosesLoop)
        .ToLookup(register => new[] { register.Source, register }.MaxBy(net => (net.Section, net.Id))!);

    private IEnumerable<int> LanesDownward => Enumerable.Range(0, netlist.Lanes).Reverse();

    private static string[] Heading(string text) =>
        [.. text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(HdlComment.Of)];

    private static string? Note(Net net) => net.Note is null ? null : HdlComment.Of(net.Note);

    private static string WordName(Rom rom, int lane) => $"{rom.Name}_lane{lane}";

    /// <summary>One lane of several signals, most significant first.</summary>
    private static List<BitView> LaneBits(IEnumerable<Signal> signals, int lane) =>
        [.. signals.Reverse().Select(signal => new BitView(signal.Net.Name, lane, signal.Inverted))];

    /// <summary>The net at the head of a delay line. The registers of one line are written together.</summary>
    private static Net HeadOf(Net net)
    {
        while (net is PreviousBeat { ClosesLoop: false } history)
        {
            net = history.Source;
        }

        return net;
    }

    private static Stamp StampOf(Gate gate)
    {
        var (texts, signs) = (new string[GateView.FirstInput + gate.Inputs.Length], new char[gate.Inputs.Length]);
        (texts[0], texts[1]) = (gate.Name, Note(gate) ?? "");
        var longest = 0;
        for (var index = 0; index < signs.Length; index++)
        {
            var name = texts[GateView.FirstInput + index] = gate.Inputs[index].Net.Name;
            longest = Math.Max(longest, name.Length);
            signs[index] = gate.Inputs[index].Inverted ? GateView.Inverted : ' ';
        }

        var kind = gate.Kept ? "copy" : gate.Registered ? "register" : "gate";
        var between = signs.Contains(GateView.Inverted) ? " and not " : " and ";
        var inRow = Math.Clamp(RowCharacters / (longest + between.Length), 2, MostInRow);
        return new Stamp(new GateView(kind, gate.Kind, new string(signs), gate.Note is not null, inRow), texts);
    }

    private PartView Part(string[] heading, Net[] nets)
    {
        var part = new PartView(heading, [], [], [], [], []);
        List<PreviousBeat> histories = [], closed = [];
        foreach (var net in nets)
        {
            closed.AddRange(Loops[net]);
            switch (net)
            {
                case PreviousBeat history:
                    histories.Add(history);
                    break;
                case Gate { Registered: true, Kept: false }:
                    part.Registers.Add(StampOf(net));
                    break;
                case Gate { Kept: true }:
                    part.Nets.Add(StampOf(net));
                    part.Copies.Add(part.Nets[^1]);
                    break;
                case not (Captured or AnyLane { IsAlias: true }):
                    part.Nets.Add(StampOf(net));
                    break;
            }
        }

        var declared = Alike(histories);
        part.Histories.AddRange(declared.SelectMany(alike => alike.Nets));
        var hasLoops = closed.Count > 0 || histories.Exists(history => history.ClosesLoop);
        part.Updates.AddRange(hasLoops ? Alike(histories.Where(one => !one.ClosesLoop).Concat(closed)) : declared);
        return part;
    }

    /// <summary>A loop's register keeps all lanes, as a linter would else find its source's low ones unread.</summary>
    private List<UpdateView> Alike(IEnumerable<PreviousBeat> histories) =>
    [
        .. from history in histories
           group history
               by (history.Stage, Low: history.ClosesLoop ? 0 : netlist.LowestLane(history), history.Fill) into alike
           let form = new HistoryView(alike.Key.Low, Lanes - alike.Key.Low, alike.Key.Fill == BeforePacket.True)
           select new UpdateView(
               alike.Key.Stage,
               IsCleared: alike.Key.Fill != BeforePacket.Anything,
               [.. alike.OrderBy(one => HeadOf(one).Id).Select(one => new Stamp(form, one.Name, one.Source.Name))]),
    ];

    private Stamp StampOf(Net net) => net switch
    {
        Gate gate => StampOf(gate),
        LaneShift shift => new(
            new ShiftView(High - shift.Lanes, Lanes - shift.Lanes), net.Name, shift.Current.Name, shift.Previous.Name),
        Carry carry => new(new CarryView(), net.Name, carry.Draft.Name, carry.Previous.Name),
        AnyLane any => new(new AnyLaneView(), net.Name, any.Source.Name),
        _ => new(View(net)),
    };

    private NetView View(Net net) => net switch
    {
        Zero => new NetView("zero", net.Name),
        DataBit data => new PickView(
            net.Name,
            null,
            [.. LanesDownward.Select(lane => new BitView("data", (8 * (lane + data.Ahead)) + data.Bit))]),
        PresentBit present => new PickView(
            net.Name, null, [.. LanesDownward.Select(lane => new BitView("present", lane + present.Ahead))]),
        HeaderBit bit => new PickView(net.Name, null, [new BitView("header", bit.Index)]),
        JumpCounter jump => new JumpView(
            net.Name,
            jump.Start.Name,
            jump.First.Name,
            jump.Start.Stage,
            jump.Alignment,
            [.. LanesDownward.Select(lane => LaneBits(jump.Value, lane))]),
        StreakCounter counter => new CounterView(
            net.Name,
            $"{counter.Source.Name} has held for {counter.Bytes} bytes",
            counter.Source.Name,
            net.Stage,
            counter.Width(netlist.Lanes),
            Bits.For(netlist.Lanes - 1),
            [.. LanesDownward.Select((lane, after) => new CounterLaneView(lane, counter.Bytes - 2 - after))]),
        ShiftRegister line => new LineView(net.Name, line.Source.Name, net.Stage, line.Bytes - 1),
        RomColumn column => new PickView(
            net.Name,
            Note(net),
            [.. LanesDownward.Select(lane => new BitView(WordName(column.Rom, lane), column.Column))]),
        Rom rom => View(rom),
        _ => throw new UnreachableException(),
    };

    private RomView View(Rom rom)
    {
        var copies = Enumerable.Range(0, netlist.Lanes).Chunk(rom.Ports).Select((lanes, copy) => new RomCopyView(
            $"{rom.Name}_copy{copy}",
            [.. lanes.Select(lane => new RomPortView(WordName(rom, lane), LaneBits(rom.Address, lane)))]));
        var (width, addressBits, depth) = (rom.Memory.Width, rom.Memory.AddressBits, rom.Memory.Depth);
        return new RomView(rom.Name, Note(rom), rom.Stage - 1, width - 1, addressBits - 1, depth - 1, [.. copies]);
    }
}
