using System.Net;
using System.Text.RegularExpressions;

namespace RuleFab.Rules.Lists;

/// <summary>Host names, addresses, URLs and hashes, and the ways in which threat feeds dress them.</summary>
internal static partial class Indicators
{
    private const string Name = @"[\w-]+(\.[\w-]+)+\.?";

    /// <summary>No name or URL is longer, and a list of other text need not be searched.</summary>
    private const int Longest = 8192;

    public static bool IsOne(string text) => text.Length <= Longest && Indicator().IsMatch(text);

    /// <summary>
    /// What the traffic holds of an entry that is plainly made of indicators, and null for any other text. So
    /// <c>0.0.0.0 a.example b.example # ads</c> gives two names, and <c>*.a[.]example</c> gives <c>.a.example</c>.
    /// </summary>
    public static string[]? Of(string entry)
    {
        if (entry.Length > Longest)
        {
            return null;
        }

        var words = Comment().Split(entry, 2)[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return words switch
        {
            [var only] => Undressed(only) is var plain && IsOne(plain) ? [plain] : null,
            [var address, .. var names] when IsHostsLine(address, names) =>
                [.. names.Select(Undressed).Where(name => !OwnName().IsMatch(name))],
            _ => null,
        };
    }

    private static bool IsHostsLine(string address, string[] names) =>
        address.AsSpan().ContainsAny('.', ':') && IPAddress.TryParse(address, out _)
        && names.Select(Undressed).All(name => OwnName().IsMatch(name) || HostName().IsMatch(name))
        && (OwnName().IsMatch(names[0]) || names[0].Contains('.'));

    private static string Undressed(string word)
    {
        word = BlockerRule().Match(word) is { Success: true } rule ? rule.Groups["name"].Value : word;
        word = Defanged().Replace(word, part => part.Groups["kept"].Value.ToLowerInvariant() switch
        {
            "dot" => ".",
            "at" => "@",
            "xx" => "tt",
            "x" => "t",
            var mark => mark,
        });

        // A pattern matches anywhere, so a wildcard at either end says nothing.
        return word.Trim('*');
    }

    [GeneratedRegex(
        $@"^([a-zA-Z]+://[^\s*]+|([\w.+-]+@|\.)?{Name}(:\d+)?(/[^\s*]*)?|[0-9a-fA-F]{{32,128}}"
        + @"|[0-9a-fA-F]*:[0-9a-fA-F]*:[0-9a-fA-F:.]+(/\d+)?)$")]
    private static partial Regex Indicator();

    [GeneratedRegex(@"^\.?[\w-]+(\.[\w-]+)*\.?$")]
    private static partial Regex HostName();

    /// <summary>What every hosts file calls its own machine.</summary>
    [GeneratedRegex(@"^(localhost[46]?(\.localdomain[46]?)?|local|broadcasthost|ip6-\w+|0\.0\.0\.0)$")]
    private static partial Regex OwnName();

    /// <summary>A mark behind a blank, or a <c>#</c> behind a name. In a URL that starts a fragment.</summary>
    [GeneratedRegex(@"\s(#|;|//)|#(?<=^[^/#]*#)", RegexOptions.ExplicitCapture)]
    private static partial Regex Comment();

    /// <summary>Adblock's <c>||name^</c>, and dnsmasq's <c>address=/name/0.0.0.0</c>.</summary>
    [GeneratedRegex($@"^(\|\|(?<name>[^^]+)\^(\$\S*)?|(address|server|local)=/(?<name>{Name})/[^/]*)$")]
    private static partial Regex BlockerRule();

    /// <summary>Such as <c>[.]</c>, <c>(dot)</c>, <c>[://]</c> and the middle of <c>hxxp</c>.</summary>
    [GeneratedRegex(
        @"[\[({](?<kept>\.|:|://|/|@|dot|at)[\])}]|(?<=^h)(?<kept>xx)(?=ps?[:\[])|(?<=^f)(?<kept>x)(?=p[:\[])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Defanged();
}
