using RuleFab.TestSupport.Equivalence;

namespace RuleFab.RtlTests.Vhdl;

/// <summary>One small core. The benchmark's suite <c>vhdl</c> takes every unit.</summary>
public sealed class EquivalenceTests
{
    [Fact]
    public async Task Each_unit_is_proved_equal_to_its_verilog_and_one_slip_is_found_in_its_own_unit()
    {
        string[] options = ["--arch", "dcam", "--width", "2"];
        using var verilog = await ExampleCore.GenerateAsync(options);
        using var vhdl = await ExampleCore.GenerateAsync([.. options, "--lang", "vhdl"]);

        var same = await CoreEquivalence.CompareAsync(verilog.Root, vhdl.Root, text => text);
        var slipped = await CoreEquivalence.CompareAsync(
            verilog.Root,
            vhdl.Root,
            text => text.Replace("offset + BEAT_BYTES", "offset + 1", StringComparison.Ordinal));

        Assert.Superset(new HashSet<string> { "", "matcher", "results", "skid" }, same.Select(x => x.Unit).ToHashSet());
        Assert.All(same, one => Assert.True(one.IsEqual));
        Assert.Equal([new("results", false)], slipped.Where(one => one.IsEqual != true));
    }
}
