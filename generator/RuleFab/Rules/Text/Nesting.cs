using RuleFab.Diagnostics;
using RuleFab.Rules.Model;

namespace RuleFab.Rules.Text;

internal static class Nesting
{
    /// <summary>Every recursive parser calls this on its way down, so that no input can exhaust the stack.</summary>
    public static void Check(int depth, SourceLocation location)
    {
        if (depth > RuleLimits.Nesting)
        {
            throw new BadInputException(
                "too-deep",
                location,
                $"this is nested more than {RuleLimits.Nesting} levels deep",
                "drop the brackets that are not needed, or split the rule");
        }
    }
}
