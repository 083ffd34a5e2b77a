using System.CommandLine;
using System.Text.Json.Nodes;
using RuleFab.Cores;
using RuleFab.Engines;
using RuleFab.Stages;
using RuleFab.Stages.Flows;

namespace RuleFab.Cli.Commands;

internal sealed class EnginesCommand() : RuleFabCommand("engines", "List the engines and their settings")
{
    public override Task<ExitCode> RunAsync(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        Print(arguments, terminal, ToJson, WriteText);
        return Task.FromResult(ExitCode.Success);
    }

    private static JsonObject ToJson() => new()
    {
        ["engines"] = new JsonArray([.. EngineList.All.Select(ToJson)]),
        ["shell_settings"] = SettingsOf(Stages(adapters: false)),
        ["fitting_settings"] = SettingsOf(Stages(adapters: true)),
    };

    private static JsonObject ToJson(Engine engine) => new()
    {
        ["name"] = engine.Name,
        ["summary"] = engine.Summary,
        ["widths"] = new JsonArray([.. engine.Widths.Select(width => (JsonNode)width)]),
        ["settings"] = new JsonArray([.. ToJson(engine.Tuned, engine.Paper)]),
    };

    private static List<Stage> Stages(bool adapters) =>
        [.. StageList.Defaults().WithSettings().Where(stage => (stage is Adapter or FlowStage) == adapters)];

    private static JsonArray SettingsOf(List<Stage> stages) =>
        [.. stages.SelectMany(stage => ToJson(stage, paper: null))];

    private static IEnumerable<JsonNode> ToJson(object defaults, object? paper) =>
        Setting.Of(defaults).Select(setting => new JsonObject
        {
            ["key"] = setting.Key,
            ["default"] = setting.ValueIn(defaults),
            ["paper"] = paper is null ? null : setting.ValueIn(paper),
            ["values"] = setting.Range,
            ["help"] = setting.Help,
        });

    private static void WriteText(TextWriter text)
    {
        foreach (var engine in EngineList.All)
        {
            text.WriteLine($"{engine.Name}: {engine.Summary}");
            text.WriteLine($"  --width {engine.Widths[0]}  ({string.Join(", ", engine.Widths.Order())})");
            WriteSettings(engine.Tuned, engine.Paper, text);
            text.WriteLine();
        }

        text.WriteLine("Every engine also has:");
        Stages(adapters: false).ForEach(stage => WriteSettings(stage, paper: null, text));
        text.WriteLine();
        text.WriteLine("And between a MAC and a DMA engine; each that is on or off is also a flag, such as --frames:");
        Stages(adapters: true).ForEach(stage => WriteSettings(stage, paper: null, text));
    }

    private static void WriteSettings(object defaults, object? paper, TextWriter text)
    {
        foreach (var setting in Setting.Of(defaults))
        {
            var value = setting.ValueIn(defaults);
            var published = paper is not null && setting.ValueIn(paper) != value
                ? $"; paper: {setting.ValueIn(paper)}"
                : "";
            text.WriteLine($"  --set {setting.Key}={value}  ({setting.Range}{published})");
            text.WriteLine($"        {setting.Help}");
        }
    }
}
