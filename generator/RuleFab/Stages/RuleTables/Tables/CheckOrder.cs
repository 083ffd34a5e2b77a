using RuleFab.Stages.RuleTables.Formats;
using RuleFab.Stages.RuleTables.Planning;

namespace RuleFab.Stages.RuleTables.Tables;

/// <summary>
/// A test is some chains of checks that do not depend on each other. Those go first that fail soon and for certain:
/// one that must search the buffer takes long, and at an open edge its failure is only a doubt.
/// </summary>
internal static class CheckOrder
{
    /// <param name="checks">In the rule's order.</param>
    /// <param name="pinned">That whose key was found, if its place is known.</param>
    public static List<TableCheck> Of(List<TableCheck> checks, TableCheck? pinned)
    {
        var (chains, moved) = (new List<List<TableCheck>>(), default(List<TableCheck>));
        foreach (var check in checks)
        {
            var chain = check.Form.HasFlag(CheckForm.Relative) ? moved : [];
            if (chain is null || check.Kind == CheckForm.KeepCheck)
            {
                return checks;
            }

            chains.AddRange(chain.Count == 0 ? [chain] : []);
            chain.Add(chain.Count == 0 && !check.MovesCursor ? check with { Form = check.Form | CheckForm.Cuts } : check);
            moved = check.MovesCursor ? chain : moved;
        }

        return [.. chains.OrderBy(chain => RankOf(chain, pinned)).SelectMany(chain => UpToPin(chain, pinned))];
    }

    /// <summary>Whether it is <see cref="TestForm.Forward"/>.</summary>
    public static bool IsForward(TableTest test, TableCheck? pinned) =>
        test is { Checks: [var first, .. var rest], Form: TestForm.InView } && ReferenceEquals(first, pinned)
        && !test.IsAnchored && rest.TrueForAll(GoesForward);

    private static bool GoesForward(TableCheck check) =>
        (check.Form & (CheckForm.Relative | CheckForm.FirstKept)) == CheckForm.Relative
        && check.Kind != CheckForm.JumpCheck && (check.Kind == CheckForm.RegexCheck || check.First >= TableCheck.Bias);

    /// <summary>A content from which the cursor only goes forward to the pinned one need not be sought behind that.</summary>
    private static IEnumerable<TableCheck> UpToPin(List<TableCheck> chain, TableCheck? pinned)
    {
        var pin = chain.FindIndex(check => ReferenceEquals(check, pinned));
        return chain.Select((check, at) =>
            at < pin && check.IsWantedLiteral && !check.Form.HasFlag(CheckForm.AtEnd)
            && chain[(at + 1)..(pin + 1)].TrueForAll(GoesForward)
                ? check with { Form = check.Form | CheckForm.BeforePin }
                : check);
    }

    private static int RankOf(List<TableCheck> chain, TableCheck? pinned) => chain[0] switch
    {
        _ when chain.Exists(check => ReferenceEquals(check, pinned)) => 0,
        { Kind: > CheckForm.RegexCheck } => 1,
        { Form: var form } when form.HasFlag(CheckForm.Windowed) || form.HasFlag(CheckForm.AtEnd) => 1,
        { Form: var form } when form.HasFlag(CheckForm.Negated) => 3,
        _ => 2,
    };
}
