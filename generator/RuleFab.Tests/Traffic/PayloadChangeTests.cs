using System.Text;
using RuleFab.Traffic;
using RuleFab.Traffic.Stimuli;

namespace RuleFab.Tests.Traffic;

public class PayloadChangeTests
{
    private static readonly SplitMix Random = new(1);

    /// <summary>Of two digits behind much filler.</summary>
    private static readonly List<string> Copies =
    [
        .. Enumerable.Range(0, 300)
            .SelectMany(_ => PayloadChanges.Of(Encoding.Latin1.GetBytes($"{new string('\xa1', 40)}09"), Random))
            .Select(Encoding.Latin1.GetString),
    ];

    [Theory]
    [InlineData("0:")]
    [InlineData("/9")]
    [InlineData("0y")]
    public void A_byte_that_is_no_filler_gets_its_neighbours_in_value_and_in_bits(string changed) =>
        Assert.Contains(Copies, copy => copy.Length == 42 && copy.EndsWith(changed, StringComparison.Ordinal));

    [Fact]
    public void Some_copies_are_long_enough_to_run_a_counter_round() =>
        Assert.Contains(Copies, copy => copy.Length > 300);
}
