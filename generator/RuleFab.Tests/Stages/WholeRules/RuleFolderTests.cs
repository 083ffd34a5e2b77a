using System.Globalization;
using System.IO.Compression;
using System.Numerics;
using System.Text;
using RuleFab.CoreFolders;
using RuleFab.CoreFolders.Oracles;
using RuleFab.Rtl;
using RuleFab.Rules.Model;
using RuleFab.Stages.Descriptions;
using RuleFab.Tests.Support;
using RuleFab.TestSupport;
using RuleFab.Traffic;

namespace RuleFab.Tests.Stages.WholeRules;

/// <summary>The commands on whole rules, and the folder that they write.</summary>
public sealed class RuleFolderTests : IDisposable
{
    private static readonly string Example = Repository.File("rules/example-whole.rules");

    private readonly TempFolder folder = new();

    [Fact]
    public async Task Inspect_sums_up_the_coverage_by_reason_or_lists_it()
    {
        var sum = await CliRun.Of("inspect", Example, "--match", "rules", "--per-packet", "--json");
        var list = await CliRun.Of("inspect", Example, "--match", "rules", "--per-packet", "--coverage");

        Assert.Equal(
            """{"exact":6,"candidate":1,"approximate":0,"unsupported":0}""", sum.Json["coverage"]!.ToJsonString());
        Assert.Equal(
            """[{"coverage":"candidate","reason":"flowbits needs the state of earlier packets","rules":1}]""",
            sum.Json["coverage_reasons"]!.ToJsonString());
        Assert.EndsWith(
            "sid 1000106 is candidate; flowbits needs the state of earlier packets",
            list.Lines[5],
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--arch bit-split", "the rule stage follows a logic engine")]
    [InlineData("--arch dcam --set replicas=2", "has no replicas")]
    [InlineData("--width 16", "has no replicas")]
    [InlineData("--reloadable", "cannot be updated")]
    public async Task What_has_no_rule_stage_is_refused(string options, string cause)
    {
        var run = await CliRun.Of(
            ["generate", Example, "--match", "rules", "--per-packet", "-o", folder["core"], .. options.Split(' ')]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_update_cannot_load_whole_rules()
    {
        await CliRun.Of("generate", Example, "--arch", "bit-split", "-o", folder["core"]);

        var run = await CliRun.Of("update", folder["core"], Example, "--match", "rules", "-o", folder["next"]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("cannot evaluate whole rules", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_packed_file_is_kept_under_the_extension_that_tells_its_format()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(File.ReadAllBytes(Repository.File("rules/example.ldb")));
        }

        var core = await GenerateAsync(folder.Write("daily.ldb.gz", packed.ToArray()));

        Assert.Equal(["rules/1.ldb"], core.Manifest.PathsOf(FileRole.Rules));
        Assert.IsType<RuleOracle>(Oracle.Open(core));
    }

    [Fact]
    public async Task The_manifest_gives_each_rules_code_class_reason_and_action()
    {
        var manifest = (await GenerateAsync(Example)).Manifest;

        Assert.Equal("rule", manifest.Output.Record);
        Assert.Equal(
            ["1 alert Exact 0", "4 drop Exact 0", "5 drop Exact 0", "2 alert Exact 0", "3 alert Exact 0",
                "6 alert Candidate 1", "7 pass Exact 0"],
            manifest.Rules!.Value.Select(rule => $"{rule.Code} {rule.Action} {rule.Coverage} {rule.Reasons.Length}"));
    }

    [Fact]
    public async Task The_folder_holds_all_that_its_rules_mean_and_nothing_else_of_their_files()
    {
        var conf = folder.Write("in/snort.conf", """
            output database: password=secret
            ipvar INNER 10.0.0.0/8
            ipvar HOME_NET [$INNER,!10.1.0.0/16]
            ruletype redalert { type alert }
            include web.rules
            """);
        folder.Write("in/web.rules", Encoding.Latin1.GetBytes("""
            alert ip any any -> any any (content:"not selected"; sid:1;)
            # redalert ip any any -> $HOME_NET any (content:"never"; sid:9;)
            # alert ip any any -> any any (content:"old"; sid:2;)
            redalert ip any any -> $HOME_NET any (msg:"*/ `x"; content:"café"; sid:3;)
            """));
        folder.Write("in/part.inc", "private rule inner { strings: $a = \"in\" condition: $a }");
        var yara = folder.Write("in/main.yar", """
            include "part.inc"
            rule a { condition: inner } rule b { condition: filesize > 9 }
            """);

        var core = await GenerateAsync(conf, yara, "--exclude-sids", "1,9", "--include-commented");
        Directory.Delete(folder["in"], recursive: true);

        var oracle = Oracle.Open(core);
        string Fired(string text, uint to) => string.Join(' ', oracle
            .Expect(new Transfer(Encoding.Latin1.GetBytes(text)) { Header = LoadedLogic.Udp with { Destination = to } })
            .Select(match => oracle.Core.Rules[match.Pattern])
            .Select(rule => rule.Sid is { } sid ? $"{sid}" : rule.Rule));
        Assert.Equal(
            ("3 a", "2", "b"),
            (Fired("in café", 0x0a000001), Fired("old café", 0x0a010001), Fired("not selected", 0)));
        Assert.All(
            Directory.GetFiles(core.Root, "*", SearchOption.AllDirectories).Select(File.ReadAllText),
            text => Assert.DoesNotMatch($"secret|{Path.GetFileName(folder.Root)}", text));
    }

    [Theory]
    [InlineData("")]
    [InlineData("include \"a.yar\" include \"b.yar\"")]
    public async Task A_yara_rule_still_names_one_of_another_file(string index)
    {
        folder.Write("in/a.yar", "rule a { strings: $a = \"oat\" condition: $a }");
        folder.Write("in/b.yar", "rule b { strings: $a = \"rye\" condition: $a and not a }");
        folder.Write("in/index.yar", index);

        var oracle = Oracle.Open(await GenerateAsync(folder["in"]));

        var fired = Assert.Single(oracle.Expect(new Transfer("oat rye"u8.ToArray())));
        Assert.Equal("a", oracle.Core.Rules[fired.Pattern].Rule);
    }

    [Fact]
    public async Task The_patterns_of_a_project_file_are_kept_too()
    {
        var project = folder.Write("p.yaml", "patterns:\n  - { text: \"a#b\" }\n  - { regex: /x+y/ }\n");

        var oracle = Oracle.Open(await GenerateAsync("--config", project));

        Assert.Equal([0, 1], oracle.Expect(new Transfer("a#b xxy"u8.ToArray())).Select(match => match.Pattern));
    }

    [Fact]
    public async Task A_copy_that_has_lost_a_rule_is_an_error()
    {
        var core = await GenerateAsync(Example);
        File.WriteAllText(Path.Combine(core.Root, "rules/1.rules"), "\n");

        Assert.Equal("damaged-rules", Assert.Throws<BadInputException>(() => Oracle.Open(core)).Errors[0].Kind);
    }

    [Fact]
    public async Task The_library_builds_what_the_command_builds()
    {
        var written = await GenerateAsync(Example, "--width", "2");

        var core = RuleBook.Load([Example], new LoadOptions { Match = "rules" }).Compile(new CoreOptions { Width = 2 });

        Assert.Contains("rtl/rulefab_reporter.v", core.Files.Keys);
        Assert.All(
            core.Files, file => Assert.Equal(File.ReadAllText(Path.Combine(written.Root, file.Key)), file.Value));
    }

    [Fact]
    public void The_header_is_laid_out_as_the_manual_says()
    {
        var header = new PacketHeader
        {
            Source = 0xc0000201,
            Destination = 0x0a000002,
            Protocol = 6,
            Ttl = 0x40,
            IpId = 0x1234,
            FragmentBits = 2,
            Transport = Transport.Tcp,
            SourcePort = 0xc001,
            DestinationPort = 0x50,
            TcpFlags = 0x18,
            TcpSequence = 0x11111111,
            TcpAcknowledgment = 0x22222222,
            TcpWindow = 0x3333,
            Flow = FlowState.ToServer | FlowState.Established,
        };
        const string Word = "00000000 00003333 22222222 11111111 00000000 00000000 00000000 0a000002"
            + " 00000000 00000000 00000000 c0000201 00000018 0050c001 40001234 0040062d";

        Assert.Equal(
            BigInteger.Parse(string.Concat(Word.Split(' ')), NumberStyles.HexNumber, CultureInfo.InvariantCulture),
            HeaderLayout.Word(header));
        var manual = File.ReadAllText(Repository.File("docs/rule-stage.md"));
        Assert.All(HeaderLayout.Fields, field => Assert.Contains(
            $"| {field.Msb}{(field.Bits > 1 ? $":{field.Lsb}" : "")} | `{field.Name}` |",
            manual,
            StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("position")]
    [InlineData("header")]
    [InlineData("pcre")]
    [InlineData("bytes")]
    public async Task Generated_stimulus_fires_nearly_every_rule(string name)
    {
        var group = new ConformanceGroup(name);
        string[] variables = group.Variables is { } path ? ["--vars", path] : [];
        var oracle = Oracle.Open(await GenerateAsync([.. group.RuleFiles, .. variables]));

        var fired = oracle.Directed(seed: 1).Take(1500).SelectMany(packet => oracle.Expect(packet))
            .DistinctBy(match => match.Pattern);

        Assert.InRange(fired.Count(), 0.9 * oracle.Core.Rules.Length, oracle.Core.Rules.Length);
    }

    [Fact]
    public async Task A_chain_reads_as_the_snapshot_does()
    {
        var rules = folder.Write(
            "one.rules",
            """alert tcp any any -> any 80 (msg:"b soon after a"; content:"a"; content:"b",within 3; sid:7;)""");

        var core = await GenerateAsync(rules, "--arch", "dcam");

        await Snapshot.Match("chain.matcher.v", File.ReadAllText(Path.Combine(core.Root, "rtl/rulefab_matcher.v")));
    }

    public void Dispose() => folder.Dispose();

    private async Task<CoreFolder> GenerateAsync(params string[] arguments)
    {
        var run = await CliRun.Of(["generate", "--match", "rules", "--per-packet", "-o", folder["core"], .. arguments]);
        Assert.True(run.ExitCode == 0, run.Error);
        return CoreFolder.Open(folder["core"]);
    }
}
