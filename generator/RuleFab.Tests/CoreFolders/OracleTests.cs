using RuleFab.CoreFolders;
using RuleFab.CoreFolders.Oracles;
using RuleFab.CoreFolders.Stored;
using RuleFab.Golden;
using RuleFab.Rules.Conditions;
using RuleFab.Stages.WholeRules.Planning;
using RuleFab.Tests.Support;
using RuleFab.TestSupport;
using RuleFab.Traffic;

namespace RuleFab.Tests.CoreFolders;

public sealed class OracleTests : IDisposable
{
    private const string Patterns = "--arch dcam --set offset_bits=8";
    private const string Candidates = "--arch hashed --width 8 --set confirm=off";

    private static readonly Transfer Twice = new("abab"u8.ToArray()) { Header = LoadedLogic.Udp };

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Patterns, 2, ", end 2: the core missed \"ab\" (sid 7)")]
    [InlineData("--arch dcam --set results=per-packet", 1, ", end 2: the core missed \"ab\" (sid 7)")]
    [InlineData(Candidates, 2, ", end 2, epoch 0: the core missed \"ab\" (sid 7)")]
    [InlineData("--arch dcam --match rules", 1, ": the core missed sid 7, which is exact")]
    public async Task Its_own_codes_pass_and_silence_fails(string flags, int matches, string missed)
    {
        var oracle = await OpenAsync(flags);
        var truth = oracle.Expect(Twice);
        var decoded = oracle.Encode(truth)
            .SelectMany(slot => oracle.Decode(slot.Code, epoch: 0)!, (slot, index) => new Match(slot.End, index));

        var right = oracle.Compare(truth, new([.. decoded], Epoch: 0));

        Assert.Equal((matches, null), (right.Matches, right.Difference));
        Assert.Equal(missed, oracle.Compare(truth, new([], Epoch: 0)).Difference);
        Assert.NotNull(oracle.Compare([], new([.. decoded], Epoch: 0)).Difference);
    }

    [Fact]
    public async Task An_end_may_lack_its_high_bits_only_if_the_core_says_that_it_wrapped()
    {
        var oracle = await OpenAsync(Patterns);

        Assert.Equal((false, true), (oracle.Wraps(offset: 0), oracle.Wraps(offset: 256)));
        Assert.Null(oracle.Compare([new(258, 0)], new([new(2, 0)], Epoch: 0, HasWrapped: true)).Difference);
        Assert.Equal([new(2, 0)], oracle.Compare([new(258, 0)], new([new(2, 0)], Epoch: 0, HasWrapped: true)).Reported);
        Assert.NotNull(oracle.Compare([new(258, 0)], new([new(3, 0)], Epoch: 0, HasWrapped: true)).Difference);
        Assert.NotNull(oracle.Compare([new(258, 0)], new([new(2, 0)], Epoch: 0)).Difference);
    }

    [Fact]
    public async Task A_candidate_answers_for_the_match_at_its_end_and_is_false_anywhere_else()
    {
        var oracle = await OpenAsync(Candidates);
        List<Match> reported = [new(2, Match.Candidate), new(3, Match.Candidate), new(4, 0)];

        var found = oracle.Compare(oracle.Expect(Twice), new(reported, Epoch: 0));

        Assert.Equal((2, new CandidateCounts(2, 1), null), (found.Matches, found.Candidates, found.Difference));
    }

    [Fact]
    public async Task A_plan_that_is_too_wide_is_not_expected_of_a_core()
    {
        var core = (await OpenAsync("--arch dcam --match rules")).Core;
        var stored = StoredRules.Read(CoreFolder.Open(folder["core"]));
        var always = stored.Plan.Rules[0] with { Condition = Condition.True, IsOverApproximated = true };

        var oracle = Oracle.Of([core], _ => stored with { Plan = new RulePlan([always]) });

        Assert.Single(oracle.Expect(Twice));
        Assert.Empty(oracle.Expect(Twice with { Bytes = "ba"u8.ToArray() }));
    }

    private async Task<Oracle> OpenAsync(string flags)
    {
        var rules = folder.Write("a.rules", "alert ip any any -> any any (content:\"ab\"; sid:7;)");
        var run = await CliRun.Of(["generate", rules, "-o", folder["core"], .. flags.Split(' ')]);
        Assert.True(run.ExitCode == 0, run.Error);
        return Oracle.Open(CoreFolder.Open(folder["core"]));
    }
}
