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

        var line = Comment().Split(entry, 2)[0].Trim();
        string[] found = BlockerRule().Match(line) is { Success: true } rule
            ? [.. rule.Groups["name"].Captures.Select(name => name.Value)]
            : line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) switch
            {
                // MISP joins a name and its address, or an address and its port, with a bar.
                [var only] when !only.Contains("://") => [.. only.Split('|').Where(part => !Port().IsMatch(part))],
                [var address, .. var names] when IsHostsLine(address, names) => names,
                _ => [line],
            };
        found = Array.ConvertAll(found, Undressed);
        return found.Length > 0 && found.All(one => IsOne(one) || (one != line && OwnName().IsMatch(one)))
            ? [.. found.Where(one => one == line || !OwnName().IsMatch(one))]
            : null;
    }

    private static bool IsHostsLine(string address, string[] names) =>
        (address == "0" || address.AsSpan().ContainsAny('.', ':')) && IPAddress.TryParse(address, out _)
        && names.Select(Undressed).All(name => HostName().IsMatch(name));

    private static string Undressed(string word)
    {
        word = Defanged().Replace(word, part => part.Groups["kept"].Value.ToLowerInvariant() switch
        {
            "dot" => ".",
            "at" => "@",
            "xx" => "tt",
            "x" => "t",
            var mark => mark,
        });

        // A pattern matches anywhere, so a wildcard at an end says nothing. Traffic lacks a name's last dot.
        word = word.Trim('*');
        return HostName().IsMatch(word) ? word.TrimEnd('.') : word;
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

    /// <summary>A mark behind a blank, or one <c>#</c> behind a name. Two hide a part of a page, in Adblock.</summary>
    [GeneratedRegex(@"\s(#|;|//)|#(?<=^[^/#]*#)(?![@?$%]*#)", RegexOptions.ExplicitCapture)]
    private static partial Regex Comment();

    [GeneratedRegex(@"^\d{1,5}$")]
    private static partial Regex Port();

    /// <summary>The lines that block names in Adblock, dnsmasq, Unbound and a response policy zone.</summary>
    [GeneratedRegex(
        $@"^(\|\|(?<name>[^^]+)\^(\$\S*)?|(address|server|local)=(/(?<name>{Name}))+/[^/]*"
        + $@"|local-zone:\s*""?(?<name>{Name})""?\s+\w+|(?<name>\S+)(\s+\d+)?(\s+IN)?\s+CNAME\s+\*?\.)$")]
    private static partial Regex BlockerRule();

    /// <summary>Such as <c>[.]</c>, <c>(dot)</c>, <c>[://]</c> and the middle of <c>hxxp</c>.</summary>
    [GeneratedRegex(
        @"[\[({](?<kept>\.|:|://|/|@|dot|at)[\])}]|(?<=^h)(?<kept>xx)(?=ps?[:\[])|(?<=^f)(?<kept>x)(?=p[:\[])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Defanged();
}
