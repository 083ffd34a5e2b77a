using RuleFab.TestSupport;

namespace RuleFab.Tests.Api;

public class RuleBookTests
{
    private static readonly string Example = Repository.File("rules/example.rules");

    [Fact]
    public void A_scan_names_the_rules_of_each_match()
    {
        var matches = RuleBook.Load([Example]).Scan("GET /CMD.EXE"u8);

        Assert.Equal(
            [(4, 1000001), (12, 1000003)], matches.Select(match => (match.End, match.Pattern.Rules.Single().Sid)));
    }

    [Fact]
    public async Task The_library_writes_what_the_command_writes()
    {
        using var folder = new TempFolder();
        await CliRun.Of(
            "generate", Example, "-o", folder["cli"], "--match", "fast-patterns", "--width", "2", "--set", "tail=3");

        var core = RuleBook.Load([Example], new LoadOptions { Match = "fast-patterns" })
            .Compile(new CoreOptions { Width = 2, Settings = { ["tail"] = "3" } });
        core.WriteTo(folder["library"]);

        Assert.Contains("manifest.json", core.Files.Keys);
        Assert.All(core.Files, file => Assert.Equal(
            (file.Value, file.Value),
            (File.ReadAllText(folder[$"cli/{file.Key}"]), File.ReadAllText(folder[$"library/{file.Key}"]))));
    }

    [Fact]
    public void Bad_input_is_an_exception_with_the_cause_and_the_remedy() => Assert.Equal(
        "rulefab: error: there is no language 'vhd' [unknown-language]\n  help: did you mean 'vhdl'?",
        Assert.Throws<BadInputException>(
            () => RuleBook.Load([Example]).Compile(new CoreOptions { Lang = "vhd" })).Message);
}
