using RuleFab.TestSupport.Mutants;

namespace RuleFab.RtlTests.Trials;

/// <summary>The <c>mutants</c> suite of the benchmark hunts in every engine.</summary>
public class MutantTests
{
    private const string Module = """
        module m #(parameter N = 2 + 1) (input wire a, output reg [N-1:0] q);
            localparam M = N - 1;
            wire b = a && !q[N-1];  // a || comment
            always @(posedge a) if (b) q <= {(N-1){1'b0}};
        endmodule
        """;

    [Fact]
    public void Only_what_is_evaluated_at_run_time_is_changed() => Assert.Equal(
        [
            ["~(a && !q[N-1])", "a || !q[N-1]", "a ", " !q[N-1]", "a && q[N-1]"],
            ["1'b1", "1'b0"],
            [null, "~({(N-1){1'b0}})", "{(N-1){1'b1}}"],
        ],
        VerilogSites.Of(Module).Select(site => Operators.Of(site, Module)));

    [Fact]
    public async Task Verify_catches_the_wrong_bits_gates_and_lines_of_a_core()
    {
        var draw = new MutantDraw(seed: 1) { Bits = 10, Gates = 15, LineOdds = 4 };

        var outcomes = await MutantHunt.RunAsync(MutatedCore.All[0], draw);

        var caught = outcomes.Where(one => one.Value is MutantOutcome.Caught or MutantOutcome.CaughtQuickly).ToList();
        Assert.Equal(Enum.GetValues<MutantKind>(), caught.Select(one => one.Key.Kind).Distinct().Order());
        Assert.InRange(caught.Count, outcomes.Count * 3 / 4, outcomes.Count);
        Assert.DoesNotContain(MutantOutcome.Missed, outcomes.Values);
    }
}
