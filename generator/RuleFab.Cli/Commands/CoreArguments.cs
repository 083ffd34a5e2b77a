using System.CommandLine;
using RuleFab.Cores;
using RuleFab.Cores.Choosing;
using RuleFab.Diagnostics;
using RuleFab.Rules.Projects;
using RuleFab.Stages.Descriptions;

namespace RuleFab.Cli.Commands;

/// <summary>The options that shape a core. Each wins over the same key of the project file.</summary>
internal sealed class CoreArguments
{
    private readonly Option<string> arch = new("--arch")
    {
        HelpName = string.Join('|', EngineList.All.Select(engine => engine.Name).Prepend(CoreRequest.Auto)),
        Description = "The engine; by default rulefab chooses it, for --device, --rate and --reloadable",
    };

    private readonly Option<string> width = new("--width")
    {
        HelpName = "N",
        Description = "Bytes in an input beat; by default chosen too, or as 'rulefab engines' lists it",
    };

    private readonly Option<string> lang = new("--lang")
    {
        HelpName = "verilog|vhdl",
        Description = "Verilog by default",
    };

    private readonly Option<string> name = new("--name")
    {
        HelpName = "NAME",
        Description = $"The top unit's name, and the prefix of all others; {CoreName.Default} by default",
    };

    private readonly Option<string> preset = new("--preset")
    {
        HelpName = CoreSpec.PaperPreset,
        Description = "The architecture as published, in place of the tuned one",
    };

    private readonly Option<string[]> settings = new("--set")
    {
        HelpName = "KEY=VALUE",
        Description = "One setting of those that 'rulefab engines' lists; may repeat",
    };

    private readonly Dictionary<string, Option<bool?>> adapters = StageList.Defaults().Switches().ToDictionary(
        one => one.Switch.Key,
        one => new Option<bool?>($"--{one.Switch.Key.Replace('_', '-')}") { Description = one.Switch.Help });

    private readonly Option<string> sample = NewSampleOption();
    private readonly TargetArguments target;

    public CoreArguments(Command command)
    {
        foreach (var option in (Option[])[arch, width, lang, name, preset, settings, sample, .. adapters.Values])
        {
            command.Add(option);
        }

        target = new TargetArguments(command);
    }

    public static Option<string> NewSampleOption() => new("--sample")
    {
        HelpName = "FILE",
        Description = "A capture of ordinary traffic, to which the hashed engine tunes its filter",
    };

    public static Choice? Either(ParseResult arguments, Option<string> flag, ProjectValue? key) =>
        Choice.Of(arguments.GetValue(flag)) ?? (key is null ? null : new Choice(key.Text, key.Location));

    public CoreOrder Read(ParseResult arguments, ProjectFile project, bool isPerPacket, Terminal terminal)
    {
        var request = new CoreRequest
        {
            Arch = Either(arguments, arch, project.Arch),
            Width = Either(arguments, width, project.Width),
            Lang = Either(arguments, lang, project.Lang),
            Name = Either(arguments, name, project.Name),
            Preset = Either(arguments, preset, project.Preset),
            Sample = SampleTraffic.Read(arguments.GetValue(sample) ?? project.Sample, terminal.Report),
            Settings =
            [
                .. project.Set.Select(setting => (setting.Key, new Choice(setting.Value, setting.Location))),
                .. (arguments.GetValue(settings) ?? []).Select(Assignment),
                .. from adapter in adapters
                   let isOn = arguments.GetValue(adapter.Value)
                   where isOn is not null
                   select (adapter.Key, new Choice($"{isOn}")),
            ],
        };
        return CoreOrder.Of(target.AddTo(request.PerPacketIf(isPerPacket), arguments, project));
    }

    private static (string Key, Choice Value) Assignment(string text) => text.Split('=', 2) is [var key, var value]
        ? (key, new Choice(value))
        : throw new BadInputException(
            "bad-setting", null, $"{Wording.Quote(text)} has no value", "write a setting as in --set tag_bits=8");
}
