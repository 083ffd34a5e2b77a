using System.Text;
using RuleFab.Stages.WholeRules.Planning;
using RuleFab.Tests.Support;
using RuleFab.TestSupport;
using RuleFab.Traffic;

namespace RuleFab.Tests.Stages.WholeRules;

/// <summary>ClamAV, YARA and list rules as circuits, against the golden model.</summary>
public class FileRuleStageTests
{
    /// <summary>One round, and one more for each 10,000 of <c>RULEFAB_FUZZ_ROUNDS</c>.</summary>
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 1 + (Mutator.LongRounds / 10_000 ?? 0))];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Random_signatures_agree(int seed)
    {
        var random = new RandomSignatures(seed);

        Agree("clamav", random, 1 + (seed % 4), n => n % 3 == 0 ? random.BodySignature(n) : random.LogicalSignature(n));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Random_rules_agree(int seed)
    {
        var random = new RandomSignatures(seed);

        Agree("yara", random, 1 + ((seed + 1) % 4), random.YaraRule);
    }

    [Theory]
    [InlineData("list", "\"oat\" nocase", true)]
    [InlineData("clamav", "A:0:*:!(W)746f74!(L)", true)]
    [InlineData("clamav", "A:0:*:6f6174!(B)*!(B)727965", true)]
    [InlineData("clamav", "A;Target:0;0&1=0;6f6174;EP+0:727965", false)]
    [InlineData("clamav", "A;Target:0;1;6f6174;0(>>3#ib1#>0)", false)]
    [InlineData("yara", "rule r { strings: $a = \"oat\" condition: #a in (2..12) == 1 }", true)]
    [InlineData("yara", "rule r { condition: int16be(filesize - 2) < -1 or ~uint8(1) == -0x62 }", true)]
    [InlineData("yara", "global rule g { condition: filesize > 9 } rule r { condition: uint8(0) != 0x6f }", true)]
    [InlineData("yara", "rule g { strings: $a = \"oat\" condition: $a } rule r { condition: none of (g*) }", true)]
    [InlineData("yara", "rule r { strings: $a = \"oat\" condition: not ($a and outside) }", false)]
    [InlineData("yara", "rule r { strings: $a = \"oat\" condition: not $a at uint8(0) - 0x6f }", false)]
    public void What_is_not_drawn_at_random_agrees_and_has_its_class(string dialect, string text, bool isExact)
    {
        var rules = LoadedLogic.Of(dialect, text);
        string[] aimed = ["xtot.. oatx.xrye", "......\u00ff\u0001"];
        var files = Files(new RandomSignatures(1))
            .Concat(aimed.Select(x => new Packet(1, Encoding.Latin1.GetBytes(x))));

        Assert.NotEqual(0, StageRun.AssertAgrees(rules, files, width: 2, _ => text));
        Assert.Equal(isExact ? Coverage.Exact : Coverage.Candidate, RulePlan.Of(rules).Rules[^1].Coverage);
    }

    private static List<Packet> Files(RandomSignatures random) =>
        [.. Enumerable.Range(1, 60).Select(number => new Packet(number, random.File()))];

    private static void Agree(string dialect, RandomSignatures random, int width, Func<int, string> draw)
    {
        List<string> texts = [.. Enumerable.Range(0, 200).Select(draw)];
        var rules = LoadedLogic.Of(dialect, string.Concat(texts));

        Assert.InRange(StageRun.AssertAgrees(rules, Files(random), width, index => texts[index]), 1000, 10_000);
        Assert.InRange(RulePlan.Of(rules).Count(Coverage.Exact), 120, 199);
    }
}
