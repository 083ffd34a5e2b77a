using RuleFab.TestSupport;
using RuleFab.Traffic;
using RuleFab.Traffic.Stimuli;

namespace RuleFab.Tests.Traffic;

public class SweepTests
{
    private static readonly Sweep Generated = new(Notation.Patterns("abc", "|00|wxyz").Patterns, width: 2, seed: 1);

    private static readonly List<Transfer> Probes = [.. Generated.Probes(sliceBits: 4)];

    [Fact]
    public void Every_place_of_a_pattern_gets_every_value() => Assert.All(
        Enumerable.Range(0, 256).Select(value => $"|{value:x2}|"),
        value => AssertSent($"{value}bc", $"a{value}c", $"|00|wxy{value}"));

    [Fact]
    public void Any_value_comes_between_two_bytes_of_a_pattern() => AssertSent("a>bc", "ab|ff|c", "|00|wx|0a|yz");

    [Fact]
    public void A_packet_ends_in_the_start_of_a_pattern_and_the_next_begins_with_its_end() => Assert.Contains(
        Probes.Zip(Probes.Skip(1)),
        pair => pair.First.Bytes.Span.EndsWith("\0wx"u8) && pair.Second.Bytes.Span.StartsWith("yz"u8));

    [Fact]
    public void Every_value_follows_every_other() => Assert.Equal(
        256 * 256,
        Probes.Select(one => one.Bytes.ToArray()).SelectMany(bytes => bytes.Zip(bytes.Skip(1))).Distinct().Count());

    [Fact]
    public void Every_start_of_a_pattern_meets_every_end_of_one() => AssertSent("ayz", "ab|00|wxyz", "|00|wxc", "abcz");

    /// <summary>Under the high halves of w and x, 7 and 7, stand the low half of a and then a 5.</summary>
    [Fact]
    public void One_slice_of_a_pattern_follows_another_pattern() => AssertSent("|00 71 75|yz");

    [Fact]
    public void A_long_packet_has_a_pattern_past_its_length() =>
        Assert.NotEqual(-1, Generated.Past(1000).Bytes.Span[1000..].IndexOfAny((byte)'c', (byte)'z'));

    [Fact]
    public void A_reset_cuts_off_whole_packets_too() =>
        Assert.Contains(Probes, transfer => transfer is { Ending: Ending.Reset, DoomedCopies: > 1 });

    private static void AssertSent(params string[] texts) => Assert.All(
        texts.Select(Notation.Bytes),
        bytes => Assert.Contains(Probes, one => one.Ending != Ending.Reset && one.Bytes.Span.IndexOf(bytes) >= 0));
}
