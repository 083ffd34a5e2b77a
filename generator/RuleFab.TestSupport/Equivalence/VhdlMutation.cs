using System.Text.RegularExpressions;

namespace RuleFab.TestSupport.Equivalence;

/// <summary>One slip in a unit, to show that a comparison can fail.</summary>
internal static partial class VhdlMutation
{
    /// <summary>An "and" becomes "or". Failing that, a value is inverted, or an instance loses its clock.</summary>
    public static string Of(string text)
    {
        var start = text.IndexOf("\nbegin\n", StringComparison.Ordinal);
        var body = start < 0 ? "" : Comment().Replace(text[start..], "");
        foreach (var (site, slip) in new[] { (And(), "or"), (Copy(), "<= not "), (Clock(), "=> '0',") })
        {
            if (site.IsMatch(body))
            {
                return text[..start] + site.Replace(body, slip, count: 1);
            }
        }

        return text;
    }

    [GeneratedRegex("--.*")]
    private static partial Regex Comment();

    /// <summary>One between two names, and with no other beside it, as VHDL lets no two operators mix.</summary>
    [GeneratedRegex(
        @"(?<=(<=|if|\() ?\w+( = '[01]')? )and(?= (not )?\w+( = '[01]')?( then|;|\)))", RegexOptions.RightToLeft)]
    private static partial Regex And();

    [GeneratedRegex(@"<= (?=\w+[(;])", RegexOptions.RightToLeft)]
    private static partial Regex Copy();

    [GeneratedRegex("=> clk,", RegexOptions.RightToLeft)]
    private static partial Regex Clock();
}
