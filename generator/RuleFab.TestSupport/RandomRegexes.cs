using RuleFab.Patterns.Regexes;
using RuleFab.Traffic;

namespace RuleFab.TestSupport;

/// <summary>Seeded regexes and subjects over so few bytes that most of them match, in many ways.</summary>
/// <param name="seed">Equal seeds give equal regexes.</param>
/// <param name="regular">Leaves out look-arounds, atomic groups, conditions and back-references.</param>
/// <param name="longestCount">Of a repeat of one class.</param>
internal sealed class RandomRegexes(int seed, bool regular = false, int longestCount = 4)
{
    private static readonly string[] Classes =
        ["a", "a", "a", "b", "b", "c", "A", ".", @"\n", "[ab]", "[^a]", @"[^\n]", @"\w", @"\s", @"\W", "[a-c ]"];

    private static readonly string[] Anchors = ["^", "^", "$", "$", @"\b", @"\B", @"\A", @"\z", @"\Z"];

    private readonly SplitMix random = new((ulong)seed);
    private int groups;

    /// <summary>The number of cases that a test runs, unless RULEFAB_FUZZ_ROUNDS asks for more.</summary>
    public static IEnumerable<int> Seeds(int usual) => Enumerable.Range(
        0, int.TryParse(Environment.GetEnvironmentVariable("RULEFAB_FUZZ_ROUNDS"), out var rounds) ? rounds : usual);

    public RegexPattern Next()
    {
        groups = 0;
        var flags = RegexFlagLetters.Snort(string.Concat("imsimsEG".Where(_ => random.Below(5) == 0)));
        return RegexPattern.Parse(Choice(depth: 2), flags);
    }

    /// <summary>Runs of one byte, so that counted repeats are reached.</summary>
    public byte[] Subject(int mostRuns = 12) =>
    [
        .. Enumerable.Range(0, random.Below(mostRuns + 1)).SelectMany(_ => Enumerable.Repeat(
            "aaaabbbcA \n\n"u8[random.Below(12)], random.Below(4) > 0 ? 1 : 1 + random.Below(longestCount))),
    ];

    private string Pick(params string[] texts) => texts[random.Below(texts.Length)];

    private static string Several(int count, string between, Func<string> make) =>
        string.Join(between, Enumerable.Range(0, count).Select(_ => make()));

    private string Choice(int depth) =>
        Several(random.Below(3) > 0 ? 1 : 2 + random.Below(2), "|", () => Sequence(depth));

    private string Sequence(int depth) =>
        Several(random.Below(12) == 0 ? 0 : 1 + random.Below(4), "", () => Item(depth));

    private string Item(int depth) => random.Below(depth == 0 ? 11 : regular ? 14 : 18) switch
    {
        < 10 => Pick(Classes) + Repeat(longestCount),
        10 => Pick(Anchors),
        11 => $"(?:{Choice(depth - 1)}){Repeat(3)}",
        12 or 13 => Capture(depth) + Repeat(3),
        14 => $"(?{Pick("=", "!")}{Choice(depth - 1)})",
        15 => $"(?<{Pick("=", "!")}{Several(1 + random.Below(2), "|", FixedLength)})",
        16 when groups > 0 => $@"\{1 + random.Below(groups)}{Repeat(2)}",
        17 when random.Below(3) == 0 =>
            $"(?({(groups > 0 ? Pick("1", "?=a") : "?!b")}){Sequence(depth - 1)}|{Sequence(depth - 1)})",
        _ => $"(?{Pick(">", "i:", "-i:", "s:")}{Choice(depth - 1)})",
    };

    private string FixedLength() =>
        Several(1 + random.Below(3), "", () => Pick(random.Below(6) > 0 ? Classes : Anchors));

    private string Capture(int depth)
    {
        var body = Choice(depth - 1);
        groups++;
        return $"({body})";
    }

    private string Repeat(int longest)
    {
        var (min, more) = (random.Below(longest + 1), 1 + random.Below(longest));
        return random.Below(2) == 0
            ? ""
            : Pick("*", "+", "?", $"{{{Math.Max(min, 1)}}}", $"{{{min},}}", $"{{{min},{min + more}}}")
                + Pick("", "", "", "", "", "?", "?", regular ? "" : "+");
    }
}
