using System.Text;
using RuleFab.Patterns;

namespace RuleFab.TestSupport;

/// <summary>Bytes and patterns as tests write them: text with hex between bars, and <c>/i</c> for nocase.</summary>
internal static class Notation
{
    public static byte[] Bytes(string text) =>
    [
        .. text.Split('|').SelectMany((run, index) =>
            index % 2 == 0
                ? Encoding.Latin1.GetBytes(run)
                : Convert.FromHexString(run.Replace(" ", "", StringComparison.Ordinal))),
    ];

    public static Pattern Pattern(string text) =>
        text.EndsWith("/i", StringComparison.Ordinal) ? new(Bytes(text[..^2]), noCase: true) : new(Bytes(text));

    public static PatternSet Patterns(params IEnumerable<string> texts) => new(texts.Select(Pattern));
}
