using System.Text;
using RuleFab.Cores;
using RuleFab.Engines;
using RuleFab.Rules.Model;
using RuleFab.Stages.WholeRules;
using RuleFab.Stages.WholeRules.Planning;
using RuleFab.Tests.Stages.WholeRules;
using RuleFab.Tests.Support;
using RuleFab.Traffic;

namespace RuleFab.Tests.Faults;

/// <summary>Both sides of the limits in docs/rule-stage.md. The numbers are the manual's.</summary>
public class StageLimitTests
{
    private const int GiB = 1 << 30;
    private const string TooLong = "a distance is too long";
    private const string TooFar = "reads too far";
    private const string Preferred = "the match that PCRE prefers";
    private const string NoAutomaton = "no small automaton";
    private const string LargeCount = "a count is too large";

    /// <summary>A distance runs from one cursor to the next, so it holds the byte of the later content.</summary>
    private static readonly Dictionary<string, Limit> Limits = new()
    {
        ["A fixed distance"] = new(
            8192, TooLong, n => AfterA($"content:\"b\",distance {n - 1},within 1;"), n => $"a{Gap(n - 1)}b"),
        ["The fixed part of a jump"] = new(
            8192,
            TooLong,
            n => LoadedLogic.Options($"byte_jump:1,0,post_offset {n - 1}; content:\"b\",within 1;"),
            n => $"\0{Gap(n - 1)}b"),
        ["An open distance after an open negation"] = new(
            8192,
            TooLong,
            n => AfterA($"content:!\"z\",distance 0; content:\"b\",distance {n - 1};"),
            n => $"a{Gap(n - 1)}b"),
        ["An offset"] = new(GiB, TooLong, n => Yara("$a = \"a\"", $"$a at {n - 1}")),
        ["An open distance"] = new(GiB, TooLong, n => AfterA($"bufferlen:>={n},relative;")),
        ["A window"] = new(GiB, TooLong, n => AfterA($"bufferlen:<={n},relative;"), _ => "a-"),
        ["The reach of isdataat"] = new(
            2048, TooFar, n => AfterA($"isdataat:{n},relative; content:\"b\",within 1;"), n => $"ab{Gap(n)}"),
        ["The reach of a negated content"] = new(
            2048, TooFar, n => AfterA($"content:!\"z\",within {n + 1}; content:\"b\",within 1;"), _ => "ab"),
        ["The reach of byte_test"] = new(
            2048,
            TooFar,
            n => AfterA($"byte_test:1,=,0,{n},relative; content:\"b\",within 1;"),
            n => $"ab{Gap(n - 1)}\0"),
        ["A negative distance"] = new(
            2048, TooFar, n => AfterA($"content:\"b\",distance -{n + 1},within 1;"), n => $"b{Gap(n - 1)}a"),
        ["The reach before a regex"] = new(
            64, TooFar, n => AfterA($"isdataat:{n},relative; pcre:\"/^b/R\";"), n => $"ab{Gap(n)}"),
        ["The bytes that tell the preferred match"] = new(
            7, Preferred, n => LoadedLogic.Options($"pcre:\"/a(?:-{{{n}}}x)?/\"; content:\"b\",within 1;"), _ => "ab"),
        ["The reach of a negated regex that is not last"] = new(
            64, NoAutomaton, n => AfterA($"pcre:!\"/^.{{{n}}}z/sR\"; content:\"b\",within 1;"), n => $"ab{Gap(n)}z"),
        ["Positions of a negated regex"] = new(
            300, NoAutomaton, n => AfterA($"pcre:!\"/^-{{{n}}}/R\";"), n => $"a{Gap(n - 1)}"),
        ["Positions of a regex whose preferred match counts"] = new(
            300, Preferred, n => LoadedLogic.Options($"pcre:\"/^-{{{n - 1}}}a+/\"; content:\"b\",within 1;")),

        // A state for each value of the last 8 bytes, and one before each of the dashes.
        ["States of an automaton"] = new(
            400, NoAutomaton, n => AfterA($"pcre:!\"/^(?:[bc]*b[bc]{{7}}d|-{{{n - 256}}})/R\";"), _ => "abc"),
        ["A count"] = new(256, LargeCount, n => Yara("$a = \"a\"", $"#a >= {n}"), n => new string('a', n)),
        ["A count that is exceeded"] = new(255, LargeCount, n => Yara("$a = \"a\"", $"#a > {n}")),
        ["A count that is equalled"] = new(255, LargeCount, n => Yara("$a = \"a\"", $"#a == {n}")),
        ["n of 512"] = new(65_536 / 512, LargeCount, n => Yara(Strings(512), $"{n} of them")),
        ["128 of m"] = new(65_536 / 128, LargeCount, m => Yara(Strings(m), "128 of them")),
    };

