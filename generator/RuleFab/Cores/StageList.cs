using RuleFab.Engines;
using RuleFab.Stages;
using RuleFab.Stages.Control;
using RuleFab.Stages.Coprocessor;
using RuleFab.Stages.Deduplication;
using RuleFab.Stages.Flows;
using RuleFab.Stages.Inline;
using RuleFab.Stages.InputFifo;
using RuleFab.Stages.Matching;
using RuleFab.Stages.Parser;
using RuleFab.Stages.Ports;
using RuleFab.Stages.Records;
using RuleFab.Stages.Results;
using RuleFab.Stages.RuleTables;
using RuleFab.Stages.StreamMatching;
using RuleFab.Stages.WholeRules;

namespace RuleFab.Cores;

internal static class StageList
{
    /// <summary>A core's fingerprint hashes its settings, so the first keys of these stages keep this order.</summary>
    private static readonly List<string> SettingOrder =
        ["offset_bits", "results", "replicas", "frames", "inline", "input_fifo", "records"];

    /// <summary>
    /// Every stage that a core can have, with its default settings, in the order in which packets reach them. Results
    /// leave through the same stages backwards, so one that works only on the finished results stands early.
    /// </summary>
    public static ImmutableArray<Stage> Defaults() =>
    [
        new CoprocessorStage(),
        new PortStage(),
        new InputFifoStage(),
        new InlineStage(),
        new RecordStage(),
        new ParserStage(),
        new HeaderTupleStage(),
        new FlowStage(),
        new RestartStage(),
        new ControlStage(),
        new MatchingStage(),
        new StreamMatchingStage(),
        new RuleStage(),
        new RuleTableStage(),
        new CarryTrimStage(),
        new ResultStage(),
        new DeduplicationStage(),
    ];

    /// <summary>Every stage, the adapters with a manifest's settings. Null if one of those is out of range.</summary>
    public static ImmutableArray<Stage>? StoredWith(IReadOnlyDictionary<string, string> settings)
    {
        var (stages, all) = (Defaults(), Completed(settings).ToDictionary());
        var areSound = stages.OfType<Adapter>().All(adapter => Setting.Of(adapter).All(one =>
            !all.TryGetValue(one.Key, out var text) || (text is not null && one.TrySet(adapter, text))));
        return areSound ? stages : null;
    }

    /// <summary>A manifest's settings, and those that came after it was written, as its core has them.</summary>
    public static IEnumerable<KeyValuePair<string, string>> Completed(IReadOnlyDictionary<string, string> settings) =>
        settings.Concat(
            from stage in Defaults()
            from setting in Setting.Of(stage)
            where setting.Formerly is not null && !settings.ContainsKey(setting.Key)
            select KeyValuePair.Create(setting.Key, setting.Formerly!));

    /// <summary>Those that have settings, in the order in which settings are listed.</summary>
    public static IEnumerable<Stage> WithSettings(this IEnumerable<Stage> stages) =>
        from stage in stages
        where !Setting.Of(stage).IsEmpty
        let place = SettingOrder.IndexOf(Setting.Of(stage)[0].Key)
        orderby place < 0 ? SettingOrder.Count : place
        select stage;

    /// <summary>The settings of the adapters that are on or off, with their stages.</summary>
    public static IEnumerable<(Setting Switch, Adapter Adapter)> Switches(this IEnumerable<Stage> stages) =>
        stages.WithSettings().OfType<Adapter>().Select(adapter => (Setting.Of(adapter)[0], adapter));
}
