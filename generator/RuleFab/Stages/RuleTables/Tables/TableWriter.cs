using System.Runtime.InteropServices;
using RuleFab.Automata.Dfas;
using RuleFab.Rules.Conditions;
using RuleFab.Rules.Model;
using RuleFab.Rules.Snort.Semantics;
using RuleFab.Stages.RuleTables.Formats;
using RuleFab.Stages.RuleTables.Planning;

namespace RuleFab.Stages.RuleTables.Tables;

/// <summary>Writes the records of the rule table. Equal guards, sets and automata are written once.</summary>
internal sealed class TableWriter
{
    private const int EntryWords = 4;

    private readonly RowNumbers shared = new();
    private readonly List<int> places = [];
    private readonly Dictionary<object, int> known = new(ReferenceEqualityComparer.Instance);
    private readonly List<(uint Hash, uint[] Words)> entries = [];

    public List<uint> Words { get; } = [.. new uint[TableMap.RaiseAlone], (uint)Report.Raise, 0];

    public static uint[] WordsOf(ReadOnlySpan<byte> bytes)
    {
        var words = new uint[(bytes.Length + 3) / 4];
        bytes.CopyTo(MemoryMarshal.AsBytes(words.AsSpan()));
        return words;
    }

    public static uint Halves(int low, int high) => (uint)((ushort)low | (high << 16));

    public int Add(params IEnumerable<uint> record)
    {
        int[] row = [.. record.Select(word => (int)word)];
        var number = shared.Of(row);
        if (number == places.Count)
        {
            places.Add(Words.Count);
            Words.AddRange(row.Select(word => (uint)word));
        }

        return places[number];
    }

    public int Add(TableDfa dfa) => Once(dfa, () => Add(dfa.Words) - 1);

    /// <summary>A count, and the numbers at which membership changes.</summary>
    public int Add(ValueSet set, int words = 1) => Once(set, () =>
    {
        var most = UInt128.MaxValue >> (128 - (32 * words));
        var edges = set.Ranges.Where(range => range.First <= most)
            .SelectMany(range => range.Last < most ? new[] { range.First, range.Last + 1 } : [range.First])
            .ToList();
        var parts = from edge in edges
                    from word in Enumerable.Range(1, words)
                    select (uint)(edge >> (32 * (words - word)));
        return Add(parts.Prepend((uint)edges.Count));
    }, isShared: words == 1);

    public int Add(Guard guard, ValueList<uint> actions)
    {
        var (source, destination) = (guard.Source, guard.Destination);
        List<NumberTest> tests =
        [
            .. guard.Numbers,
            .. Ends(source, BusField.Source, BusField.SourcePort),
            .. Ends(destination, BusField.Destination, BusField.DestinationPort),
        ];
        var records = tests.SelectMany(test => new[]
        {
            Halves((int)test.Form, test.Offset),
            test.Mask,
            (uint)Add(test.Values, test.Form.HasFlag(GuardForm.OfIpv6) ? 4 : 1),
        });
        var isPlain = tests.Count == 0 && actions.Items is [(uint)Report.Raise];
        var extras = isPlain ? 0 : Add([.. records, 0, .. actions, 0]);
        return Add((uint)guard.Protocols, Hull(source.Ports), Hull(destination.Ports), (uint)extras);
    }

