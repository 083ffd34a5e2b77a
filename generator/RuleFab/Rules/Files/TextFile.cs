using System.Text;
using RuleFab.Diagnostics;
using RuleFab.Rules.Model;
using RuleFab.Rules.Text;

namespace RuleFab.Rules.Files;

/// <summary>Gives a file's bytes as the parsers read them.</summary>
internal static class TextFile
{
    private const byte DosEndOfFile = 0x1a;

    /// <exception cref="BadInputException">The bytes are not text, or a line is too long.</exception>
    public static SourceText Decode(string name, byte[] bytes)
    {
        // Only a byte-order mark of UTF-16 or UTF-32 changes the bytes. The tools themselves read them as they are.
        using var reader = new StreamReader(new MemoryStream(bytes), detectEncodingFromByteOrderMarks: true);
        reader.Peek();
        var narrow = reader.CurrentEncoding is UTF8Encoding ? bytes : Encoding.UTF8.GetBytes(reader.ReadToEnd());

        var text = narrow.AsSpan().TrimEnd(DosEndOfFile);
        var isClean = text.Length == narrow.Length && !text.Contains((byte)'\r')
            && text.IndexOf(Encoding.UTF8.Preamble) < 0;
        var source = new SourceText(name, isClean ? narrow : CleanLines(text));
        for (var line = 1; line <= source.LineCount; line++)
        {
            CheckLine(source.Line(line), new SourceLocation(name, line));
        }

        return source;
    }

    public static SourceText Read(string path) => Decode(path, new ReadBudget().ReadFile(path));

    private static void CheckLine(ReadOnlySpan<byte> line, SourceLocation location)
    {
        if (line.IndexOf((byte)0) is var zero and >= 0)
        {
            throw new BadInputException(
                "not-text",
                location with { Column = zero + 1 },
                "a zero byte stands here, so the file is not text, or is UTF-16 with no byte-order mark",
                "save rules as UTF-8, and write a pattern's zero byte in hex; a capture goes with --input");
        }

        if (line.Length > RuleLimits.LineBytes)
        {
            throw new BadInputException(
                "line-too-long",
                location,
                $"the line is longer than {Wording.Count(RuleLimits.LineBytes, "byte")}",
                "check that this is a rule file, and that its line ends are intact");
        }
    }

    /// <summary>Files joined end to end keep their byte-order marks, so one may open any line.</summary>
    private static byte[] CleanLines(ReadOnlySpan<byte> text)
    {
        var lineEnd = text.TrimEnd("\r\n"u8).Contains((byte)'\n') || text.EndsWith("\r\n"u8) ? '\n' : '\r';
        var clean = new List<byte>(text.Length + 1);
        foreach (var range in text.Split((byte)lineEnd))
        {
            var line = text[range].Trim((byte)'\r');
            while (line.StartsWith(Encoding.UTF8.Preamble))
            {
                line = line[Encoding.UTF8.Preamble.Length..];
            }

            clean.AddRange(line);
            clean.Add((byte)'\n');
        }

        return [.. clean[..^1]];
    }
}
