using System.Text.Json.Nodes;
using RuleFab.Cli;
using RuleFab.TestSupport;

namespace RuleFab.RtlTests.Released;

/// <summary>Holds every flag, setting, JSON key and port to <c>names.txt</c>, which may only grow.</summary>
public sealed class NameTests : IDisposable
{
    private static readonly string Here = Repository.File("rtl-tests/released");

    /// <summary>Their keys come from the user, an engine or Yosys.</summary>
    private static readonly string[] OpenMaps =
        ["cells", "figures", "geometry", "settings", "variables", "unparsed_reasons", "flow_settings"];

    private readonly TempFolder folder = new();
    private readonly SortedSet<string> names = new(StringComparer.Ordinal);

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task No_name_is_gone_and_each_new_one_is_listed()
    {
        AddFlags();
        await AddSettingsAsync();
        await AddKeysAsync();
        AddPorts();

        var listed = File.ReadAllLines(Path.Combine(Here, "names.txt"));
        Assert.True(names.IsSupersetOf(listed), $"Users rely on these:\n{string.Join('\n', listed.Except(names))}");
        Assert.True(names.IsSubsetOf(listed), $"Add these to names.txt:\n{string.Join('\n', names.Except(listed))}");
    }

    private static string Source(string name) => Path.Combine(Here, "sources", name);

    private static IEnumerable<string> Keys(JsonNode? node, string path) => node switch
    {
        JsonArray items => items.SelectMany(item => Keys(item, $"{path}[]")).Append($"{path}[]"),
        JsonObject field when field.ContainsKey("lsb") => [$"{path} ({string.Join(", ", field.Select(f => f.Key))})"],
        JsonObject map => map.SelectMany(pair =>
            Keys(OpenMaps.Contains(pair.Key) && pair.Value is JsonObject ? null : pair.Value, $"{path}.{pair.Key}")),
        _ => [path],
    };

    private void AddFlags() => names.UnionWith(
        from command in CommandLine.NewRoot().Subcommands
        from option in command.Options
        from flag in option.Aliases.Append(option.Name)
        select $"flag {command.Name} {flag}");

    /// <summary>Quartus's settings list the ports of each core that was generated, in either language.</summary>
    private void AddPorts() => names.UnionWith(
        from path in Directory.GetFiles(folder.Root, "*.qsf", SearchOption.AllDirectories)
        from line in File.ReadLines(path)
        where line.Contains("VIRTUAL_PIN", StringComparison.Ordinal)
        select $"port {line.Split(' ')[^1].Split('[')[0]}");

    private async Task AddSettingsAsync()
    {
        var all = (await CliRun.Of("engines", "--json")).Json;
        void Add(string owner, JsonNode? settings) =>
            names.UnionWith(settings!.AsArray().Select(setting => $"set {owner} {setting!["key"]}"));

        Add("any", all["shell_settings"]);
        Add("any", all["fitting_settings"]);
        foreach (var engine in all["engines"]!.AsArray())
        {
            Add($"{engine!["name"]}", engine["settings"]);
        }
    }

    private async Task AddKeysAsync()
    {
        var (first, traffic) = (Source("first.txt"), $"--input={Source("traffic.txt")}");
        var (logic, whole, regexes) = (Config("logic"), Config("whole"), Config("regexes"));
        var capture = folder.Write("udp.pcap", CaptureBuilder.Pcap("size=1"));
        var doubtful = folder.Write("geoip.rules", "alert udp any any -> any any (geoip:src,FR; sid:1;)");
        string[][] runs =
        [
            ["engines"],
            ["devices"],
            ["inspect", whole],
            ["inspect", whole, "--coverage"],
            ["inspect", doubtful, "--match=rules"],
            ["inspect", regexes, "--patterns"],
            ["scan", regexes, traffic],
            ["scan", first, traffic, "--count"],
            ["scan", whole, traffic, "--input", capture, "--per-packet"],
            ["scan", doubtful, "--match=rules", "--input", capture],
            ["explore", first, "--arch=dcam", "--width=1", "--device=hx8k"],
            ["generate", logic, "-o", folder["logic"], "--check"],
            ["generate", logic, "-o", folder["logic"]],
            ["generate", whole, "-o", folder["whole"]],
            ["generate", regexes, "-o", folder["regexes"]],
            ["generate", first, "--arch=bitmap-ac", "--set=memory=external", "--set=flows=2", "-o", folder["old"]],
            ["generate", first, "--arch=hashed", "--width=8", "--set=confirm=off", "-o", folder["filter"]],
            ["generate", first, "--arch=dcam", "--frames", "--records", "-o", folder["flows"]],
            ["update", folder["old"], Source("second.txt"), "-o", folder["new"]],
            ["generate", first, "--arch=dfa", "--set=table_states=64", "-o", folder["dfa"]],
            ["update", folder["dfa"], Source("second.txt"), "-o", folder["reloaded"]],
            ["generate", doubtful, "--match=rules", "--frames", "--width=8", "-o", folder["tables"]],
            ["verify", folder["whole"], "--packets=1"],
            ["verify", folder["logic"], "--input", folder.Write("quiet", "")],
            ["synth", folder["regexes"], "--family=ice40", "--no-route"],
            ["prove", folder["regexes"], "--only=registered"],
        ];
        foreach (var arguments in runs)
        {
            var run = await CliRun.Of([.. arguments, "--json"]);
            Assert.True(run.Lines.Length > 0, $"{string.Join(' ', arguments)}: {run.Error}");
            names.UnionWith(run.Lines.SelectMany(line => Keys(JsonNode.Parse(line), $"json {arguments[0]} ")));
        }

        var manifests = Directory.GetFiles(folder.Root, "manifest.json", SearchOption.AllDirectories);
        names.UnionWith(manifests.SelectMany(path => Keys(JsonNode.Parse(File.ReadAllText(path)), "manifest ")));

        static string Config(string name) => $"--config={Source($"{name}.yaml")}";
    }
}
