using System.Text;
using RuleFab.CoreFolders;
using RuleFab.CoreFolders.Oracles;
using RuleFab.CoreFolders.Stored;
using RuleFab.Rules.Model;
using RuleFab.Stages.RuleTables.Formats;
using RuleFab.Stages.RuleTables.Models;
using RuleFab.TestSupport;
using RuleFab.TestSupport.Flows;
using RuleFab.Traffic;
using RuleFab.Traffic.Frames;

namespace RuleFab.Tests.Stages.RuleTables;

public sealed class TableCommandTests : IDisposable
{
    /// <summary>The rule that the manual follows.</summary>
    private const string Rule = """
        alert http $HOME_NET any -> any any (msg:"Panel"; flow:established,to_server; \
            http.uri; content:"/gate.php"; pcre:"/id=[0-9]{4}$/"; sid:7;)
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("", "hashed")]
    [InlineData("--frames", "hashed")]
    [InlineData("--per-packet", "dcam")]
    [InlineData("--width 4", "dcam")]
    public async Task Snort_rules_get_tables_where_those_can_be_built(string options, string engine)
    {
        var core = await GenerateAsync(Rule, options.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Assert.Equal((engine, engine == "hashed"), (core.Core.Arch, core.Core.Flows is not null));
    }

    [Fact]
    public async Task The_rule_of_the_manual_is_exact_and_found_by_the_key_that_it_names()
    {
        var core = await GenerateAsync(Rule, "--frames");

        var key = Assert.Single(StoredRules.Read(core).Tables!.Image.Keys, key => key.Kind == KeyKind.Long);

        Assert.Equal(Key.WindowOf("/gate.ph"u8), key.Bytes);
        Assert.Empty(core.Core.Rules.Single().Reasons);
    }

    [Fact]
    public async Task Suricatas_settings_are_stored_with_the_rules()
    {
        var site = folder.Write(
            "suricata.yaml",
            "%YAML 1.1\n---\napp-layer:\n  protocols:\n    dns:\n      udp:\n        detection-ports:\n"
                + "          dp: 53, 5300:5309\nstream:\n  midstream: true\n");

        var settings = StoredRules.Read(await GenerateAsync(Rule, "--vars", site)).Tables!.Plan.Settings;

        Assert.Equal((true, "53,5300-5309"), (settings.Midstream, $"{settings.DnsUdpPorts}"));
    }

    [Fact]
    public async Task Rules_that_do_not_fit_are_refused_with_the_shortfall()
    {
        await GenerateAsync(Rule, "--reloadable");
        var many = Enumerable.Range(1, 100)
            .Select(sid => $"alert udp any any -> any any (content:\"word {sid}\"; sid:{sid};)");

        var run = await CliRun.Of(
            "update", folder["core"], folder.Write("b.rules", string.Join('\n', many)), "-o", folder["next"]);

        Assert.Equal(2, run.ExitCode);
        Assert.Matches("100 codes[^$]*spare", run.Error);
    }

    [Fact]
    public async Task An_update_cannot_need_a_decoder_that_was_not_built()
    {
        await GenerateAsync(Rule);
        var next =
            folder.Write("b.rules", "alert tls any any -> any any (ja3.hash; content:\"e7d705a3286e19ea\"; sid:8;)");

        var run = await CliRun.Of("update", folder["core"], next, "-o", folder["next"]);

        Assert.Contains("decoders that the core lacks", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_code_means_the_rule_of_its_epoch_and_a_result_in_doubt_is_not_exact()
    {
        var layout = (await GenerateAsync(Rule, "--reloadable")).Core.Layout;
        var next = folder.Write("b.rules", "alert udp any any -> any any (content:\"word\"; sid:8;)");
        await CliRun.Of("update", folder["core"], next, "-o", folder["next"]);
        var decoder = ResultDecoder.Open(folder["core"], folder["next"]);
        var result = new byte[decoder.ResultBytes];
        result[layout.Slots[0].Code.Lsb / 8] = 1;

        var matches = new[] { 0L, 1L << layout.Epoch!.Lsb, 1L << layout.Confirm!.Lsb }
            .Select(tuser => decoder.Decode(result, tuser, 0, false).Matches.Single());

        Assert.Equal([(7, true), (8, true), (7, false)], matches.Select(one => (one.Rules[0].Sid ?? 0, one.IsExact)));
    }

    [Theory]
    [InlineData("word", false, "lose an alert of sid 8")]
    [InlineData("ward", true, "invent an alert of sid 8")]
    public void The_audit_finds_what_tables_get_wrong(string payload, bool fires, string fault)
    {
        var core =
            TableScore.CoreOf(folder.Write("a.rules", "alert udp any any -> any any (content:\"word\"; sid:8;)"));
        var plan = StoredRules.Of(core.Design).Tables!.Plan;
        var audit = new AlertAudit(plan, AlertAudit.GoldenOf(plan));
        var header = new PacketHeader { Protocol = 17, Transport = Transport.Udp, Source = 1, Destination = 2 };
        var ip = FrameBuilder.Ip(header, [], [], FrameBuilder.Transport(header, [], Encoding.ASCII.GetBytes(payload)));

        audit.Add(
            1,
            new Frame(LinkType.Ethernet, FrameBuilder.Ethernet([], EtherType.Ipv4, ip)),
            new Outcome(fires ? [new Raised(1, false)] : [], default, null!, null));

        Assert.Contains(fault, Assert.Single(audit.Finish()), StringComparison.Ordinal);
    }

    private async Task<CoreFolder> GenerateAsync(string rules, params string[] options)
    {
        var run = await CliRun.Of(
            ["generate", folder.Write("a.rules", rules), "--match", "rules", "-o", folder["core"], .. options]);
        Assert.True(run.ExitCode == 0, run.Error);
        return CoreFolder.Open(folder["core"]);
    }
}
