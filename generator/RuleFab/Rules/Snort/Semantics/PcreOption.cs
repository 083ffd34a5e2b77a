using RuleFab.Rules.Model;
using RuleFab.Rules.Snort.Syntax;

namespace RuleFab.Rules.Snort.Semantics;

/// <summary>Reads a <c>pcre</c> option.</summary>
internal static class PcreOption
{
    /// <summary>The check, and the buffer that it reads: Snort 2 and Suricata name that by a flag.</summary>
    /// <returns>No check where the regex is valid, but uses what the parser does not take.</returns>
    public static (Check.Pcre? Check, SnortBuffer Buffer) Read(SnortOption option, Tools tool)
    {
        var letters = option.Argument[..^1].TrimEnd().Reverse().TakeWhile(char.IsAsciiLetter);
        var buffer = letters.Select(flag => BufferOf(flag, option)).OfType<string>().ToList() is [var name, ..]
            ? new SnortBuffer(name)
            : option.Buffer;

        // Suricata passes over a ! that stands inside the quotes.
        var isAffirmed = tool == Tools.Suricata && option.Argument[0] != '!';
        return RuleRegex.Supported(() => SnortRegex.Parse(option)) is var (regex, negated, relative, _)
            ? (new Check.Pcre(regex.Root, regex.ToString(), negated && !isAffirmed) { Relative = relative }, buffer)
            : (null, buffer);
    }

    private static string? BufferOf(char flag, SnortOption option) => flag switch
    {
        'i' or 'm' or 's' or 'x' or 'A' or 'E' or 'G' or 'R' or 'O' => null,
        'B' => "raw_data",
        'U' => "http_uri",
        'I' => "http_raw_uri",
        'P' => "http_client_body",
        'Q' => "http_server_body",
        'H' => "http_header",
        'D' => "http_raw_header",
        'M' => "http_method",
        'C' => "http_cookie",
        'K' => "http_raw_cookie",
        'S' => "http_stat_code",
        'Y' => "http_stat_msg",
        'V' => "http_user_agent",
        'W' => "http_host",
        'Z' => "http_raw_host",
        _ => throw new BadInputException(
            "bad-pcre",
            option.Location,
            $"'{flag}' is no flag of pcre",
            "use i, s, m, x, A, E, G, R and O, or the letter of a buffer"),
    };
}
