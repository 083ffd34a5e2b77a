using RuleFab.Rtl;
using RuleFab.Rtl.Structure;

namespace RuleFab.Tests.Rtl;

public class StreamTests
{
    private static readonly Layout Tag = Layout.Empty.With("id", 4).With("unparsed", 1).With("phase", 1);
    private static readonly BeatStream Codes = BeatStream.Of(Tag, new StreamSignal("codes", 8));

    [Fact]
    public void Fields_follow_each_other_from_bit_0() => Assert.Equal(
        (new BitField(0, 4), new BitField(4, 1), new BitField(5, 1), 6),
        (Tag["id"], Tag["unparsed"], Tag["phase"], Tag.Bits));

    [Fact]
    public void Only_the_top_field_comes_off()
    {
        Assert.Equal(5, Tag.Without("phase").Bits);
        Assert.Throws<InvalidOperationException>(() => Tag.Without("unparsed"));
    }

    [Fact]
    public void A_misspelt_field_is_an_error() => Assert.Throws<InvalidOperationException>(() => Tag["phaze"]);

    [Fact]
    public void A_stream_joins_a_unit_that_has_its_signals() => Assert.Equal(
        ["in_codes", "in_tag", "in_last", "in_valid", "in_ready"],
        Codes.Join("in", "codes more? tag last valid ready").Select(connection => connection.Name));

    [Theory]
    [InlineData("codes found tag last valid ready")]
    [InlineData("codes last valid ready")]
    public void No_signal_is_left_open_or_dropped(string ports) =>
        Assert.Throws<InvalidOperationException>(() => Codes.Join("in", ports));

    [Fact]
    public void A_stream_that_cannot_stop_joins_no_unit_that_can() =>
        Assert.Throws<InvalidOperationException>(() => Codes.Unstoppable().Join("in", "codes tag last valid ready"));
}
