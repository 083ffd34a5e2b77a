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

        return [.. chains.OrderBy(chain => RankOf(chain, pinned)).SelectMany(chain => chain)];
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
