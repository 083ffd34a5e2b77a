using System.Text.Json.Nodes;
using RuleFab.TestSupport;

namespace RuleFab.RtlTests.Proof;

/// <summary>A small core to edit and to prove. Its patterns nest and overlap, and one is nocase.</summary>
internal sealed class ProofCase : IDisposable
{
    /// <summary>A small form of <c>bit-split</c> that holds them.</summary>
    public const string Tables = "--arch bit-split --set module_strings=4 --set tile_states=16 --set match_states=8";

    public const string Flows = "--arch dcam --width 2 --frames --set flows=16 --set holes=0 --set tunnels=off "
        + "--set ip_extensions=0";

    private const string Rules = """
        alert tcp any any -> any any (msg:"*/ `x"; content:"he"; content:"she"; content:"hers"; content:"ushe"; sid:1;)
        alert tcp any any -> any any (msg:"b"; content:"Hi@s"; nocase; content:"|00 00|"; sid:2;)
        """;

    private readonly TempFolder folder = new();

    public string Root => folder["my cöre"];

    public void Dispose() => folder.Dispose();

    public Task GenerateAsync(string options) => GenerateAsync(options, Rules, Root);

    /// <summary>Its Verilog and its tables become those of other patterns. The manifest stays.</summary>
    public async Task TakeLogicAsync(string options, string pattern, string other)
    {
        await GenerateAsync(options, Rules.Replace(pattern, other, StringComparison.Ordinal), folder["other"]);
        Directory.Delete(Path.Combine(Root, "rtl"), recursive: true);
        Directory.Move(folder["other/rtl"], Path.Combine(Root, "rtl"));
    }

    /// <summary>The top unit has the name "", and the manifest "manifest".</summary>
    public void Edit(string unit, string before, string after)
    {
        var path = Path.Combine(Root, unit == "manifest" ? "manifest.json" : $"rtl/{$"rulefab_{unit}".Trim('_')}.v");
        var text = File.ReadAllText(path);
        Assert.Contains(before, text, StringComparison.Ordinal);
        File.WriteAllText(path, text.Replace(before, after, StringComparison.Ordinal));
    }

    public Task<CliRun> ProveAsync() => RunAsync([]);

    /// <summary>Asks for one claim, which must have this result.</summary>
    public async Task<JsonNode> ProveAsync(string name, string result, params string[] options)
    {
        var run = await RunAsync(["--only", name, .. options]);
        var claim = run.Json["claims"]!.AsArray().Single(one => (string)one!["name"]! == name)!;
        Assert.True((string)claim["result"]! == result, run.Output);
        Assert.Equal(result == "proved" ? 0 : 1, run.ExitCode);
        return claim;
    }

    private async Task<CliRun> RunAsync(string[] options)
    {
        var run = await CliRun.Of(["prove", Root, "--json", "--counterexample", folder["runs"], .. options]);
        Assert.True(run.ExitCode <= 1, run.Error);
        return run;
    }

    private async Task GenerateAsync(string options, string rules, string root)
    {
        var run = await CliRun.Of(["generate", folder.Write("test.rules", rules), "-o", root, .. options.Split(' ')]);
        Assert.True(run.ExitCode == 0, run.Error);
    }
}
