using System.Globalization;
using RuleFab.Diagnostics;
using RuleFab.Engines;
using RuleFab.Rtl;
using RuleFab.Stages;
using RuleFab.Stages.Descriptions;
using RuleFab.Stages.Flows;
using RuleFab.Stages.Matching;
using RuleFab.Stages.Parser;
using RuleFab.Stages.Ports;
using RuleFab.Stages.RuleTables;

namespace RuleFab.Cores;

/// <summary>Everything but the patterns that decides a core, checked and with its defaults filled in.</summary>
internal sealed record CoreSpec(
    Engine Engine,
    EngineSettings EngineSettings,
    ImmutableArray<Stage> Stages,
    int Width,
    Language Language,
    string Name)
{
    public const string PaperPreset = "paper";

    public static ImmutableArray<Language> Languages { get; } = [Language.Verilog, Language.Vhdl];

    public int Replicas => Stage<MatchingStage>().Replicas;

    public bool HasRuleTables => Stage<RuleTableStage>().IsOn;

    public bool FollowsFlows => Stage<ParserStage>().FollowsFlows || HasRuleTables;

    /// <summary>It can keep whole rules in tables, and was not asked to see each packet alone.</summary>
    public bool TakesRuleTables => EngineSettings.ForRuleTables() is not null && !Stage<ParserStage>().PerPacket;

    /// <summary>The switches of those that are on.</summary>
    public List<string> Adapters => [.. Stages.Switches().Where(one => one.Adapter.IsOn).Select(one => one.Switch.Key)];

    /// <summary>The engine's own width.</summary>
    public int MatcherWidth => Stage<MatchingStage>().LanesFor(Engine, Width);

    /// <summary>Every setting with its value, the engine's first. Those of adapters only where they count.</summary>
    public IEnumerable<KeyValuePair<string, string>> Settings =>
        from one in AllSettings()
        where one.Setting.IsListedIn(one.Owner) && (one.Owner is not Adapter || Adapters.Count > 0 || HasRuleTables)
            && (one.Owner is not FlowStage || FollowsFlows) && (one.Owner is not RuleTableStage || HasRuleTables)
        select KeyValuePair.Create(one.Setting.Key, one.Setting.ValueIn(one.Owner));

    /// <summary>The keys of the settings that the user gave. No default replaces those.</summary>
    private ImmutableHashSet<string> Stated { get; init; } = [];

    private DeviceSize? Device { get; init; }

    public static string NameOf(Language language) => language == Language.Verilog ? "verilog" : "vhdl";

    /// <summary>A stage's settings, whether or not this core has the stage.</summary>
    public T Stage<T>()
        where T : Stage => Stages.OfType<T>().Single();

    public CoreSpec WithReplicas(int replicas) => With<MatchingStage>(stage => stage with { Replicas = replicas });

    /// <summary>With the defaults that are safe for such a core.</summary>
    public CoreSpec SuitedTo(Demands demands)
    {
        var all = Stages.OfType<Adapter>().Where(one => one.IsOn)
            .Aggregate(demands with { Device = Device }, (some, one) => one.AddTo(some));
        all = HasRuleTables ? all with { AreRulesWhole = true, TableWidth = Width } : all;
        var engine = all.TableWidth is null ? EngineSettings : EngineSettings.ForRuleTables()!;
        var suited = this with
        {
            EngineSettings = all.IsNeverHeld ? engine.NeverHolding() : engine,
            Stages = [.. Stages.Select(stage => stage.SuitedTo(all))],
        };
        foreach (var ((setting, owner), (_, copy)) in EverySetting().Zip(suited.EverySetting()))
        {
            if (Stated.Contains(setting.Key) && !ReferenceEquals(owner, copy) && !setting.IsOpenIn(owner))
            {
                setting.TrySet(copy, setting.ValueIn(owner));
            }
        }

        return suited;
    }

    /// <summary>An array would be equal only to itself.</summary>
    public bool Equals(CoreSpec? other) => other is not null
        && (EngineSettings, Width, Language, Name) == (other.EngineSettings, other.Width, other.Language, other.Name)
        && Engine == other.Engine
        && Stages.SequenceEqual(other.Stages);

    public override int GetHashCode() => HashCode.Combine(EngineSettings, Width, Replicas);

    public static CoreSpec From(CoreRequest request)
    {
        var errors = new DiagnosticBag();
        var engine = Pick(request.Arch, EngineList.All, e => e.Name, "engine", errors);
        var language = Pick(request.Lang, Languages, NameOf, "language", errors);
        var name = CoreName.Check(request.Name, errors);
        if (errors.Errors.Any(error => error.Kind == "unknown-engine"))
        {
            // The rest depends on the engine, and would only give errors that follow from this one.
            errors.ThrowIfErrors();
        }

        var preset = PickPreset(request.Preset, engine, errors);
        var spec = new CoreSpec(engine, preset with { }, StageList.Defaults(), Width: 0, language, name)
            .With<PortStage>(ports => ports with { OffsetBits = engine.OffsetBits });

        // The other settings tell whose the size of the flow table is.
        foreach (var (key, value) in request.Settings.OrderBy(one => Setting.KeyOf(one.Key) == FlowStage.SizeKey))
        {
            spec.Apply(key, value, errors);
        }

        var fewestTagBits = spec.EngineSettings.FewestTagBits;
        spec = spec.With<PortStage>(ports => ports with { TagBits = Math.Max(ports.TagBits, fewestTagBits) });
        spec = spec.WithWidth(request.Width, errors).WithSample(request.Sample, errors);
        errors.ThrowIfErrors();
        ImmutableHashSet<string> stated = [.. request.Settings.Select(setting => Setting.KeyOf(setting.Key))];
        return (spec with { Stated = stated, Device = request.DeviceSize })
            .SuitedTo(new Demands { IsNeverHeld = request.Reloadable });
    }

    private static T Pick<T>(
        Choice? choice, ImmutableArray<T> all, Func<T, string> nameOf, string what, DiagnosticBag errors)
    {
        List<string> names = [.. all.Select(nameOf)];
        var index = choice is null ? 0 : names.IndexOf(choice.Text.ToLowerInvariant());
        if (choice is not null && index < 0)
        {
            var cause = $"there is no {what} {Wording.Quote(choice.Text)}";
            errors.Error($"unknown-{what}", choice.Location, cause, Misspelling.Suggest(choice.Text, names));
        }

        return all[Math.Max(index, 0)];
    }

    private static EngineSettings PickPreset(Choice? choice, Engine engine, DiagnosticBag errors)
    {
        if (choice is null)
        {
            return engine.Tuned;
        }

        if (choice.Text != PaperPreset || engine.Paper is null)
        {
            var remedy = engine.Paper is null
                ? "leave it out"
                : $"use '{PaperPreset}', or leave it out for the tuned form";
            errors.Error(
                "unknown-preset", choice.Location, $"{engine.Name} has no preset {Wording.Quote(choice.Text)}", remedy);
        }

        return engine.Paper ?? engine.Tuned;
    }

    private CoreSpec WithWidth(Choice? choice, DiagnosticBag errors)
    {
        int? asked = choice is null ? null : int.TryParse(choice.Text, CultureInfo.InvariantCulture, out var n) ? n : 0;
        var (width, replicas, remedy) = Stage<MatchingStage>().BusFor(Engine, asked);
        if (choice is not null && remedy is not null)
        {
            errors.Error(
                "bad-width", choice.Location, $"{Engine.Name} has no width {Wording.Quote(choice.Text)}", remedy);
        }

        return WithReplicas(replicas) with { Width = width };
    }

    private CoreSpec WithSample(ImmutableArray<ReadOnlyMemory<byte>> sample, DiagnosticBag errors)
    {
        var tuned = sample.IsEmpty ? EngineSettings : EngineSettings.WithSample(sample);
        if (tuned is null)
        {
            errors.Error("unused-sample", null, $"{Engine.Name} has no use for a sample", "leave --sample out");
        }

        return this with { EngineSettings = tuned ?? EngineSettings };
    }

    /// <summary>An engine may keep flows of its own, where the core follows none.</summary>
    private IEnumerable<(Setting Setting, object Owner)> AllSettings() =>
        EverySetting().Where(one =>
            one.Setting.Key != FlowStage.SizeKey || one.Owner is FlowStage == (FollowsFlows || TakesRuleTables));

    private IEnumerable<(Setting Setting, object Owner)> EverySetting() =>
        Stages.WithSettings().Prepend<object>(EngineSettings)
            .SelectMany(owner => Setting.Of(owner), (owner, setting) => (setting, owner));

    private CoreSpec With<T>(Func<T, T> change)
        where T : Stage => this with { Stages = Stages.Replace(Stage<T>(), change(Stage<T>())) };

    private void Apply(string key, Choice value, DiagnosticBag errors)
    {
        var (setting, owner) = AllSettings().FirstOrDefault(one => one.Setting.Key == Setting.KeyOf(key));
        if (setting is null)
        {
            var remedy = Misspelling.Suggest(key, [.. AllSettings().Select(known => known.Setting.Key)]);
            errors.Error(
                "unknown-setting", value.Location, $"{Engine.Name} has no setting {Wording.Quote(key)}", remedy);
        }
        else if (!setting.TrySet(owner, value.Text))
        {
            var cause = $"{setting.Key} cannot be {Wording.Quote(value.Text)}";
            errors.Error("bad-setting", value.Location, cause, $"it takes {setting.Range}");
        }
    }
}
