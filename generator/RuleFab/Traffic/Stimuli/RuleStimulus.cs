using RuleFab.Rules.Conditions;

namespace RuleFab.Traffic.Stimuli;

/// <summary>
/// Stimulus that aims at the faults of a core of whole rules: for each rule, packets with headers that are meant to
/// fire it, and others with one thing just wrong. The golden model decides what each really does.
/// </summary>
internal sealed class RuleStimulus(ImmutableArray<Condition> rules, int width, int seed)
{
    /// <summary>About the bytes spent after each rule has had two packets.</summary>
    private const int Budget = 300_000;

    private const int MostRounds = 60;

    /// <summary>The rules that the short form probes.</summary>
    private const int Sample = 40;

    private const int RulesInCrowd = 8;

    private readonly SplitMix random = new((ulong)seed);

    public IEnumerable<Transfer> Thorough()
    {
        var spent = 0L;
        for (var round = 0; round == 0 || (round < MostRounds && spent < Budget); round++)
        {
            foreach (var transfer in Round(rules, isFirst: round == 0))
            {
                spent += transfer.Bytes.Length + 1;
                yield return transfer;
            }
        }
    }

    /// <summary>Round after round, with pairs of rules, changed copies of packets, and wrong headers.</summary>
    public IEnumerable<Transfer> Endless() => Enumerable.Range(0, rules.IsEmpty ? 0 : int.MaxValue)
        .SelectMany(round => Round(rules, isFirst: round % 16 == 0).Concat(rules.Select(WithAnother))
            .SelectMany(WithChanges)
            .Concat(rules.Select(rule => Packet([rule], flawed: true, inHeader: true))));

    /// <summary>One round on some of the rules: short enough to keep in a core folder.</summary>
    public IEnumerable<Transfer> Short() =>
        Round([.. rules.Where((_, index) => index % ((rules.Length / Sample) + 1) == 0)], isFirst: true);

    private IEnumerable<Transfer> Round(ImmutableArray<Condition> some, bool isFirst) =>
        some.SelectMany(rule => new[] { Packet([rule], flawed: false), Packet([rule], flawed: true) })
            .Concat(some.Chunk(RulesInCrowd).Take(Sample).Select(crowd => Packet(crowd, flawed: false)))
            .Concat(isFirst ? some.Take(Sample / 4).SelectMany(Edges) : []);

    /// <summary>Empty packets, one in two halves, one that a reset cuts off, and one that is not IP.</summary>
    private IEnumerable<Transfer> Edges(Condition rule)
    {
        var whole = Packet([rule], flawed: false);
        var cut = random.Below(whole.Bytes.Length + 1);
        return
        [
            whole with { Bytes = default },
            whole with { Bytes = default },
            whole with { Bytes = whole.Bytes[..cut], Spill = whole.Bytes[cut..] },
            whole with { Bytes = whole.Bytes[cut..] },
            whole with { Ending = Ending.Reset, DoomedCopies = random.Below(3) },
            whole with { Bytes = whole.Bytes[cut..] },
            whole with { Header = null },
        ];
    }

    private IEnumerable<Transfer> WithChanges(Transfer transfer) =>
        PayloadChanges.Of(transfer.Bytes, random).Select(bytes => transfer with { Bytes = bytes }).Prepend(transfer);

    /// <summary>The headers of a crowd seldom agree. Those of two rules often do, so that both fire.</summary>
    private Transfer WithAnother(Condition rule) => Packet([rule, rules[random.Below(rules.Length)]], flawed: false);

    private Transfer Packet(Condition[] wanted, bool flawed, bool inHeader = false)
    {
        var (payload, header) = (new GeneratedPayload(random), new GeneratedHeader(random));
        var witness = new Witness(random, payload, header);
        foreach (var rule in wanted)
        {
            witness.Satisfy(rule);
        }

        // A flaw is in the header where there is nothing else, and now and then elsewhere too.
        var flawsHeader = flawed && (inHeader || payload.IsBlank || random.Below(5) == 0);
        var bytes = payload.ToBytes(flawed && !flawsHeader);
        var spill = random.Noise(width);
        return new Transfer(bytes, random.Below(4) == 0 ? Ending.EmptyBeat : Ending.WithLastByte, spill)
        {
            Header = header.ToHeader(flawsHeader),
        };
    }
}