    /// <summary>A test that has a key of raw bytes comes first.</summary>
    public int Add(Variant variant, Trigger? trigger, uint verdict)
    {
        List<uint> words = variant.Tests.Count == 0 ? [(uint)TestForm.ReadsNothing, 0, verdict] : [];
        foreach (var (index, test) in CheckOrder.Of(variant, trigger).Index())
        {
            var pinned = index == 0 && trigger?.Test.Buffer < Formats.Buffer.Name ? trigger.Check : null;
            var checks = CheckOrder.Of(test, pinned);
            var before = checks.TakeWhile(check => pinned is not null && !ReferenceEquals(check, pinned)).ToList();
            var form = test.Form | (index == variant.Tests.Count - 1 ? TestForm.Last : 0)
                | (CheckOrder.IsForward(test, pinned) ? TestForm.Forward : 0);
            words.Add(Halves((int)form | (int)test.Buffer, WordsUpTo(checks) | (WordsUpTo(before) << 8)));
            words.AddRange([Halves(test.Shortest, test.Longest), verdict]);
            words.AddRange(checks.SelectMany(check => WordsOf(check, ReferenceEquals(check, pinned))));
        }

        return Add(words);

        static int WordsUpTo(List<TableCheck> checks) => TableTest.HeadWords + checks.Sum(check => check.Words);
    }

    public void AddEntry(uint hash, int bound, Facts excluded, uint third, uint fourth) =>
        entries.Add((hash, [(hash & ~0xffu) | (uint)bound, (uint)excluded, third, fourth]));

    /// <summary>Writes the entries as a hash table with chains, and gives its address and its mask.</summary>
    public (int Slots, int Mask) WriteEntries()
    {
        var count = 1 << int.Log2(Math.Max(entries.Count, 2));
        var (slots, mask) = (Words.Count, (count - 1) * EntryWords);
        for (var slot = 0; slot < count; slot++)
        {
            // An empty slot excludes all packets, and names a name of no length.
            Words.AddRange([0, (uint)Facts.Conditions, TableMap.RaiseAlone + 1, 0]);
        }

        var chains = entries.ToLookup(entry => (int)Key.Mix(entry.Hash) & mask, entry => entry.Words);
        var free = new Stack<int>(Enumerable.Range(0, count).Select(slot => slot * EntryWords)
            .Where(slot => !chains.Contains(slot)));
        foreach (var chain in chains)
        {
            int? earlier = null;
            foreach (var (index, entry) in chain.Index())
            {
                // A chain's last entry leads nowhere, so in an empty slot it costs no lookup a fetch.
                var at = earlier is null ? slots + chain.Key
                    : index == chain.Count() - 1 && free.TryPop(out var slot) ? slots + slot
                    : Words.Count;
                Words.AddRange(at == Words.Count ? entry : []);
                entry.CopyTo(CollectionsMarshal.AsSpan(Words)[at..]);
                if (earlier is { } link)
                {
                    Words[link + 1] |= (uint)at << 8;
                }

                earlier = at;
            }
        }

        return (slots, mask);
    }

    private static uint Hull(ValueSet ports) => Halves((int)ports.Ranges[0].First, (int)ports.Ranges[^1].Last);

    private static IEnumerable<NumberTest> Ends(HostSet hosts, BusField address, BusField port) =>
        new[]
        {
            hosts.Ports.Ranges.Length > 1 ? Guards.Test(port, hosts.Ports) : null,
            hosts.Ipv4 == HostSet.Any.Ipv4 ? null : Guards.Test(address, hosts.Ipv4) with { Form = GuardForm.OfIpv4 },
            hosts.Ipv6 == HostSet.Any.Ipv6 ? null : Guards.Test(address, hosts.Ipv6) with { Form = GuardForm.OfIpv6 },
        }.OfType<NumberTest>();

    private IEnumerable<uint> WordsOf(TableCheck check, bool isPinned) =>
    [
        Halves((int)(isPinned ? (check.Form | CheckForm.Pinned) & ~CheckForm.Retried : check.Form), check.Size),
        check.Dfa is { } dfa ? (uint)Add(dfa) : Halves(check.First, check.Second),
        .. check.Tail,
        .. check.Literal is { } literal ? WordsOf(literal.Bytes.AsSpan()) : [],
    ];

    /// <summary>Thousands of rules name one set, which is costly to write out each time.</summary>
    private int Once(object thing, Func<int> write, bool isShared = true) =>
        !isShared ? write() : known.TryGetValue(thing, out var place) ? place : known[thing] = write();
}