    public static TheoryData<string> Names => [.. Limits.Keys];

    public static TheoryData<string> WithPayloads => [.. Limits.Keys.Where(name => Limits[name].Payload is not null)];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_rule_is_exact_at_the_limit_and_a_candidate_past_it(string name)
    {
        var limit = Limits[name];
        var plan = RulePlan.Of([limit.Rule(limit.Most), limit.Rule(limit.Most + 1)]);

        Assert.Equal([Coverage.Exact, Coverage.Candidate], plan.Rules.Select(rule => rule.Coverage));
        Assert.Contains(limit.Reason, Assert.Single(plan.Rules[1].Reasons), StringComparison.Ordinal);
    }

    /// <summary>Each of the two rules is also tried on the other's payload, which is mostly a near miss.</summary>
    [Theory]
    [MemberData(nameof(WithPayloads))]
    public void The_circuit_fires_on_both_sides_of_the_limit(string name)
    {
        var limit = Limits[name];
        int[] sizes = [limit.Most, limit.Most + 1];
        var packets = sizes.Select(size => PacketOf(limit.Payload!(size)));

        Assert.InRange(StageRun.AssertAgrees([.. sizes.Select(limit.Rule)], packets, width: 1, _ => name), 2, 4);
    }

    [Theory]
    [InlineData(1_048_575, true)]
    [InlineData(1_048_576, false)]
    public void A_jump_is_followed_up_to_its_limit(int bytes, bool isFollowed)
    {
        var plan = RulePlan.Of([LoadedLogic.Options("byte_jump:3,0; content:\"b\",within 1;")]);
        var number = Encoding.Latin1.GetString([(byte)(bytes >> 16), (byte)(bytes >> 8), (byte)bytes]);

        Assert.Equal(isFollowed, StageRun.Model(plan, width: 8).Evaluate(PacketOf($"{number}{Gap(bytes)}b")).Count > 0);
    }

    [Theory]
    [InlineData("byte_jump:0,1073741824,relative,post_offset 1073741825;")]
    [InlineData("byte_jump:0,2147483647,relative; isdataat:1073741823,relative;")]
    public void Distances_that_add_up_past_every_packet_are_built_and_never_fire(string options) =>
        Assert.Empty(StageRun.Model(RulePlan.Of([AfterA(options)]), width: 1).Evaluate(PacketOf("a-")));

    /// <summary>One verdict is known at once, and the other after many levels of logic.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(8)]
    public void Packets_may_end_as_closely_as_frames_of_64_bytes(int width)
    {
        var plan = RulePlan.Of([Yara(Strings(1), "$s0"), Yara(Strings(256), "20 of them")]);
        var engine = (LogicSettings)EngineList.All.Single(one => one.Name == "dcam").Tuned;

        Assert.InRange(RuleDesign.Of(plan, engine, width).PacketCycles, 1, 64 / width);
    }

    private static RuleLogic AfterA(string options) => LoadedLogic.Options($"content:\"a\"; {options}");

    private static RuleLogic Yara(string strings, string condition) =>
        LoadedLogic.Of("yara", $"rule r {{ strings: {strings} condition: {condition} }}").Single();

    private static string Strings(int count) =>
        string.Join(' ', Enumerable.Range(0, count).Select(index => $"$s{index} = \"<{index}>\""));

    private static string Gap(int bytes) => new('-', bytes);

    private static Packet PacketOf(string payload) =>
        new(1, Encoding.Latin1.GetBytes(payload)) { Header = LoadedLogic.Udp };

    /// <param name="Most">The largest size at which the rule is exact.</param>
    /// <param name="Reason">Words of the reason that a larger one has.</param>
    /// <param name="Rule">Of any size.</param>
    /// <param name="Payload">It fires the rule of that size. Null where none is quick to evaluate.</param>
    private sealed record Limit(int Most, string Reason, Func<int, RuleLogic> Rule, Func<int, string>? Payload = null);
}
