using CsCheck;
using RuleFab.Cores;
using RuleFab.Patterns;
using RuleFab.Tests.Support;
using RuleFab.TestSupport;
using RuleFab.Traffic;
using RuleFab.Traffic.Stimuli;

namespace RuleFab.Tests.Engines;

/// <summary>Every form of every engine against the golden model, through its table model.</summary>
public class EnginePropertyTests
{
    /// <summary>
    /// Few bytes, so that overlaps and suffixes are common; both cases; and those next to the letters.
    /// </summary>
    private static readonly Gen<byte> AnyByte =
        Gen.OneOfConst<byte>((byte)'a', (byte)'a', (byte)'A', (byte)'b', (byte)'@', (byte)'`', 0, 0, 0xff);

    private static readonly Gen<Pattern[]> AnyPatterns =
        Gen.Select(
            Gen.OneOf(AnyByte.Array[1, 4], AnyByte.Array[1, 20]),
            Gen.Bool,
            (bytes, noCase) => new Pattern(bytes, noCase)).Array[1, 10];

    public static TheoryData<string> Variants => [.. EngineVariants.All];

    [Theory]
    [MemberData(nameof(Variants))]
    public void Random_small_sets_give_the_golden_matches(string variant)
    {
        var spec = EngineVariants.Spec(variant);
        Gen.Select(AnyPatterns, AnyByte.Array[0, 24].Array[4]).SampleSeeded(40, sample =>
        {
            var patterns = new PatternSet(sample.Item1);
            var traffic = sample.Item2.Select(bytes => new Transfer(bytes))
                .Concat(Stimulus.Short(patterns, spec.Width));

            Assert.True(ModelRun.AssertAgrees(Core.Compile(patterns, spec), traffic, patterns) >= patterns.Count);
        });
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void A_set_with_three_digit_codes_and_every_byte_gives_the_golden_matches(string variant)
    {
        var (spec, random) = (EngineVariants.Spec(variant), new SplitMix(3));
        byte[] Letters() => [.. Enumerable.Range(0, 1 + random.Below(4)).Select(_ => (byte)('a' + random.Below(3)))];
        var patterns = new PatternSet(
        [
            .. Enumerable.Range(0, 256).Select(value => new Pattern([(byte)value, .. Letters()])),
            .. Enumerable.Range(0, 100).Select(index => new Pattern(Letters(), noCase: index % 2 == 0)),
        ]);

        Assert.True(
            ModelRun.AssertAgrees(
                Core.Compile(patterns, spec), Stimulus.Short(patterns, spec.Width), patterns) >= patterns.Count);
    }
}
