using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using RuleFab.Golden;
using RuleFab.Patterns;
using RuleFab.Traffic;

namespace RuleFab.Cli;

/// <summary>The lines of <c>scan --json</c>. There may be millions, so each pattern's part is made only once.</summary>
internal sealed class MatchJson(PatternSet patterns, Func<int, bool>? isOverApproximated = null)
{
    private readonly string?[] tails = new string?[patterns.IndexLimit];
    private (Origin Origin, string Text)? lastFile;

    public void Write(TextWriter output, long packet, Origin? origin, Match match)
    {
        Span<char> head = stackalloc char[64];
        head.TryWrite(CultureInfo.InvariantCulture, $"{{\"packet\":{packet},\"end\":{match.End}", out var length);
        output.Write(head[..length]);
        output.Write(match.Pattern == Match.Candidate
            ? ",\"candidate\":true"
            : tails[match.Pattern] ??= Tail(match.Pattern));
        if (origin is not null)
        {
            WriteOrigin(output, packet, origin);
        }

        output.Write("}\n");
    }

    private static string Escaped(string text) =>
        JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping).Value;

    private void WriteOrigin(TextWriter output, long packet, Origin origin)
    {
        if (!ReferenceEquals(lastFile?.Origin, origin))
        {
            lastFile = (origin, $",\"file\":\"{Escaped(origin.File)}\"");
        }

        output.Write(lastFile?.Text);
        if (origin.FrameOf(packet) is { } frame)
        {
            output.Write(FormattableString.Invariant($",\"frame\":{frame}"));
        }
    }

    /// <summary>Only what hardware reported says whether it is exact.</summary>
    private string Tail(int index) => patterns.RegexAt(index) is { } regex
        ? $",\"regex\":\"{Escaped($"{regex}")}\""
            + (isOverApproximated is null ? "" : $",\"exact\":{(isOverApproximated(index) ? "false" : "true")}")
        : Tail(patterns[index]);

    private static string Tail(Pattern pattern) =>
        $",\"pattern\":\"{pattern.Hex}\",\"nocase\":{(pattern.NoCase ? "true" : "false")}";
}
