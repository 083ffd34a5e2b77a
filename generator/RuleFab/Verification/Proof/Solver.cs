using System.Globalization;
using System.Text.RegularExpressions;
using RuleFab.Rtl.Views;
using RuleFab.Toolchain;
using RuleFab.Verification.Proof.Logic;

namespace RuleFab.Verification.Proof;

/// <summary>Whether a literal can be high. With no witness and no proof, the time ran out.</summary>
/// <param name="Never">It cannot.</param>
/// <param name="Witness">It can: these inputs are high in these cycles, and all others low.</param>
/// <param name="Depth">It is low for so many cycles, at least.</param>
internal sealed record Answer(bool Never, HashSet<(int Node, int Cycle)>? Witness = null, int Depth = 0)
{
    public bool TimedOut => !Never && Witness is null;

    /// <summary>An input, or a constant, as the constant that it is in the witness.</summary>
    public int ValueOf(int literal, int cycle = 0) =>
        (Witness?.Contains((literal / 2, cycle)) == true ? Aig.True : Aig.False) ^ (literal & 1);
}

/// <summary>Asks ABC, which comes with Yosys. It exits with 0 whatever happens, so only its words count.</summary>
internal sealed partial class Solver(ScratchFolder scratch, ToolContext context)
{
    /// <summary>ABC counts processor time, so on a busy machine it needs longer by the clock.</summary>
    private const int Slowdown = 10;

    /// <summary>This method is only a short cut, so whatever goes wrong in it leaves the answer to the next.</summary>
    private const string Localise = "localise";

    public static Tool Abc { get; } = new("yosys-abc", "yosys");

    /// <summary>For any values of the variables. It first merges equal gates, of which there are many.</summary>
    public Task<Answer> CompareAsync(Aig gates, int literal, TimeSpan limit) =>
        RunAsync(gates, literal, [], new AbcScript("compare", limit), limit);

    /// <summary>For any values of the graph's variables.</summary>
    public Task<Answer> SatisfyAsync(Aig gates, int literal, TimeSpan limit) =>
        RunAsync(gates, literal, [], new AbcScript("satisfy", limit), Slowdown * limit);

    /// <summary>
    /// In any cycle of a problem. A search that gets lost in the data is tried on just the gates that short runs need,
    /// with the others free. That can do all that the problem can, so it may prove, and never gives a witness.
    /// </summary>
    public async Task<Answer> SearchAsync(Reachability problem, int literal, TimeSpan limit)
    {
        (string Method, double Share)[] attempts = [("search", 0.1), (Localise, 0.4), ("search", 0.5)];
        var depth = 0;
        foreach (var (method, share) in attempts)
        {
            var script = new AbcScript(method, share * limit);
            var answer = await RunAsync(problem.Gates, literal, problem.NextByNode, script, Slowdown * limit);
            if (!answer.TimedOut)
            {
                return answer;
            }

            depth = Math.Max(depth, answer.Depth);
        }

        return new Answer(Never: false, Depth: depth);
    }

    private async Task<Answer> RunAsync(
        Aig gates, int literal, Dictionary<int, int> next, AbcScript script, TimeSpan timeout)
    {
        if (literal <= Aig.True)
        {
            return literal == Aig.False ? new Answer(Never: true) : new Answer(Never: false, []);
        }

        var inputs = Aiger.Write(scratch["problem.aig"], gates, literal, next);
        File.WriteAllText(scratch["solve.abc"], Templates.Render("proof/solve.abc", script));
        File.Delete(scratch["witness.txt"]);
        var frame = 0;
        bool Follow(string line)
        {
            var progress = Frame().Match(line);
            frame = Math.Max(frame, Number(progress.Groups[1]));
            return progress.Success;
        }

        IReadOnlyCollection<string> output;
        try
        {
            var invocation = new Invocation(Abc, ["-s", "-f", "solve.abc"]);
            output = await context.Toolbox.RunAsync(invocation, scratch.Root, timeout, Follow, context.Cancellation);
        }
        catch (ToolException exception) when (exception.Error.Kind == Toolbox.Hung || script.Method == Localise)
        {
            return new Answer(Never: false);
        }

        var said = string.Join('\n', output);
        if (File.Exists(scratch["witness.txt"]))
        {
            var high = HighInput().Matches(File.ReadAllText(scratch["witness.txt"]))
                .Select(bit => (inputs[Number(bit.Groups[1])], Number(bit.Groups[2])));
            return new Answer(Never: false, [.. high], Number(Asserted().Match(said).Groups[1]));
        }

        // The last frame that is shown may be unfinished.
        return Proved().IsMatch(said) ? new Answer(Never: true)
            : TimedOut().IsMatch(said) ? new Answer(Never: false, Depth: Math.Max(0, frame - 1))
            : script.Method == Localise ? new Answer(Never: false)
            : throw Toolbox.Failed(Abc, "gave no answer", output);
    }

    private static int Number(Group group) => group.Success ? int.Parse(group.Value, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(@"(?m)^(UNSATISFIABLE|Property proved\.)")]
    private static partial Regex Proved();

    [GeneratedRegex(@"was asserted in frame (\d+)")]
    private static partial Regex Asserted();

    [GeneratedRegex(@"(?m)Reached timeout \(\d+ seconds\)|^UNDECIDED")]
    private static partial Regex TimedOut();

    [GeneratedRegex(@"^ *(\d+) :")]
    private static partial Regex Frame();

    [GeneratedRegex(@"\bpi(\d+)(?:@(\d+))?=1")]
    private static partial Regex HighInput();

    private sealed record AbcScript(string Method, TimeSpan Limit)
    {
        /// <summary>ABC's SAT solver takes no time limit, and meets about so many conflicts in a second.</summary>
        private const int ConflictsPerSecond = 15_000;

        public int Seconds => (int)Math.Ceiling(Limit.TotalSeconds);

        /// <summary>For the short runs that choose the gates.</summary>
        public int ChoosingSeconds => 1 + (Seconds / 16);

        public int Conflicts => (int)Math.Min(int.MaxValue, (long)Seconds * ConflictsPerSecond);
    }
}
