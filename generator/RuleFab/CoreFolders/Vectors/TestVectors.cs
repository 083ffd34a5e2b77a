using RuleFab.Automata;
using RuleFab.CoreFolders.Manifests;
using RuleFab.Cores;
using RuleFab.Golden;
using RuleFab.Stages.WholeRules.Planning;
using RuleFab.Traffic;
using RuleFab.Traffic.Flows;

namespace RuleFab.CoreFolders.Vectors;

/// <summary>
/// Writes the two files that a testbench reads: traffic as beats, and the golden model's matches as codes.
/// </summary>
internal sealed class TestVectors(
    Manifest manifest, CodeHistory codes, TextWriter stimulus, TextWriter expected, int reach = SearchTable.MaxReach)
{
    public const string StimulusFile = "tb/stimulus.txt";
    public const string ExpectedFile = "tb/expected.txt";

    private const int BeatOp = 0;
    private const int DoomedBeatOp = 1;
    private const int ResetOp = 2;
    private const int StartUpdateOp = 3;
    private const int AwaitUpdateOp = 4;
    private const int CheckRegistersOp = 5;

    private readonly FlowModel model = new(new LiteralModel(codes.Patterns, reach));
    private readonly RegexModel regexes = codes.NewRegexModel();
    private readonly AdapterVectors adapters = new(manifest.Adapters, manifest.Width);

    // An update clears all flows at a time that only the simulation knows. Those in use then are cleared by their tag.
    private readonly HashSet<int> unknownFlows = [];
    private bool isSwitching;

    /// <summary>For a core of whole rules.</summary>
    public RuleOracle? Rules { get; init; }

    public long Packets { get; private set; }

    public long Bytes { get; private set; }

    public long Beats { get; private set; }

    /// <summary>Whether the testbench can be told the codes, which it cannot if they depend on timing.</summary>
    public bool KnowsCodes { get; set; } = true;

    /// <summary>Packets that are too long for the core's offset.</summary>
    public long WrappedPackets { get; private set; }

    /// <summary>Those that are <see cref="Delivery.IsPastParser"/>: how many, and the number of the first.</summary>
    public (long Count, long First) PastParser { get; private set; }

    /// <summary>From here on, a packet's epoch depends on timing, so the testbench cannot be told its codes.</summary>
    public void StartUpdate()
    {
        stimulus.Write($"{StartUpdateOp} 0 0 0 0\n");
        (KnowsCodes, isSwitching) = (false, true);
    }

    /// <param name="switches">The update changes anything.</param>
    public void AwaitUpdate(bool switches)
    {
        stimulus.Write($"{AwaitUpdateOp} 0 0 0 0\n");
        isSwitching = false;
        if (switches)
        {
            model.ClearAll();
        }
    }

    /// <summary>Sends the next list of register accesses, which is no update. No traffic may follow.</summary>
    public void CheckRegisters() => stimulus.Write($"{CheckRegistersOp} 0 0 0 0\n{AwaitUpdateOp} 0 0 0 0\n");

    /// <summary>
    /// Adds a transfer, and gives its matches with the patterns of all epochs; null if a reset cuts it off.
    /// </summary>
    public List<Match>? Add(Transfer transfer)
    {
        var flow = FlowOf(transfer);
        var tag = TagOf(flow);
        var delivery = adapters.Deliver(transfer);
        if (transfer.Ending == Ending.Reset)
        {
            // The testbench follows each whole frame through these adapters, and cannot discard one.
            var copies = manifest.Adapters is { Inline: false, InputFifo: false } ? transfer.DoomedCopies : 0;
            var doomed = Enumerable.Repeat(delivery.Sent with { Ending = Ending.WithLastByte }, copies);
            Beats += doomed.Append(delivery.Sent).Sum(one => WriteBeats(DoomedBeatOp, one, tag));
            stimulus.Write($"{ResetOp} 0 0 0 0\n");
            model.ClearAll();
            return null;
        }

        Beats += WriteBeats(BeatOp, delivery.Sent, tag);
        List<Match> matches = Rules?.Expect(delivery.Scanned) ?? [];
        var beats = delivery.Scanned.BeatCount(manifest.Width);
        if (Rules is null)
        {
            model.Search(delivery.Scanned.Bytes.Span, flow, matches.Add);
            regexes.AddMatches(delivery.Scanned.Bytes.Span, matches, $"in packet {Packets + 1}");
        }

        foreach (var (end, code) in KnowsCodes ? Rules?.Encode(matches) ?? Encode(matches) : [])
        {
            var field = end & ((1L << manifest.Output.Offset.Bits) - 1);
            expected.Write($"{tag:x} 0 {Wrapped((end - 1) / manifest.Width)} {field:x} {code:x}\n");
        }

        var closing = adapters.Closing(delivery, FlagsOf(matches));
        expected.Write($"{tag:x} 1 {Wrapped(beats - 1)} 0 0{closing}\n");
        Packets++;
        if (delivery.IsPastParser)
        {
            PastParser = (PastParser.Count + 1, PastParser.Count == 0 ? Packets : PastParser.First);
        }

        WrappedPackets += Wrapped(beats - 1);
        Bytes += delivery.Scanned.Bytes.Length;
        return matches;
    }

    private FlowTag FlowOf(Transfer transfer)
    {
        var flow = (manifest.Output.Flow is null ? null : transfer.Flow) ?? new FlowTag(0, Clears: true);
        var isUnknown = unknownFlows.Remove(flow.Id) || isSwitching;
        if (isSwitching)
        {
            unknownFlows.Add(flow.Id);
        }

        return flow with { Clears = flow.Clears || isUnknown };
    }

    private long TagOf(FlowTag flow)
    {
        // Consecutive packets differ in their high tag bits too.
        var tag = ((Packets + 1) * 0x9e3779b1) & ((1L << manifest.Output.TidBits) - 1);
        return manifest.Output.Flow is { Bits: var bits }
            ? (tag >> (bits + 1) << (bits + 1)) | ((flow.Clears ? 1L : 0) << bits) | (uint)flow.Id
            : tag;
    }

    private IEnumerable<(long End, int Code)> Encode(List<Match> matches)
    {
        var table = codes[codes.FirstEpoch];
        var all = table.Encode(matches.FindAll(table.Has));
        return manifest.Output.Record == ResultLayout.PerPacket ? all.DistinctBy(slot => slot.Code) : all;
    }

    private IEnumerable<RuleFlags> FlagsOf(List<Match> matches) =>
        from match in matches
        where Rules is not null || (KnowsCodes && codes[codes.FirstEpoch].Has(match))
        select Rules?.Rules[match.Pattern].Flags ?? default;

    private int Wrapped(long beat) =>
        Rules is null && (beat * manifest.Width) >> manifest.Output.Offset.Bits > 0 ? 1 : 0;

    private long WriteBeats(int op, Transfer transfer, long tag)
    {
        var word = new byte[manifest.Width];
        var count = 0L;
        foreach (var beat in transfer.Beats(manifest.Width))
        {
            beat.Lanes.CopyTo(word);
            Array.Reverse(word);
            var keep = (UInt128.One << beat.Kept) - 1;
            stimulus.Write($"{op} {tag:x} {(beat.Last ? 1 : 0)} {keep:x} {Convert.ToHexStringLower(word)}");
            stimulus.Write(Rules is null ? "\n" : $" {adapters.User(count == 0 ? transfer.Header : null)}\n");
            count++;
        }

        return count;
    }
}
