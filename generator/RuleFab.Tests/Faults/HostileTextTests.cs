using System.Text.RegularExpressions;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Faults;

/// <summary>Text that a tool would act on, in every place that a user fills. Each piece of it follows a mark.</summary>
public sealed partial class HostileTextTests : IDisposable
{
    private const string Mark = "ZQ";

    private static readonly string[] Pieces =
        ["*/", "/*", "`define", " synthesis translate_off", " verilator lint_off", "</script>", "$(id)", "[exec]"];

    private static readonly string Text = string.Concat(Pieces.Select(piece => Mark + piece));

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("rules", "--arch shift-or --frames --inline --records")]
    [InlineData("rules", "--arch bcam --lang vhdl")]
    [InlineData("rules", "--arch cam")]
    [InlineData("rules", "--arch bit-split --device xc7a100t")]
    [InlineData("rules", "--arch bitmap-ac --lang vhdl")]
    [InlineData("rules", "--arch hashed --width 8")]
    [InlineData("rules", "--arch dcam --match rules")]
    [InlineData("rules", "--arch dcam --match rules --lang vhdl")]
    [InlineData("rules", "--arch nfa --match regexes")]
    [InlineData("txt", "--arch nfa --lang vhdl")]
    [InlineData("ndb", "--arch dcam --match rules")]
    [InlineData("yar", "--arch dcam --match rules")]
    public async Task It_stays_text_in_every_file_of_a_core(string extension, string flags)
    {
        var regex = Regex.Escape(Text).Replace("/", @"\/", StringComparison.Ordinal).Replace(@"\ ", " ");
        var rules = folder.Write($"{Text.Replace('/', '\n')}é.{extension}", extension switch
        {
            "rules" => $"alert ip any any -> any any (msg:\"{Text}\r{Mark}\u001b\"; content:\"{Text}|0a|{Mark}\"; "
                + $"pcre:\"/{regex}\\n{Mark}/\"; sid:1;)",
            "txt" => $"{Text}\nregex /{regex}\\n{Mark}/",
            "ndb" => $"{Text}:0:*:5a510a5a51",
            _ => $"rule {Mark} {{ strings: $a = \"{Text}\\n{Mark}\" $b = /{regex}/ condition: all of them }}",
        });

        var run = await CliRun.Of(["generate", rules, "-o", folder[$"{Mark} $(id)"], .. flags.Split(' ')]);

        Assert.True(run.ExitCode == 0, run.Error);
        var root = folder[$"{Mark} $(id)"];
        var marked = Directory.GetFiles(root, "*", SearchOption.AllDirectories)
            .SelectMany(File.ReadLines, (file, line) => (File: Path.GetRelativePath(root, file), Line: line))
            .Where(place => place.Line.Contains(Mark, StringComparison.Ordinal))
            .ToList();
        Assert.Contains(marked, place => place.File == "report.html");
        Assert.All(marked, place => Assert.True(IsText(place.File, place.Line), $"{place}"));
    }

    /// <summary>Tools take a comment for a directive by its first word.</summary>
    [Theory]
    [InlineData("--arch dcam --frames --inline --records --input-fifo")]
    [InlineData("--arch bit-split --lang vhdl")]
    [InlineData("--arch bitmap-ac --set coprocessor=on")]
    [InlineData("--arch bitmap-ac --set coprocessor=on --lang vhdl")]
    [InlineData("--arch hashed --width 8")]
    public async Task No_comment_starts_with_the_cores_name(string flags)
    {
        string[] generate = ["generate", folder.Write("a.txt", "abcd"), "--name", "synthesis_a", "-o", folder["core"]];

        var run = await CliRun.Of([.. generate, .. flags.Split(' ')]);

        Assert.True(run.ExitCode == 0, run.Error);
        var comments = Directory.GetFiles(folder["core"], "*.v*", SearchOption.AllDirectories)
            .SelectMany(File.ReadLines)
            .SelectMany(line => line.Split(["//", "--", "/*"], StringSplitOptions.TrimEntries).Skip(1))
            .Where(comment => comment.Contains("synthesis_a", StringComparison.Ordinal));
        Assert.NotEmpty(comments);
        Assert.DoesNotContain(comments, comment => comment.StartsWith("synthesis", StringComparison.Ordinal));
    }

    /// <summary>Tcl, Make, C and all other kinds of file get none of it.</summary>
    private static bool IsText(string file, string line) => Path.GetExtension(file) switch
    {
        _ when file is "manifest.json" or "driver/codes.txt" || Path.GetDirectoryName(file) == "rules" => true,
        ".html" => !line.Contains($"{Mark}</script", StringComparison.Ordinal),
        ".v" => IsComment(line, "//"),
        ".vhd" => IsComment(line, "--"),
        _ => false,
    };

    private static bool IsComment(string line, string opener) =>
        line.Split(opener, 2) is [var code, var comment]
        && !code.Contains(Mark, StringComparison.Ordinal)
        && !Directive().IsMatch(comment);

    [GeneratedRegex(@"[^ -~]|/\*|\*/|`|synthesis|translate_off|verilator|\\$")]
    private static partial Regex Directive();
}
