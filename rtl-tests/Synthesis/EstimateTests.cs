using RuleFab.TestSupport;
using RuleFab.Traffic;

namespace RuleFab.RtlTests.Synthesis;

/// <summary>Holds the models of <c>explore</c> against the tools. The benchmark does so at full size.</summary>
public class EstimateTests
{
    [Fact]
    public async Task Yosys_takes_the_place_of_the_best_estimate_and_is_near_it()
    {
        string[] explore = ["explore", ExampleCore.Rules, "--device", "hx8k", "--rate", "3G", "--json"];

        var (estimated, measured) = (await CliRun.Of(explore), await CliRun.Of([.. explore, "--synth", "1"]));

        var (estimate, yosys) = (estimated.Json["choice"]!, measured.Json["choice"]!);
        Assert.Single(measured.Json["candidates"]!.AsArray(), one => !(bool)one!["estimated"]!);
        Assert.False((bool)yosys["estimated"]!);
        Assert.All(["luts", "ffs"], key => Assert.InRange((double)estimate[key]! / (double)yosys[key]!, 0.8, 1.2));
    }

    [Theory]
    [InlineData("dcam 4", 0.02)]
    [InlineData("dcam 4 replicas=4 replica_buffer=256", 0.15)]
    [InlineData("bitmap-ac 4", 0.1)]
    public async Task The_modelled_throughput_is_the_simulated_one(string variant, double tolerance)
    {
        var random = new Random(1);
        List<ReadOnlyMemory<byte>> packets =
            [.. Enumerable.Range(0, 40).Select(_ => random.GetItems("abcdefgh"u8, random.Next(300)))];
        using var bench = await Bench.BuildAsync(variant, "icarus", Notation.Patterns("abc", "cafe", "headache"));

        var (verdict, _) = await bench.PassAsync(packets.Select(packet => new Transfer(packet)), stallSeed: 0);

        var modelled = bench.Core.Built.Throughput.Cycles(new(packets, IsGenerated: true));
        Assert.InRange((double)modelled / verdict.Cycles, 1 - tolerance, 1 + tolerance);
    }
}
