using System.Text.Json.Nodes;
using RuleFab.CoreFolders;
using RuleFab.Tests.Support;
using RuleFab.TestSupport;
using RuleFab.Toolchain;
using RuleFab.Traffic;
using RuleFab.Verification.Simulations;

namespace RuleFab.Tests.Faults;

public sealed class DamagedManifestTests : IDisposable
{
    private static readonly string[] WrongValues = ["null", "-1", "99"];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("--arch shift-or --frames --records --device xc7a100t")]
    [InlineData("--arch nfa --match regexes")]
    [InlineData("--arch dcam --match rules")]
    [InlineData("--arch bitmap-ac --set memory=external --set flows=2")]
    [InlineData("--arch hashed --width 8 --set confirm=off")]
    public async Task A_wrong_value_under_any_key_is_refused_or_does_no_harm(string flags)
    {
        var manifest = await Generate(flags);
        List<string> crashes = [];
        var refused = 0;
        foreach (var node in Nodes(manifest).Skip(1).ToList())
        {
            var place = node.GetPath();
            foreach (var value in WrongValues)
            {
                var damaged = manifest.DeepClone();
                Nodes(damaged).First(one => one.GetPath() == place).ReplaceWith(JsonNode.Parse(value));
                switch (Record.Exception(() => Use(damaged)))
                {
                    case BadInputException:
                        refused++;
                        break;
                    case { } crash:
                        crashes.Add($"{place} = {value}: {crash.GetType().Name} in {crash.TargetSite?.Name}");
                        break;
                }
            }
        }

        Assert.True(crashes.Count == 0, string.Join('\n', crashes));
        Assert.NotEqual(0, refused);
    }

    [Fact]
    public async Task A_key_of_a_later_version_is_passed_over()
    {
        var manifest = await Generate("--arch dcam");
        manifest["later"] = manifest["output"]!.DeepClone();
        manifest["output"]!["later"] = 1;

        Assert.Null(Record.Exception(() => Use(manifest)));
    }

    /// <summary>Of an array, only the first item.</summary>
    private static IEnumerable<JsonNode> Nodes(JsonNode node) => (node switch
    {
        JsonObject keys => keys.Select(key => key.Value),
        JsonArray items => items.Take(1),
        _ => [],
    }).OfType<JsonNode>().SelectMany(Nodes).Prepend(node);

    private async Task<JsonNode> Generate(string flags)
    {
        var rules = folder.Write(
            "a.rules", "alert ip $HOME_NET any -> any any (content:\"ab\"; pcre:\"/c+d/\"; sid:1;)");
        var run = await CliRun.Of(["generate", rules, "-o", folder["core"], .. flags.Split(' ')]);
        Assert.True(run.ExitCode == 0, run.Error);
        return JsonNode.Parse(File.ReadAllText(folder["core/manifest.json"]))!;
    }

    /// <summary>What <c>verify</c> does before it starts a simulator.</summary>
    private void Use(JsonNode manifest)
    {
        folder.Write("core/manifest.json", manifest.ToJsonString());
        var core = CoreFolder.Open(folder["core"]);
        using var simulation = new Simulation(core, new ToolContext());
        simulation.Load([new Transfer("abcd"u8.ToArray()) { Header = LoadedLogic.Udp }], _ => { });
    }
}
