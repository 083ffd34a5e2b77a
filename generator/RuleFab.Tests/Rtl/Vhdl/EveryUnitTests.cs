using RuleFab.CoreFolders;
using RuleFab.Cores;
using RuleFab.Rtl;
using RuleFab.Stages.Descriptions;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Rtl.Vhdl;

/// <summary>A template that left the subset would fail here, and so never for a user.</summary>
public sealed class EveryUnitTests
{
    private const string Rules = """
        alert tcp any any -> any 80 (content:"/etc/passwd"; content:"a longer one"; nocase; pcre:"/ab+c\b/"; sid:1;)
        alert tcp any any -> any any (byte_jump:1,0; content:"xy"; distance:0; within:2; sid:2;)
        drop udp any any -> any any (content:"he"; nocase; pcre:"/foo.?bar$/"; sid:3;)
        """;

    /// <summary>These give the units, and the forms of units, that the variants of the engines do not.</summary>
    private static readonly string[] Options =
    [
        "--arch dcam --width 4 --frames --inline --input-fifo --records --set results=per-packet --sids 1-2",
        "--arch dcam --width 16 --set replicas=2 --frames --set tunnels=off",
        "--arch dcam --frames --per-packet",
        "--arch dcam --width 4 --match rules --frames --inline --set on_candidate=drop --set bad_frames=on",
        "--arch dcam --match rules --sids 2 --inline --input-fifo --records",
        "--arch nfa --match regexes",
        "--arch nfa --match regexes --width 4 --set replicas=2",
        "--arch bitmap-ac --width 4 --set coprocessor=on",
        "--arch shift-or --inline --set flow_control=elastic --set on_candidate=mark",
        "--arch nfa --match rules --sids 1 --width 2",
        "--arch bit-split --width 8",
        "--arch bitmap-ac --input-fifo --set flows=4",
        "--arch bitmap-ac --set memory=external --set engines=2 --set flows=4",
        "--arch bitmap-ac --preset paper",
        "--arch hashed --width 16 --set checker_lanes=4",
        "--arch hashed --set confirm=off",
        "--arch hashed --match rules --frames --reloadable --width 8 --set flows=16 --set ultra_ram=on",
        "--arch hashed --match rules --sids 1-2 --set processors=2 --set flows=16 --inline --records",
        "--arch dfa --match regexes --set tables=1",
    ];

    public static TheoryData<string> Variants => [.. EngineVariants.All];

    [Theory]
    [MemberData(nameof(Variants))]
    public void Every_form_of_every_engine_is_derived(string variant)
    {
        var core = Core.Compile(Notation.Patterns("ab", "longer one/i"), EngineVariants.Spec(variant, Language.Vhdl));

        Assert.All(HdlFiles.Hardware(core), file => AssertIsTidy(file.Path, file.Text));
    }

    [Fact]
    public async Task Every_template_of_a_unit_is_derived_with_all_its_comments()
    {
        using var folder = new TempFolder();
        var rules = folder.Write("a.rules", Rules);
        HashSet<string> derived = [];
        foreach (var options in Options)
        {
            foreach (var lang in new[] { "verilog", "vhdl" })
            {
                string[] flags = ["--lang", lang, "-o", folder[lang], .. options.Split(' ')];
                var run = await CliRun.Of(["generate", rules, .. flags]);
                Assert.True(run.ExitCode == 0, $"{options}: {run.Error}");
            }

            foreach (var path in CoreFolder.Open(folder["vhdl"]).Manifest.PathsOf(FileRole.Rtl))
            {
                var (text, source) = (File.ReadAllText(folder[$"vhdl/{path}"]), folder[$"verilog/{path[..^2]}"]);
                if (IsDerived(path, text) && File.Exists(source))
                {
                    AssertIsTidy(path, text);
                    Assert.Empty(Remarks(File.ReadAllLines(source)).Except(Words(text)).Select(x => $"{path}: {x}"));
                    derived.Add(Path.GetFileNameWithoutExtension(path)["rulefab".Length..].TrimStart('_'));
                }
            }
        }

        // These are parts of other templates, have VHDL of their own, or give the unit that has the core's name.
        string[] others =
        [
            "ports", "jump_use", "direct", "machine", "fields", "tunnel", "tuple", "user", "proof", "ram", "split_ram",
            "key_filters", "top",
        ];
        var templates = new[] { "common", "stages", "engines" }.SelectMany(name =>
            Directory.GetFiles(Repository.File($"templates/{name}"), "*.v.sbn", SearchOption.AllDirectories));
        Assert.Empty(templates.Select(path => Path.GetFileName(path).Split('.')[0]).Except(derived).Except(others));
    }

    private static bool IsDerived(string path, string text) =>
        text.Contains("_functions.all;", StringComparison.Ordinal)
        && !path.EndsWith("_ram.vhd", StringComparison.Ordinal);

    private static void AssertIsTidy(string path, string text) => Assert.All(
        IsDerived(path, text) ? text.Split('\n') : [],
        line => Assert.True(line.Length <= 120 && !line.EndsWith(' ') && line.All(char.IsAscii), $"{path}: {line}"));

    /// <summary>The words of the comments, but of those that speak to Verilog's tools.</summary>
    private static IEnumerable<string> Remarks(string[] lines) => lines
        .Where((_, index) => lines.Skip(index).First(line => line.TrimStart() is not ['/', '/', ..]) is var code
            && !code.Contains("unused", StringComparison.Ordinal)
            && !code.Contains("parameter TABLE_DIR", StringComparison.Ordinal))
        .SelectMany(line => line.Split("//", 2).Skip(1))
        .SelectMany(Words);

    private static string[] Words(string text) => text.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries);
}
