using RuleFab.Rules.Model;
using RuleFab.Rules.Snort.Flows;
using RuleFab.Stages.RuleTables.Formats;

namespace RuleFab.Stages.RuleTables.Planning;

/// <summary>
/// Numbers the flowbits, and gives each rule its actions. A core meets data in order, where Suricata inspects a chunk
/// of a stream or a body at once and late, with its setters first. Where that could tell, a reader is a candidate.
/// </summary>
internal sealed class Flowbits
{
    public const int NumberBits = 10;

    /// <summary>The bit of a flow that a <c>pass</c> has silenced. No rule can name it.</summary>
    private static readonly Variable Silenced = new("");

    private readonly ILookup<Variable, (FlowRule Rule, Change Change)> writers;
    private readonly HashSet<Variable> read;
    private readonly Dictionary<string, int> numbers;

    /// <param name="rules">All of the set.</param>
    /// <param name="earlier">The bits that flows may hold already.</param>
    public Flowbits(ImmutableArray<FlowRule> rules, ImmutableArray<string> earlier)
    {
        writers = rules.SelectMany(rule => rule.State.OfType<StateOption.Effect>(), (rule, effect) => (rule, effect))
            .ToLookup(one => one.effect.Variable, one => (one.rule, one.effect.Change));
        read =
        [
            .. rules.SelectMany(rule => rule.State).SelectMany(option => option switch
            {
                StateOption.IsSet test => [.. test.AnyOf],
                StateOption.Comparison test => new[] { test.Variable, test.Other.Variable }.OfType<Variable>(),
                _ => [],
            }),
            .. rules.Any(Silences) ? [Silenced] : Array.Empty<Variable>(),
        ];
        Names =
        [
            .. earlier.Union(read.Where(IsFlowbit).Select(bit => bit.Name).Order(StringComparer.Ordinal))
                .Take((1 << NumberBits) - 1),
        ];
        numbers = Names.Index().ToDictionary(one => one.Item, one => one.Index + 1);
    }

    public ImmutableArray<string> Names { get; }

    /// <summary>None if nothing comes of the rule.</summary>
    public ValueList<uint> ActionsOf(FlowRule rule, ICollection<string> reasons)
    {
        List<uint> needs = NumberOf(Silenced) is { } silenced && rule.Written.Action != "pass"
            ? [Word(Report.Need, silenced, ReportForm.Negated)]
            : [];
        needs.AddRange(rule.State.SelectMany(option => NeedOf(rule, option, reasons)));

        var effects = rule.State.OfType<StateOption.Effect>().Where(effect => read.Contains(effect.Variable)).ToList();
        List<uint> actions = [.. effects.Where(effect => NumberOf(effect.Variable) is not null).Select(ActionOf)];
        if (Silences(rule) && NumberOf(Silenced) is { } bit)
        {
            // Suricata reads a message only once it is acknowledged, and until then packets still raise alerts.
            var isSure = rule is { IsSuricatas: true, Written.Action: "pass", IsOfWholeFlow: true };
            actions.Add(Word(Report.Set, bit, isSure ? 0 : ReportForm.Doubt));
        }

        // The host must see the flow of a rule whose effect only it can keep.
        var isForHost = effects.Exists(effect => NumberOf(effect.Variable) is null);
        if (isForHost && rule.Written.IsSilent)
        {
            reasons.Add("it raises no alert, and sets what only the host keeps");
        }

        var raises = isForHost || !rule.Written.IsSilent || rule.Written.Action != "alert";
        actions.AddRange(raises ? [(uint)Report.Raise] : []);
        return actions.Count == 0 ? [] : [.. needs, .. actions];
    }

    private static bool IsFlowbit(Variable variable) => variable is { Keeper: Keeper.Flow, IsNumber: false };

    private static bool Silences(FlowRule rule) =>
        rule.Written.Action == "pass" || (rule.IsOfWholeFlow && rule.Written.Action is "drop" or ['r', 'e', 'j', ..]);

    private static bool ReadsStream(FlowRule rule) => rule.Scope != Scope.Packet && rule.Readings.Any(logic =>
        logic.Messages == AppProtocols.None && logic.PayloadChecks.Any()
        && logic.Header.Transports.HasFlag(Transport.Tcp));

    /// <summary>What it reads may come in several segments, and Suricata inspects those together.</summary>
    private static bool IsLate(FlowRule rule) => ReadsStream(rule) || rule.Readings.Any(logic =>
        logic.Messages == AppProtocols.Tls
        || (logic.Messages != AppProtocols.None
            && logic.Tests.Any(test => test.Buffer.Field is Field.Payload or Field.HttpBody or Field.HttpFile)));

    private static uint Word(Report report, int bit, ReportForm form = 0) =>
        (uint)((bit << 8) | (int)form | (int)report);

    private int? NumberOf(Variable variable) =>
        IsFlowbit(variable) && read.Contains(variable) && numbers.TryGetValue(variable.Name, out var number)
            ? number
            : null;

    private uint ActionOf(StateOption.Effect effect) => (effect.Change, NumberOf(effect.Variable)!.Value) switch
    {
        (Change.Set, var bit) => Word(Report.Set, bit),
        (Change.Unset, var bit) =>
            Word(writers[effect.Variable].Any(one => IsLate(one.Rule)) ? Report.Cloud : Report.Unset, bit),
        (_, var bit) => Word(Report.Set, bit, ReportForm.Doubt),
    };

    private IEnumerable<uint> NeedOf(FlowRule rule, StateOption option, ICollection<string> reasons)
    {
        if (option is StateOption.IsSet { AnyOf.Items: [var variable] } test && NumberOf(variable) is { } bit)
        {
            var own = writers[variable].ToList();
            var isLate = IsLate(rule) || own.Exists(one => IsLate(one.Rule));
            var canClear = own.Exists(one => one.Change != Change.Set);
            var isInOrder = own.TrueForAll(one => !ReadsStream(one.Rule)
                || (ReadsStream(rule) && one.Rule.Readings[0].Directions == rule.Readings[0].Directions));
            if (own.Exists(one => one.Change == Change.Toggle) || (isLate && (test.Negated || canClear || !isInOrder)))
            {
                reasons.Add("Suricata may read its flowbit at another time");
            }

            return test.Negated && (isLate || own.Exists(one => one.Change == Change.Toggle)) ? []
                : [Word(Report.Need, bit, test.Negated ? ReportForm.Negated : isLate ? ReportForm.Waits : 0)];
        }

        var what = option switch
        {
            StateOption.IsSet => "a bit that a flow does not keep",
            StateOption.Comparison => "flowint",
            StateOption.StreamSize => "stream_size",
            StateOption.Threshold { Kind: ThresholdKind.Filter } => "detection_filter",
            _ => null,
        };
        if (what is not null)
        {
            reasons.Add($"{what} is left to the host");
        }

        return [];
    }
}
