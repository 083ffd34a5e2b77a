using RuleFab.Patterns.Regexes;
using RuleFab.Rules.Model;

namespace RuleFab.Rules.Yara.Semantics;

/// <summary>Gives YARA rules their meaning. A rule that others name gets it once, selected or not.</summary>
internal sealed class YaraInterpreter
{
    private static readonly Caveat Texts = Caveat.Host("the host compares texts and fractions");

    private readonly Dictionary<YaraRule, YaraLogic> known = [];
    private readonly Dictionary<YaraRule, BadInputException> faulty = [];
    private readonly Dictionary<YaraNamespace, (ImmutableArray<YaraLogic>, Caveat[])> namespaces = [];

    /// <summary>Why the value of a node is not known, if it is not.</summary>
    public static Caveat? CaveatOf(Expression node) => node switch
    {
        Expression.Variable { Kind: VariableKind.Local, Path: [] } => null,
        Expression.Variable { Kind: VariableKind.Local, Path: var path } when Accessor.IsLength(path) => Texts,
        Expression.Variable { Kind: VariableKind.Module or VariableKind.Local } =>
            Caveat.Host("the host runs a module"),
        Expression.Variable { Kind: VariableKind.External } => Caveat.Host("the host sets an external variable"),
        Expression.EntryPoint => Caveat.Host("entrypoint needs the layout of an executable"),
        Expression.Real or Expression.ReadReal or Expression.Text or Expression.Regex => Texts,
        _ => null,
    };

    /// <exception cref="BadInputException">It, or a rule that it needs, has a regex that cannot be read.</exception>
    public YaraLogic Interpret(YaraRule rule)
    {
        var own = Own(rule);
        if (rule.IsPrivate)
        {
            return own with { Caveats = [] };
        }

        if (!namespaces.TryGetValue(rule.Namespace, out var space))
        {
            ImmutableArray<YaraLogic> all = [.. rule.Namespace.Globals.Select(Own)];
            namespaces[rule.Namespace] = space = (all, [.. all.SelectMany(global => global.Caveats).Distinct()]);
        }

        var (globals, caveats) = space;
        return own with { Globals = globals, Caveats = [.. own.Caveats.Union(caveats)] };
    }

    private static IEnumerable<YaraRule> NamedBy(YaraRule rule) => rule.Condition.Nodes().SelectMany(node => node switch
    {
        Expression.EarlierRule earlier => [earlier.Rule],
        Expression.OfRules of => of.Rules,
        _ => [],
    }).Distinct();

    private static RegexPattern? RegexOf(YaraString definition, bool isYaraX)
    {
        if (definition is not YaraString.Regex { Expression: var regex })
        {
            return null;
        }

        var flags = (regex.NoCase || definition.Modifiers.NoCase ? RegexFlags.NoCase : RegexFlags.None)
            | (regex.DotAll ? RegexFlags.DotAll : RegexFlags.None);
        return RegexPattern.Parse(regex.Source, flags, regex.Start, isYaraX ? RegexFlavour.YaraX : RegexFlavour.Yara);
    }

    private YaraLogic Own(YaraRule root)
    {
        foreach (var rule in Dependencies.Of(root, NamedBy, x => known.ContainsKey(x) || faulty.ContainsKey(x)))
        {
            try
            {
                known[rule] = Build(rule);
            }
            catch (BadInputException exception)
            {
                faulty[rule] = exception;
            }
        }

        return LogicOf(root);
    }

    private YaraLogic LogicOf(YaraRule rule) => known.GetValueOrDefault(rule) ?? throw faulty[rule];

    private YaraLogic Build(YaraRule rule)
    {
        var named = NamedBy(rule).ToDictionary(other => other, LogicOf);
        var isYaraX = rule.Namespace.IsYaraX;
        var caveats = rule.Condition.Nodes().Select(CaveatOf)
            .Append(rule.Strings.Any(one => YaraForms.IsLoose(one, isYaraX)) ? YaraForms.LooseBase64 : null)
            .Append(rule.Condition.Nodes().Any(rule.Namespace.MayMisreadZero) ? YaraNamespace.MisreadZero : null)
            .Concat(named.Values.SelectMany(other => other.Caveats));
        return new YaraLogic(rule, [.. rule.Strings.Select(one => RegexOf(one, isYaraX))], named)
        {
            Caveats = [.. caveats.OfType<Caveat>().Distinct()],
        };
    }
}
