using System.Numerics;

namespace RuleFab.Engines.BitmapAc;

/// <summary>What a machine has done, in the terms of the thesis's Figures 13 to 15.</summary>
internal sealed class StepCounts
{
    public long Cycles { get; set; }

    /// <summary>Steps that began at the root.</summary>
    public long AtRoot { get; set; }

    /// <summary>Pre-hash tests that sent the walk back to the root.</summary>
    public long Misses { get; set; }

    /// <summary>Those that did not, and were followed by a child short of the root.</summary>
    public long TrueHits { get; set; }

    public long FalseHits { get; set; }
}

/// <summary>
/// Walks one machine's tables step by step as its HDL does. With on-chip nodes, a source and a sink that never pause
/// and no other machine to wait for, the cycles are those of the HDL. Only bitmap nodes count the kinds of step.
/// </summary>
internal sealed class BitmapAcModel(Machine machine, int width)
{
    public const int RootStepCycles = 2;
    public const int BitmapStepCycles = 8;

    private readonly int groupBytes = machine.GroupBytes;

    public StepCounts Counts { get; } = new();

    /// <summary>The further cycles that the read of a word takes, by its address and whether it is a path.</summary>
    public Func<int, bool, int>? Wait { get; init; }

    /// <summary>The state at the end of the last packet, which a flow's next packet starts from.</summary>
    public Link Link { get; private set; }

    /// <summary>The cycles from an empty packet to its codes, less the one that its stage adds.</summary>
    public static int Latency(BitmapAcSettings settings)
    {
        const int Skids = 2, Root = 3, Fifos = 4;
        var walk = (settings.Compress ? 2 : 3) + (settings.HasFlows ? 1 : 0);
        return Skids + (settings.RootIndex ? Root : 0) + walk + (settings.Engines == 2 ? Fifos : 0);
    }

    public List<(int End, int Code)> Scan(ReadOnlySpan<byte> packet, Link start = default)
    {
        var text = CaseRules.AsRead(packet, machine.Shape.NoCase);
        Link = start;
        return machine.Paths is { } paths ? WalkPaths(paths.Words, text) : WalkNodes(text);
    }

    private static int Rank(uint slice, byte value) =>
        BitOperations.PopCount(slice & ~(uint.MaxValue << (value % PathNodes.SliceBits)));

    private static bool Has(uint slice, byte value) => ((slice >> (value % PathNodes.SliceBits)) & 1) != 0;

    private static bool Matches(PathWord path, ReadOnlySpan<byte> rest)
    {
        var length = 0;
        while (length < path.Length && length < rest.Length && rest[length] == (byte)(path.Test >> (8 * length)))
        {
            length++;
        }

        return length == path.Length;
    }

    /// <summary>Of the group that starts there; null if it is a stop.</summary>
    private Landing? LandingAt(byte[] text, int start) =>
        machine.Root is { } root
        && start + groupBytes <= text.Length
        && machine.Landings[root.Landing(text.AsSpan(start, groupBytes))] is { IsStop: false } landing
            ? landing
            : null;

    /// <summary>
    /// Whether the group that starts there is no stop, and no match that began before it goes through it.
    /// </summary>
    private bool IsClear(byte[] text, int start) =>
        start > 0
        && LandingAt(text, start) is not null
        && LandingAt(text, start - groupBytes) is { } before
        && before.Vectors.Index().Any(vector => !machine.Shape.Hash.Hits(vector.Item, text[start + vector.Index]));

    private List<(int End, int Code)> WalkPaths(PathWord[] words, byte[] text)
    {
        List<(int End, int Code)> found = [];
        Counts.Cycles += 2;
        for (var at = 0; at < text.Length; Counts.Cycles++)
        {
            var (offset, value) = (at % groupBytes, text[at]);
            var isCovered = Link.Depth <= offset || (offset == 0 && Link.Depth <= groupBytes && IsClear(text, at));
            if (isCovered && LandingAt(text, at - offset) is not null)
            {
                at = Jump(text, at - offset);
                continue;
            }

            var address = Link.Address + (Link.IsPath ? 0 : value / PathNodes.SliceBits);
            var word = words[address];
            Counts.Cycles += Wait?.Invoke(address, Link.IsPath) ?? 0;
            if (!Link.IsPath && Has(word.Test, value))
            {
                Link = word.Next with { Address = word.Next.Address + Rank(word.Test, value) };
                Counts.Cycles++;
            }
            else if (Link.IsPath && Matches(word, text.AsSpan(at)))
            {
                (Link, at) = (word.Next, at + word.Length);
                found.AddRange(word.Code == 0 ? [] : [(at, word.Code)]);
            }
            else
            {
                (Link, at) = (word.Failure, at + (Link.Depth == 0 ? 1 : 0));
            }
        }

        return found;
    }

    private int Jump(byte[] text, int start)
    {
        var end = start + groupBytes;
        while (end % width != 0 && IsClear(text, end))
        {
            end += groupBytes;
        }

        Link = LandingAt(text, end - groupBytes)!.Value.Link;
        return end;
    }

    private List<(int End, int Code)> WalkNodes(byte[] text)
    {
        List<(int End, int Code)> found = [];
        var (state, isFalling) = (Link.Address, false);
        Counts.Cycles += 1 + RootStepCycles;
        for (var at = 0; at < text.Length;)
        {
            var (value, start) = (text[at], at - (at % groupBytes));
            var hits = machine.Shape.Hash.Hits(machine.Vectors[state], value);
            if (!isFalling)
            {
                CountTest(state, value, hits);
            }

            if (!hits && LandingAt(text, start) is { } landing)
            {
                (state, at, isFalling) = (landing.Link.Address, start + groupBytes, false);
                Counts.Cycles += RootStepCycles;
                continue;
            }

            state = hits ? state : 0;
            var node = machine.Node(state);
            var slice = value / PathNodes.SliceBits;
            var hasChild = Has(node.Bitmap[slice], value);
            var rank = node.Bitmap[..slice].Sum(BitOperations.PopCount) + Rank(node.Bitmap[slice], value);
            isFalling = !hasChild && state != 0;
            (state, at) = (hasChild ? node.FirstChild + rank : node.Failure, at + (isFalling ? 0 : 1));
            found.AddRange(hasChild && machine.Keys.CodeAt(state) is var code and not 0 ? [(at, code)] : []);
            Counts.Cycles += BitmapStepCycles + (Wait?.Invoke(state, false) ?? 0);
        }

        Link = new Link(state);
        return found;
    }

    private void CountTest(int state, byte value, bool hits)
    {
        var automaton = machine.Keys.Automaton;
        var isTrue = hits && automaton.Next(state, value) != automaton.Next(0, value);
        Counts.AtRoot += state == 0 ? 1 : 0;
        Counts.Misses += state != 0 && !hits ? 1 : 0;
        Counts.TrueHits += isTrue ? 1 : 0;
        Counts.FalseHits += hits && !isTrue ? 1 : 0;
    }
}
