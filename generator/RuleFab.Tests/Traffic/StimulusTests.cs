using RuleFab.Golden;
using RuleFab.TestSupport;
using RuleFab.Traffic;
using RuleFab.Traffic.Stimuli;

namespace RuleFab.Tests.Traffic;

public class StimulusTests
{
    private static readonly byte[] Needle = "needle"u8.ToArray();

    private static readonly List<Transfer> Generated =
        [.. Stimulus.Thorough(Notation.Patterns("needle", "pin/i"), width: 4, seed: 1)];

    [Theory]
    [InlineData(4)]
    [InlineData(100)]
    public void On_a_wide_bus_too_a_pattern_ends_in_every_lane(int length)
    {
        var patterns = Notation.Patterns("x".PadLeft(length, '-'));
        var model = new LiteralModel(patterns);

        var ends = Stimulus.Thorough(patterns, 64, seed: 1).SelectMany(one => model.Matches(one.Bytes.Span));

        Assert.Equal(64, ends.DistinctBy(match => match.End % 64).Count());
    }

    [Fact]
    public void A_pattern_starts_in_every_lane() =>
        Assert.Superset(
            new HashSet<int> { 0, 1, 2, 3 },
            Generated.Select(transfer => transfer.Bytes.Span.IndexOf(Needle)).ToHashSet());

    [Fact]
    public void A_pattern_is_cut_by_a_boundary_where_its_parts_are_neighbours_on_the_bus() => Assert.Contains(
        Generated.Zip(Generated.Skip(1)),
        pair => pair.First is { Ending: Ending.WithLastByte, Bytes.Length: 4 or 8 }
            && Enumerable.Range(1, 5).Any(cut =>
                pair.First.Bytes.Span.EndsWith(Needle.AsSpan(0, cut))
                    && pair.Second.Bytes.Span.StartsWith(Needle.AsSpan(cut))));

    [Fact]
    public void Every_byte_of_a_pattern_is_missed_by_one_bit() =>
        Assert.All(Enumerable.Range(0, Needle.Length), place =>
        Assert.Contains(
            Generated.SelectMany(transfer => transfer.Bytes.ToArray().Chunk(Needle.Length)),
            word => word.Length == Needle.Length
                && word.Index()
                    .All(one => byte.PopCount((byte)(one.Item ^ Needle[one.Index])) == (one.Index == place ? 1 : 0))));

    [Fact]
    public void There_are_empty_packets_and_every_kind_of_ending()
    {
        Assert.Contains(Generated, transfer => transfer.Bytes.IsEmpty);
        Assert.Equal(Enum.GetValues<Ending>(), Generated.Select(transfer => transfer.Ending).Distinct().Order());
    }

    [Theory]
    [InlineData("", "WithLastByte", "zz:0L")]
    [InlineData("abc", "WithLastByte", "ab:2 cz:1L")]
    [InlineData("abcd", "WithLastByte", "ab:2 cd:2L")]
    [InlineData("abcd", "EmptyBeat", "ab:2 cd:2 zz:0L")]
    [InlineData("abc", "Reset", "ab:2")]
    public void A_transfer_is_cut_into_beats(string text, string ending, string beats) => Assert.Equal(
        beats.Split(' '),
        new Transfer(Notation.Bytes(text), Enum.Parse<Ending>(ending), Notation.Bytes("zzz")).Beats(2)
            .Select(
                beat => $"{(char)beat.Lanes.Span[0]}{(char)beat.Lanes.Span[1]}:{beat.Kept}{(beat.Last ? "L" : "")}"));

    /// <summary>The first output of the reference SplitMix64 for seed 0 is e220a8397b1dcdaf.</summary>
    [Fact]
    public void The_generator_is_splitmix64() => Assert.Equal(0x3b1dcdaf, new SplitMix(0).Below(1 << 30));
}
