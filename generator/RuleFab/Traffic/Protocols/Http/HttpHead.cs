using System.Collections.Frozen;
using RuleFab.Traffic.Flows;

namespace RuleFab.Traffic.Protocols.Http;

/// <summary>
/// The first line, headers and trailers of a message, with a character for each byte. It is as lenient as libhtp,
/// since a rule must see what a lenient server would.
/// </summary>
internal sealed class HttpHead
{
    private static readonly char[] Blanks = [' ', '\t'], Spaces = [' ', '\t', '\r', '\n', '\v', '\f'];

    public static FrozenSet<string> Methods { get; } = """
        GET PUT POST HEAD TRACE OPTIONS CONNECT DELETE PATCH PROPFIND PROPPATCH MKCOL COPY MOVE LOCK UNLOCK CHECKOUT
        UNCHECKOUT CHECKIN UPDATE LABEL REPORT MKWORKSPACE MKACTIVITY MERGE INVALID VERSION-CONTROL BASELINE-CONTROL
        """.Split(Spaces, StringSplitOptions.RemoveEmptyEntries).ToFrozenSet(StringComparer.OrdinalIgnoreCase);

    /// <summary>As they were sent, with the empty ones that end the headers and the trailers.</summary>
    private readonly List<string> lines = [];

    /// <summary>How many of the lines are headers, once that is known.</summary>
    private int? headerLines;
    private OrderedDictionary<string, string>? headers;

    public HttpHead(string line, Side side)
    {
        (StartLine, Length) = (line.TrimEnd('\r', '\n'), line.Length);
        var (first, rest) = Split(StartLine.TrimStart(Spaces), Spaces);

        // A tab ends a request's target only if no space follows it.
        var (second, third) = Split(rest, side == Side.Client && rest.Contains(' ') ? [' '] : Spaces);
        Words = [first, second, third];
    }

    public string StartLine { get; }

    /// <summary>Method, target and version; or version, status and message. One that is missing is empty.</summary>
    public ImmutableArray<string> Words { get; }

    public int Length { get; private set; }

    public bool IsFull => Length > FlowLimits.HeadBytes || lines.Count > FlowLimits.HeaderLines;

    public string Raw => string.Concat(lines);

    public string Trailers => string.Concat(lines.Skip(headerLines ?? lines.Count));

    /// <summary>With the trailers. The values of a name that repeats are joined by commas.</summary>
    public OrderedDictionary<string, string> Headers => headers ??= Merge();

    public string? this[string name] => Headers.GetValueOrDefault(name);

    public static bool IsMethod(string word) => Methods.Contains(word);

    public static bool IsEmptyLine(string line) => line is "\r\n" or "\n";

    /// <summary>Whether a line between two messages starts the next one.</summary>
    public static bool IsStartLine(string line, Side side) => side == Side.Server
        ? line.AsSpan().TrimStart([.. Spaces, '\0']).StartsWith("HTTP", StringComparison.OrdinalIgnoreCase)
        : IsMethod(Split(line.TrimStart(Spaces), Spaces).Word) || line.Contains(" HTTP/1.", StringComparison.Ordinal);

    public void Add(string line)
    {
        lines.Add(line);
        (Length, headers) = (Length + line.Length, null);
        headerLines ??= IsEmptyLine(line) ? lines.Count : null;
    }

    private static (string Word, string Behind) Split(string text, char[] separators) =>
        text.IndexOfAny(separators) is >= 0 and var end ? (text[..end], text[end..].TrimStart(Spaces)) : (text, "");

    private OrderedDictionary<string, string> Merge()
    {
        OrderedDictionary<string, string> merged = new(StringComparer.OrdinalIgnoreCase);
        foreach (var line in Unfolded())
        {
            // A line with no colon is the value of a header with no name.
            var colon = line.IndexOf(':');
            var (name, value) = (line[..Math.Max(colon, 0)].Trim(Blanks), line[(colon + 1)..].Trim(Blanks));
            if (!merged.TryAdd(name, value) && !name.Equals("content-length", StringComparison.OrdinalIgnoreCase))
            {
                merged[name] += $", {value}";
            }
        }

        return merged;
    }

    private List<string> Unfolded()
    {
        List<string> unfolded = [];
        foreach (var line in lines.Select(line => line.TrimEnd('\r', '\n')).Where(line => line.Length > 0))
        {
            if (Blanks.Contains(line[0]) && unfolded.Count > 0)
            {
                unfolded[^1] += line;
            }
            else
            {
                unfolded.Add(line);
            }
        }

        return unfolded;
    }
}
