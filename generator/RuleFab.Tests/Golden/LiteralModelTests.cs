using CsCheck;
using RuleFab.Golden;
using RuleFab.Patterns;
using RuleFab.Rules.Loading;
using RuleFab.Tests.Support;
using RuleFab.TestSupport;
using RuleFab.Traffic;

namespace RuleFab.Tests.Golden;

public class LiteralModelTests
{
    [Fact]
    public void Overlapping_and_nested_occurrences_all_match()
    {
        Pattern[] patterns = [new("he"u8), new("hers"u8), new("his"u8), new("she"u8, noCase: true)];

        Assert.Equal([new(4, 0), new(4, 3), new(6, 1)], new LiteralModel(new PatternSet(patterns)).Matches("uShers"u8));
    }

    /// <summary>Few symbols make many overlaps. Some that are no letters differ only in the bit of case.</summary>
    [Theory]
    [InlineData("aA", 12)]
    [InlineData("abAB", 5)]
    [InlineData("zZ@`[{\0 \u00c4\u00e4\u00ff", 3)]
    public void Matches_are_those_of_a_naive_search(string symbols, int longest)
    {
        var symbol = Gen.Char[symbols].Select(value => (byte)value);
        var pattern = Gen.Select(symbol.Array[1, longest], Gen.Bool, (bytes, noCase) => new Pattern(bytes, noCase));

        Gen.Select(pattern.Array[0, 30], symbol.Array[0, 120]).SampleSeeded(
            700, input => AssertNaive(new PatternSet(input.Item1), input.Item2));
    }

    [Fact]
    public void Patterns_with_more_states_than_the_dense_table_holds_match_too()
    {
        var random = new Random(1);
        var source = random.GetItems("abAB"u8, 20_000);
        byte[] Piece(int length) => source.AsSpan(random.Next(source.Length - length), length).ToArray();
        var set = new PatternSet(
            Enumerable.Range(0, 1000).Select(i => new Pattern(Piece(1 + random.Next(600)), noCase: i % 2 == 0)));

        AssertNaive(set, Enumerable.Range(0, 10).SelectMany(_ => Piece(1500)).ToArray());
    }

    [Fact]
    public void Threads_can_share_a_model()
    {
        var model = new LiteralModel(new PatternSet([new Pattern("aa"u8, noCase: true)]));

        var counts = Enumerable.Range(1, 500).AsParallel().AsOrdered()
            .Select(length => model.Matches(Enumerable.Repeat((byte)'A', length).ToArray()).Count);

        Assert.Equal(Enumerable.Range(0, 500), counts);
    }

    [SharedDataFact]
    public void The_community_rules_match_real_traffic_as_a_naive_search_does()
    {
        var rules = LoadedRules.Load([Repository.Data("rules/snort3-community.rules")], new RuleOptions());
        var packets = TrafficFiles.Read([Repository.Data("captures/nanosecond-mixed.pcap")], _ => { });

        AssertNaive(rules.Selection.Patterns, [.. packets.Select(packet => packet.Bytes.ToArray())]);
    }

    private static void AssertNaive(PatternSet set, params byte[][] packets)
    {
        var model = new LiteralModel(set);
        foreach (var packet in packets)
        {
            var expected = NaiveSearch(set, packet).OrderBy(match => match.End).ToList();
            Assert.Equal(expected, model.Matches(packet));
            Assert.Equal(expected.Count, model.Count(packet));
        }
    }

    private static IEnumerable<Match> NaiveSearch(PatternSet set, byte[] packet)
    {
        var lower = Array.ConvertAll(packet, value => value is >= 0x41 and <= 0x5a ? (byte)(value + 0x20) : value);
        foreach (var (index, pattern) in set.Patterns.Index())
        {
            var text = pattern.NoCase ? lower : packet;
            for (var at = 0; text.AsSpan(at).IndexOf(pattern.Bytes.AsSpan()) is var gap and >= 0; at += gap + 1)
            {
                yield return new Match(at + gap + pattern.Length, index);
            }
        }
    }
}
