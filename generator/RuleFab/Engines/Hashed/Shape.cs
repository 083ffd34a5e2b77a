using System.Numerics;
using RuleFab.Engines.Hashed.Tables;
using RuleFab.Rtl;

namespace RuleFab.Engines.Hashed;

/// <summary>The sizes of one case rule's direct tables.</summary>
/// <param name="NoCase">The rule.</param>
/// <param name="RunBits">Of an address in the run table.</param>
/// <param name="LevelBits">Of one in each level of the short trie after the first.</param>
internal sealed record CaseShape(bool NoCase, int RunBits, ImmutableArray<int> LevelBits)
{
    public const int FewestRunBits = 8;
    public const int MostRunBits = 16;

    public string Name => CaseRules.NameOf(NoCase);
}

/// <summary>The sizes of what confirms candidates.</summary>
/// <param name="IdBits">Of a node's number.</param>
/// <param name="Words">In the table of nodes.</param>
/// <param name="Seed">Of its hash.</param>
/// <param name="RingBits">Of a beat's place in the buffers, which hold the backlog and the longest pattern.</param>
internal sealed record ConfirmShape(int IdBits, int Words, int Seed, int RingBits)
{
    public const int MostWords = 1 << 22;
    public const int MostIdBits = 24;
}

/// <summary>All that the rules decide about the hardware. An update must keep it.</summary>
/// <param name="CodeBits">Of any code. The highest is no pattern's: a pre-filter marks candidates with it.</param>
/// <param name="DirectBits">Of the code of a pattern that is matched directly.</param>
/// <param name="Cases">In the order of a lane's slots.</param>
/// <param name="Windows">The shortest first.</param>
/// <param name="Confirm">Null in a pre-filter.</param>
internal sealed record Shape(
    int CodeBits,
    int DirectBits,
    ImmutableArray<CaseShape> Cases,
    ImmutableArray<BloomShape> Windows,
    ConfirmShape? Confirm)
{
    public int CandidateCode => (1 << CodeBits) - 1;

    public static Shape Read(Loadable hardware, HashedSettings settings)
    {
        var codeBits = hardware.Size("code_bits", 2, ConfirmShape.MostIdBits);
        ImmutableArray<CaseShape> cases =
        [
            .. from noCase in CaseRules.All
               let name = CaseRules.NameOf(noCase)
               where hardware.Geometry.ContainsKey($"{name}_run_bits")
               let levels = Enumerable.Range(2, settings.ShortBytes - 1).Select(level =>
                   hardware.Size($"{name}_level{level}_bits", ShortTrie.FewestBits, ShortTrie.MostBits))
               let runBits = hardware.Size($"{name}_run_bits", CaseShape.FewestRunBits, CaseShape.MostRunBits)
               select new CaseShape(noCase, runBits, [.. levels]),
        ];
        var shortest = settings.ShortBytes + 1;
        var windows = Enumerable.Range(0, hardware.Size("windows", 1, settings.Windows)).Select(index => new BloomShape(
            hardware.Size($"window{index}_span", shortest, index == 0 ? shortest : Window.WidestSpan),
            hardware.Size($"window{index}_probes", 1, BloomShape.MostProbes),
            hardware.Size($"window{index}_bits", BloomShape.FewestAddressBits, BloomShape.MostAddressBits)));
        return new Shape(
            codeBits,
            hardware.Size("direct_bits", 1, codeBits),
            cases.IsEmpty ? throw Loadable.BadSize("exact_run_bits") : cases,
            [.. windows],
            settings.Confirm ? ReadConfirm(hardware, settings, codeBits) : null);
    }

    public IEnumerable<(string Key, int Value)> Sizes() =>
    [
        ("code_bits", CodeBits),
        ("direct_bits", DirectBits),
        ("windows", Windows.Length),
        .. Cases.Select(one => ($"{one.Name}_run_bits", one.RunBits)),
        .. Cases.SelectMany(one => one.LevelBits.Select((bits, index) => ($"{one.Name}_level{index + 2}_bits", bits))),
        .. Windows.Select((window, index) => ($"window{index}_span", window.Span)),
        .. Windows.Select((window, index) => ($"window{index}_probes", window.Probes)),
        .. Windows.Select((window, index) => ($"window{index}_bits", window.AddressBits)),
        .. Confirm is var (idBits, words, seed, ringBits)
            ? [("id_bits", idBits), ("node_words", words), ("seed", seed), ("ring_bits", ringBits)]
            : Array.Empty<(string, int)>(),
    ];

    private static ConfirmShape ReadConfirm(Loadable hardware, HashedSettings settings, int codeBits)
    {
        var words = hardware.Size("node_words", NodeHash.FewestWords, ConfirmShape.MostWords);
        var isInBlocks = words % NodeHash.BlockWords == 0 || BitOperations.IsPow2(words);
        return new ConfirmShape(
            hardware.Size("id_bits", codeBits, ConfirmShape.MostIdBits),
            isInBlocks ? words : throw Loadable.BadSize("node_words"),
            hardware.Size("seed", 0, int.MaxValue),
            hardware.Size("ring_bits", Bits.For(settings.Backlog), 18));
    }
}
