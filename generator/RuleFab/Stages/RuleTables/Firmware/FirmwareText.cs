using System.Text.RegularExpressions;

namespace RuleFab.Stages.RuleTables.Firmware;

/// <summary>The files of <c>firmware/</c>, as lines of tokens.</summary>
internal static partial class FirmwareText
{
    private const string Extension = ".fw";
    private const int Indent = 4;

    /// <summary>The lines of all files that are not indented.</summary>
    public static List<Line> All { get; } =
    [
        .. typeof(FirmwareText).Assembly.GetManifestResourceNames()
            .Where(name => name.EndsWith(Extension, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal)
            .SelectMany(Read),
    ];

    public static List<Line> Parse(string name, string text)
    {
        List<List<Line>> open = [[]];
        foreach (var (index, written) in text.Split('\n').Index())
        {
            var tokens = Token().Matches(written).Select(token => token.Value).TakeWhile(token => token != "#");
            var line = new Line($"{name}:{index + 1}", [.. tokens], []);
            var depth = (written.Length - written.TrimStart(' ').Length) / Indent;
            if (line.Tokens.Length > 0)
            {
                (depth < open.Count ? open[depth] : throw line.Fault("it is indented too far")).Add(line);
                open = [.. open[..(depth + 1)], line.Block];
            }
        }

        return open[0];
    }

    private static List<Line> Read(string name)
    {
        using var file = new StreamReader(typeof(FirmwareText).Assembly.GetManifestResourceStream(name)!);
        return Parse(name, file.ReadToEnd());
    }

    [GeneratedRegex(@"\w+|'(?:\\.|[^'])+'|<<|>>|[-+&|^=!<>]=|\S")]
    private static partial Regex Token();
}
