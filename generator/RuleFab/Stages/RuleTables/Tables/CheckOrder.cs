using RuleFab.Stages.RuleTables.Formats;
using RuleFab.Stages.RuleTables.Planning;
using Buffer = RuleFab.Stages.RuleTables.Formats.Buffer;

namespace RuleFab.Stages.RuleTables.Tables;

/// <summary>
/// A rule is some tests, and a test some chains of checks, that do not depend on each other. Those go first that are
/// likely to fail soon. That at the key's place leads, as no open edge leaves its failure in doubt.
/// </summary>
internal static class CheckOrder
{
    /// <summary>Rough guesses. A search takes a cycle for each byte.</summary>
    private const double CheckCycles = 80, RegexCycles = 300, LongBuffer = 400, ShortBuffer = 40;

    /// <param name="variant">Has the tests.</param>
    /// <param name="trigger">Its key.</param>
    public static IEnumerable<TableTest> Of(Variant variant, Trigger? trigger) =>
        variant.Tests.Count < 2 ? variant.Tests : variant.Tests.OrderBy(test =>
            ReferenceEquals(test, trigger?.Test) && test.Buffer < Buffer.Name ? 0
            : RankOf(test.Checks, test.Buffer, trigger?.Check, test.Form.HasFlag(TestForm.Sized) ? 0.2 : 1));

    /// <param name="test">Has the checks in the rule's order.</param>
    /// <param name="pinned">That whose key was found, if its place is known.</param>
    public static List<TableCheck> Of(TableTest test, TableCheck? pinned)
    {
        if (test.Checks.Exists(check => check.Kind == CheckForm.KeepCheck))
        {
            return test.Checks;
        }

        var (chains, moved) = (new List<List<TableCheck>>(), new List<TableCheck>());
        foreach (var check in test.Checks)
        {
            if (check.Form.HasFlag(CheckForm.Relative))
            {
                moved.Add(check);
                continue;
            }

            chains.Add([check.MovesCursor ? check : check with { Form = check.Form | CheckForm.Cuts }]);
            moved = check.MovesCursor ? chains[^1] : moved;
        }

        var ordered = chains.OrderBy(chain => chains.Count == 1 || chain.Exists(check => ReferenceEquals(check, pinned))
            ? 0
            : RankOf(chain, test.Buffer, null));
        return [.. ordered.SelectMany(chain => UpToPin(chain, pinned))];
    }

    /// <summary>Whether it is <see cref="TestForm.Forward"/>.</summary>
    public static bool IsForward(TableTest test, TableCheck? pinned) =>
        test is { Checks: [var first, .. var rest], Form: TestForm.InView } && ReferenceEquals(first, pinned)
        && !test.IsAnchored && rest.TrueForAll(GoesForward);

    private static bool GoesForward(TableCheck check) =>
        (check.Form & (CheckForm.Relative | CheckForm.FirstKept)) == CheckForm.Relative
        && check.Kind != CheckForm.JumpCheck && (check.Kind == CheckForm.RegexCheck || check.First >= TableCheck.Bias);

    /// <summary>A content from which the cursor only goes forward to the pinned one lies before that.</summary>
    private static IEnumerable<TableCheck> UpToPin(List<TableCheck> chain, TableCheck? pinned)
    {
        var pin = chain.FindIndex(check => ReferenceEquals(check, pinned));
        return chain.Select((check, at) =>
            at < pin && check.IsWantedLiteral && !check.Form.HasFlag(CheckForm.AtEnd)
            && chain[(at + 1)..(pin + 1)].TrueForAll(GoesForward)
                ? check with { Form = check.Form | CheckForm.BeforePin }
                : check);
    }

    private static double CyclesOf(TableCheck check, Buffer buffer) => CheckCycles + (check.Kind, buffer) switch
    {
        (CheckForm.RegexCheck, _) => RegexCycles,
        _ when check.Literal is null || (check.Form & (CheckForm.Windowed | CheckForm.AtEnd)) != 0 => 0,
        (_, < Buffer.Name or Buffer.Start or Buffer.Headers or Buffer.RawHeaders) => LongBuffer,
        _ => ShortBuffer,
    };

    private static double ChanceOf(TableCheck check, TableCheck? keyed)
    {
        var holds = check.Literal is not { } literal ? 0.2
            : Commonness.IsStock(literal) ? 0.8
            : ReferenceEquals(check, keyed) ? 0.5
            : 0.05;
        return check.Form.HasFlag(CheckForm.Negated) ? 1 - holds : holds;
    }

    /// <summary>The cycles that some checks take for each time that they fail.</summary>
    private static double RankOf(List<TableCheck> checks, Buffer buffer, TableCheck? keyed, double chance = 1)
    {
        var cycles = CheckCycles;
        foreach (var check in checks)
        {
            cycles += chance * CyclesOf(check, buffer);
            chance *= ChanceOf(check, keyed);
        }

        return cycles / (1 - chance);
    }
}
