using System.Numerics;
using RuleFab.CoreFolders.Manifests;
using RuleFab.CoreFolders.Oracles;
using RuleFab.CoreFolders.Stored;
using RuleFab.Golden;
using RuleFab.Rtl;
using RuleFab.Stages.Descriptions;
using RuleFab.Stages.Flows;
using RuleFab.Stages.Results;
using RuleFab.Traffic;
using RuleFab.Traffic.Flows;
using RuleFab.Traffic.Frames;

namespace RuleFab.CoreFolders.Vectors;

/// <summary>A packet's matches with the patterns of all epochs, and whether it must be flagged.</summary>
internal sealed record Truth(List<Match> Matches, bool IsUnparsed)
{
    /// <inheritdoc cref="Delivery.Label"/>
    public FlowLabel Label { get; init; }

    /// <inheritdoc cref="Delivery.IsFlaggedLate"/>
    public bool IsFlaggedLate { get; init; }
}

/// <summary>
/// Writes the two files that a testbench reads: traffic as beats, and the golden model's matches as codes.
/// </summary>
internal sealed class TestVectors(Oracle oracle, TextWriter stimulus, TextWriter expected)
{
    public const string StimulusFile = "tb/stimulus.txt";
    public const string ExpectedFile = "tb/expected.txt";

    private const int BeatOp = 0;
    private const int DoomedBeatOp = 1;
    private const int ResetOp = 2;
    private const int StartUpdateOp = 3;
    private const int AwaitUpdateOp = 4;
    private const int CheckRegistersOp = 5;
    private const int LoadOp = 6;

    private readonly ResultLayout layout = oracle.Core.Layout;
    private readonly int width = oracle.Core.Width;
    private readonly Ingress ingress = Ingress.Of(oracle.Core);
    private readonly FlowTags flows = FlowTags.Of(oracle.Core);
    private readonly bool takesBadFlag = oracle.Core.Stages.Exists(stage => stage.TakesBadFlag);

    private readonly FlowHistory history = new(oracle.Core);

    public long Packets { get; private set; }

    public long Bytes { get; private set; }

    public long Beats { get; private set; }

    /// <summary>Whether the testbench can be told the codes, which it cannot if they depend on timing.</summary>
    public bool KnowsCodes { get; set; } = true;

    /// <summary>Packets that are too long for the core's offset.</summary>
    public long WrappedPackets { get; private set; }

    /// <summary>Those that are <see cref="Delivery.IsPastParser"/>: how many, and the number of the first.</summary>
    public (long Count, long First) PastParser { get; private set; }

    /// <summary>The short vectors that a core folder holds.</summary>
    /// <param name="manifest">The core's.</param>
    /// <param name="rules">Gives its whole rules, and is called only if it has any.</param>
    public static CoreFile[] Files(Manifest manifest, Func<StoredRules> rules)
    {
        // The traffic is short, and a full search table would take longer to build than to use.
        var oracle = Oracle.Of([new StoredCore(manifest)], _ => rules(), reach: 1024);
        using StringWriter stimulus = new(), expected = new();
        var vectors = new TestVectors(oracle, stimulus, expected);
        vectors.LoadFirst();
        foreach (var transfer in new GeneratedStimulus(oracle).Brief())
        {
            vectors.Add(transfer);
        }

        return [new(StimulusFile, FileRole.Vectors, $"{stimulus}"), new(ExpectedFile, FileRole.Vectors, $"{expected}")];
    }

    /// <summary>Sends the first list of register accesses, if the core has tables that a host must load.</summary>
    public bool LoadFirst()
    {
        var needsLoad = oracle.Core.RuleTables is { UltraRam: true };
        stimulus.Write(needsLoad ? $"{LoadOp} 0 0 0 0\n{AwaitUpdateOp} 0 0 0 0\n" : "");
        return needsLoad;
    }

    /// <summary>From here on, a packet's epoch depends on timing, so the testbench cannot be told its codes.</summary>
    public void StartUpdate()
    {
        stimulus.Write($"{StartUpdateOp} 0 0 0 0\n");
        KnowsCodes = false;
        history.StartUpdate();
    }

    /// <param name="switches">The update changes anything.</param>
    public void AwaitUpdate(bool switches)
    {
        stimulus.Write($"{AwaitUpdateOp} 0 0 0 0\n");
        history.EndUpdate(switches);
        if (switches)
        {
            oracle.ClearFlows();
        }
    }

    /// <summary>It waits until all earlier packets have left.</summary>
    public void Reset()
    {
        stimulus.Write($"{ResetOp} 0 0 0 0\n");
        oracle.Reset();
        history.Reset();
        ingress.Reset();
    }

    /// <summary>Sends the next list of register accesses, which is no update. Traffic waits for its end.</summary>
    public void CheckRegisters() => stimulus.Write($"{CheckRegistersOp} 0 0 0 0\n{AwaitUpdateOp} 0 0 0 0\n");

