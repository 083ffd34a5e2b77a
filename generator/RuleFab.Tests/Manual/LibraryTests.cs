using RuleFab.TestSupport;

namespace RuleFab.Tests.Manual;

/// <summary>The examples of docs/library.md, word for word.</summary>
public sealed class LibraryTests : IDisposable
{
    private readonly TempFolder temporary = new();
    private readonly StringWriter output = new() { NewLine = "\n" };

    public void Dispose()
    {
        temporary.Dispose();
        output.Dispose();
    }

    [Fact]
    public void Rules_are_searched_for_and_compiled()
    {
        var (ruleFile, folder) = (Repository.File("rules/example.rules"), temporary["core"]);

        var rules = RuleBook.Load([ruleFile], new LoadOptions { Match = "fast-patterns" });

        foreach (var match in rules.Scan("GET /etc/passwd"u8))
        {
            output.WriteLine($"{match.Pattern} ends at {match.End}: sid {match.Pattern.Rules[0].Sid}");
        }

        var core = rules.Compile(new CoreOptions { Width = 4, Lang = "vhdl", Settings = { ["tag_bits"] = "8" } });
        core.WriteTo(folder);

        Assert.Equal("\"/etc/passwd\" ends at 15: sid 1000001\n\"passwd\" ends at 15: sid 1000006\n", $"{output}");
        Assert.Matches(@"s_axis_tid +: in .*\(7 downto 0\)", File.ReadAllText($"{folder}/rtl/rulefab.vhd"));
    }

    [Fact]
    public void Whole_rules_are_evaluated()
    {
        var ruleFile = temporary.Write("r.yar", """rule Both { strings: $a = "ab" $b = "cd" condition: $a and $b }""");
        string[] captures = [temporary.Write("one", "ab"), temporary.Write("two", "cd ab")];

        var rules = RuleBook.Load([ruleFile], new LoadOptions { Match = "rules" });

        foreach (var alert in rules.JudgeFiles(captures))
        {
            output.WriteLine($"packet {alert.Packet}: {alert.Rule.Name}, with {alert.Caveats.Count} caveats");
        }

        Assert.Equal("packet 2: Both, with 0 caveats\n", $"{output}");
    }

    /// <summary>The record is as docs/integration.md lays it out: end 7, code 1, last, tag 5.</summary>
    [Fact]
    public void Records_are_decoded()
    {
        var folder = temporary["core"];
        RuleBook.Load([temporary.Write("r.txt", "abc\n")]).Compile(new CoreOptions { Records = true }).WriteTo(folder);
        byte[] buffer = [7, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 1, 5, 0, 0, 0];

        var decoder = ResultDecoder.Open(folder);

        foreach (var result in decoder.DecodeRecords(buffer))
        {
            foreach (var match in result.Matches)
            {
                output.WriteLine($"tag {result.Tag}: {match.Pattern} ends at {match.End}");
            }
        }

        Assert.Equal("tag 5: \"abc\" ends at 7\n", $"{output}");
    }
}
