using System.Text.Json.Nodes;
using RuleFab.Automata.Regexes;
using RuleFab.CoreFolders;
using RuleFab.Cores;
using RuleFab.Engines;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.TestSupport;

namespace RuleFab.Tests.Engines.Dfas;

public sealed class DfaTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>Every table is tried after every switch, so one that was loaded while in use would show.</summary>
    [Theory]
    [InlineData("dfa 1 tables=12 table_states=64 table_classes=16")]
    [InlineData("dfa 1 tables=12 table_states=16 table_classes=8 table_regexes=3")]
    public void Random_regexes_miss_nothing_in_any_epoch_of_a_chain_of_updates(string variant)
    {
        var matches = 0;
        foreach (var random in RandomRegexes.Seeds(12).Select(seed => new RandomRegexes(seed)))
        {
            List<RegexPattern> pool = [.. Enumerable.Range(0, 16).Select(_ => random.Next())];
            var core = VariantCore.Compile(variant, new PatternSet([], pool[..8]));
            var (model, running) = (new DfaModel((TableDesign)core.Design), core.Plan.Revision!.Hardware);
            var (engine, plans) = ((ReloadableSettings)core.Spec.EngineSettings, PlansOf(core.Design));
            foreach (var patterns in new PatternSet[] { new([], pool[3..11]), new([], pool[8..]) })
            {
                var update = engine.Update(running, core.Design.Codes, patterns, 1);
                var codes = running.Regexes;
                plans = plans.UnionBy(PlansOf(update.Design), plan => plan.Key).ToDictionary();
                foreach (var phase in update.Phases)
                {
                    model.Apply(phase);
                    codes = codes.With(phase.Changes);
                    Assert.Empty(running.Regexes.Values.Intersect(patterns.Regexes).Except(codes.Values));
                    matches += AssertAgrees(model, codes, plans, random.Subject(mostRuns: 20));
                }

                running = update.Design.Loadable!;
                Assert.Equal(patterns.Regexes, codes.Values.Order(RegexPattern.Order));
                matches += AssertAgrees(new DfaModel(update.Design), codes, plans, random.Subject());
            }
        }

        Assert.True(matches > 1000);
    }

    [Fact]
    public async Task Regexes_that_do_not_fit_are_refused_with_the_tables_that_would_hold_them()
    {
        var (few, many) = (folder.Write("few.txt", "regex /a+/\n"), folder.Write("many.txt", "regex /a+/\nb\nc\n"));
        Task<CliRun> GenerateAsync(string rules, int tables) => CliRun.Of(
            "generate", rules, "--arch=dfa", "--set=table_regexes=1", $"--set=tables={tables}", "-o", folder["a"]);
        Task<CliRun> UpdateAsync() => CliRun.Of("update", folder["a"], many, "-o", folder["b"]);

        var generation = await GenerateAsync(many, tables: 2);
        await GenerateAsync(few, tables: 2);
        var update = await UpdateAsync();
        await GenerateAsync(few, tables: 3);

        Assert.All([generation.Error, update.Error], error => Assert.Matches(
            "(?s)need 3 tables, and the core has room for 2.*--set tables=3", error));
        Assert.Equal(0, (await UpdateAsync()).ExitCode);
    }

    /// <summary>Table 0 has the codes 1 and 2, and table 1, which takes over from it, 3 and 4.</summary>
    [Fact]
    public async Task A_host_can_decode_the_regexes_of_both_epochs()
    {
        var (first, second) = (folder.Write("a.txt", "regex /old/\n"), folder.Write("b.txt", "regex /new/\n"));
        await CliRun.Of("generate", first, "--arch=dfa", "--set=tables=1", "--set=table_regexes=2", "-o", folder["a"]);
        await CliRun.Of("update", folder["a"], second, "-o", folder["b"]);
        var decoder = ResultDecoder.Open(folder["a"], folder["b"]);
        var layout = CoreFolder.Open(folder["a"]).Core.Layout;
        string Decode(long code, long epoch) => decoder.Decode(
                BitConverter.GetBytes(code << layout.Slots[0].Code.Lsb).AsSpan(0, decoder.ResultBytes),
                epoch << layout.Epoch!.Lsb,
                tid: 0,
                tlast: true)
            .Matches.Single().Pattern!.ToString();

        Assert.Equal(("/old/", "/new/"), (Decode(code: 1, epoch: 0), Decode(code: 3, epoch: 1)));
        Assert.Throws<BadInputException>(() => Decode(code: 1, epoch: 1));
        Assert.Equal(
            ["epochs 0 2", "regex 1 /new/", "rule 0 /new/", "regex 0 /old/", "code 1 0 1 1", "code 3 1 2 0", "end"],
            File.ReadAllLines(folder["b/driver/codes.txt"]));
    }

    [Theory]
    [InlineData("code", 2)]
    [InlineData("code", 9000)]
    [InlineData("code", 0)]
    [InlineData("choice", 0)]
    [InlineData("choice", 77)]
    public async Task An_update_of_a_damaged_manifest_is_refused(string key, int value)
    {
        var rules = folder.Write("a.txt", "regex /a+/\n");
        await CliRun.Of("generate", rules, "--arch=dfa", "-o", folder["a"]);
        var manifest = JsonNode.Parse(File.ReadAllText(folder["a/manifest.json"]))!;
        (key == "code" ? manifest["regexes"]![0] : manifest["control"])![key] = value;
        File.WriteAllText(folder["a/manifest.json"], manifest.ToJsonString());

        var run = await CliRun.Of("update", folder["a"], rules, "-o", folder["b"]);

        Assert.Contains("[damaged-manifest]", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Regexes_that_must_be_reloadable_get_this_engine()
    {
        var run = await CliRun.Of(
            "generate", folder.Write("a.txt", "regex /a+b/\n"), "--reloadable", "-o", folder["a"], "--json");

        Assert.Equal("dfa", $"{run.Json["arch"]}");
    }

    private static Dictionary<RegexPattern, RegexPlan> PlansOf(Design design) => design.RegexHits!.Regexes
        .ToDictionary(one => ((TableDesign)design).Loadable!.Regexes[one.Code], one => one.Plan);

    private static int AssertAgrees(
        DfaModel model,
        ImmutableSortedDictionary<int, RegexPattern> codes,
        Dictionary<RegexPattern, RegexPlan> plans,
        byte[] packet)
    {
        var found = model.Scan(packet).ToLookup(match => match.Code, match => match.End);
        Assert.All(found, ends => Assert.Contains(ends.Key, codes.Keys));
        foreach (var (code, regex) in codes)
        {
            var (ends, plan) = (found[code], plans[regex]);
            var built = RegexPattern.Parse(RegexWriter.Write(plan.Root));
            var truth = new RegexMatcher(regex.Root).Ends(packet).Found.Remove(0);
            Assert.Equal(new RegexMatcher(built.Root).Ends(packet).Found.Remove(0), ends);
            Assert.Equal(truth, plan.IsExact ? ends : ends.Intersect(truth));
        }

        return found.Sum(ends => ends.Count());
    }
}