    /// <summary>The transfers of a file of stimulus, with one that ends in a reset for each reset.</summary>
    /// <param name="stimulus">Its lines.</param>
    /// <param name="hasHeaders">They hold payloads with their headers, and no frames.</param>
    public static IEnumerable<Transfer> FramesIn(IEnumerable<string> stimulus, bool hasHeaders = false)
    {
        List<byte> bytes = [];
        string? user = null;
        foreach (var fields in stimulus.Select(line => line.Split(' ')))
        {
            if (fields[0] == $"{ResetOp}")
            {
                yield return new Transfer(default, Ending.Reset);
            }
            else if (fields[0] == $"{BeatOp}")
            {
                var kept = BitOperations.PopCount(Convert.ToUInt64(fields[3], 16));
                bytes.AddRange(Enumerable.Reverse(Convert.FromHexString(fields[4])).Take(kept));
                user ??= fields[^1];
                if (fields[2] == "1")
                {
                    yield return hasHeaders
                        ? new Transfer(bytes.ToArray()) { Header = HeaderLayout.Read(user) }
                        : new Transfer(default) { Frame = new Frame(LinkType.Ethernet, bytes.ToArray()) };
                    user = null;
                    bytes.Clear();
                }
            }
        }
    }

    /// <summary>Adds a transfer, and gives what must be reported of it; null if a reset cuts it off.</summary>
    public Truth? Add(Transfer transfer)
    {
        var (flow, isRestarted) = history.Next(transfer);
        var tag = TagOf(flow);
        var delivery = ingress.Deliver(transfer);
        if (transfer.Ending == Ending.Reset)
        {
            var copies = oracle.Core.Stages.Exists(stage => stage.HoldsFrames) ? 0 : transfer.DoomedCopies;
            var doomed = Enumerable.Repeat(delivery.Sent with { Ending = Ending.WithLastByte }, copies);
            Beats += doomed.Append(delivery.Sent).Sum(one => WriteBeats(DoomedBeatOp, one, tag));
            Reset();
            return null;
        }

        Beats += WriteBeats(BeatOp, delivery.Sent, tag);
        var truth = oracle.Judge(delivery with { Scanned = delivery.Scanned with { Flow = flow } }, Packets + 1);
        var matches = truth.Matches;
        int WrappedAt(long beat) => oracle.Wraps((beat * width) - delivery.Text.Lead) ? 1 : 0;
        List<(long End, int Code)> slots = KnowsCodes ? [.. oracle.Encode(matches)] : [];
        foreach (var (end, code) in slots)
        {
            var field = end & ((1L << layout.Offset.Bits) - 1);
            expected.Write($"{tag:x} 0 {WrappedAt((delivery.Text.Lead + end - 1) / width)} {field:x} {code:x}\n");
        }

        var beats = delivery.Scanned.BeatCount(width);
        var closing = Closing(delivery with { Label = truth.Label }, isRestarted, matches.Take(slots.Count));
        expected.Write($"{tag:x} 1 {WrappedAt(beats - 1)} 0 0{closing}\n");
        Packets++;
        if (delivery.IsPastParser)
        {
            PastParser = (PastParser.Count + 1, PastParser.Count == 0 ? Packets : PastParser.First);
        }

        WrappedPackets += WrappedAt(beats - 1);
        Bytes += delivery.PayloadBytes;
        return truth with { IsUnparsed = truth.IsUnparsed || isRestarted };
    }

    /// <summary>Consecutive packets differ in their high tag bits too.</summary>
    private long TagOf(FlowTag flow) => flows.Into(((Packets + 1) * 0x9e3779b1) & ((1L << layout.TidBits) - 1), flow);

    private long WriteBeats(int op, Transfer transfer, long tag)
    {
        var word = new byte[width];
        var count = 0L;
        foreach (var beat in transfer.Beats(width))
        {
            beat.Lanes.CopyTo(word);
            Array.Reverse(word);
            var keep = (UInt128.One << beat.Kept) - 1;
            stimulus.Write($"{op} {tag:x} {(beat.Last ? 1 : 0)} {keep:x} {Convert.ToHexStringLower(word)}");
            stimulus.Write(oracle.SendsHeaders || takesBadFlag ? $" {User(transfer, count == 0, beat.Last)}\n" : "\n");
            count++;
        }

        return count;
    }

    /// <summary>In hex. Only the last beat's flag counts, so the others have the opposite.</summary>
    private string User(Transfer transfer, bool isFirst, bool isLast)
    {
        var (user, bits) = oracle.SendsHeaders
            ? (ingress.User(isFirst ? transfer.Header : null), ingress.UserBits)
            : (BigInteger.Zero, 0);
        user |= takesBadFlag && transfer.IsBad == isLast ? BigInteger.One << bits : 0;
        return user.IsZero ? "0" : $"{user:x}".TrimStart('0');
    }

    /// <summary>
    /// What ends a packet's closing line of expected results: why it is flagged, its action, and any flow. With flows,
    /// a lost frame changes what follows, so the testbench adds the action of the matches and the flag that did come.
    /// </summary>
    private string Closing(Delivery delivery, bool isRestarted, IEnumerable<Match> reported)
    {
        if (!oracle.Core.Stages.Exists(stage => stage.IsFollowed))
        {
            return "";
        }

        var cause = delivery.Label.Reason != FlowReason.None ? 1 : isRestarted ? 2 : 0;
        var frame = new FrameOutcome(delivery.Sent.BeatCount(width), false, takesBadFlag && delivery.Sent.IsBad, []);
        var (known, flow) = layout.Flows is null
            ? (frame with { IsUnparsed = cause > 0, Reported = [.. reported.Select(oracle.FlagsOf)] }, "")
            : (frame, $" {delivery.Label.WordIn(layout.Flows):x} {delivery.OpenFlows:x}");
        return $" {cause} {oracle.Core.Stages.Max(stage => stage.ActionOn?.Invoke(known)) ?? 0}{flow}";
    }
}
