using System.Text.RegularExpressions;
using RuleFab.Diagnostics;
using RuleFab.Rules.Model;
using RuleFab.Rules.Snort.Syntax;

namespace RuleFab.Rules.Snort.Variables;

/// <summary>A variable's text. Only its use tells whether that is addresses, ports or a path.</summary>
internal sealed record VariableDefinition(string Name, string Value, SourceLocation Location)
{
    /// <summary>By its name, such as <c>RULE_PATH</c>.</summary>
    public bool IsPath => Name.EndsWith("_PATH", StringComparison.Ordinal);

    /// <summary>Reads what follows <c>var</c>, <c>ipvar</c> or <c>portvar</c>.</summary>
    public static VariableDefinition Parse(SnortToken line)
    {
        var words = line.Text.Split([' ', '\t'], 2, StringSplitOptions.TrimEntries);
        return (line with { Text = words[0] }).StrayCharacter() is { } stray ? throw new BadInputException(stray)
            : words is [var name, var value] ? new VariableDefinition(name, value.Trim('"'), line.Location)
            : throw NoValue(line.Location);
    }

    public static BadInputException NoValue(SourceLocation location) => new(
        "bad-variable", location, "the variable has no value", "give it addresses or ports, such as [10.0.0.0/8,::1]");
}

/// <summary>The variables of <c>--vars</c>, over those of the rule files, over the usual defaults.</summary>
internal sealed partial record SnortVariables
{
    /// <summary>Every network is "any", as Snort ships it: no rule is then blind to a user's own addresses.</summary>
    private static readonly (string Names, string Value)[] Defaults =
    [
        ("HOME_NET EXTERNAL_NET", "any"),
        ("DNS_SERVERS FTP_SERVERS HTTP_SERVERS SIP_SERVERS SMTP_SERVERS SNMP_SERVERS SQL_SERVERS", "$HOME_NET"),
        ("SSH_SERVERS TELNET_SERVERS DC_SERVERS DNP3_SERVER DNP3_CLIENT MODBUS_SERVER MODBUS_CLIENT", "$HOME_NET"),
        ("ENIP_SERVER ENIP_CLIENT", "$HOME_NET"),
        ("AIM_SERVERS", "$EXTERNAL_NET"),
        ("HTTP_PORTS", "[80,81,311,591,593,901,1220,3128,8000,8008,8080,8081,8088,8118,8888,9080]"),
        ("SHELLCODE_PORTS", "!80"),
        ("ORACLE_PORTS", "1024:"),
        ("SSH_PORTS", "22"),
        ("FTP_PORTS", "[21,2100,3535]"),
        ("SIP_PORTS", "[5060,5061,5600]"),
        ("MAIL_PORTS", "[110,143]"),
        ("FILE_DATA_PORTS", "[$HTTP_PORTS,110,143]"),
        ("GTP_PORTS", "[2123,2152,3386]"),
        ("DNP3_PORTS", "20000"),
        ("MODBUS_PORTS", "502"),
        ("GENEVE_PORTS", "6081"),
        ("VXLAN_PORTS", "4789"),
        ("TEREDO_PORTS", "3544"),
    ];

    private static readonly ImmutableDictionary<string, VariableDefinition> Usual = Defaults
        .SelectMany(
            group => group.Names.Split(' '),
            (group, name) => new VariableDefinition(name, group.Value, new SourceLocation("<defaults>")))
        .ToImmutableDictionary(definition => definition.Name);

    private readonly ImmutableDictionary<string, VariableDefinition> given;

    /// <summary>Starts from the user's own definitions, which no rule file can change.</summary>
    public SnortVariables(IEnumerable<VariableDefinition> given) => this.given = ImmutableDictionary
        .Create<string, VariableDefinition>()
        .SetItems(given.Select(definition => KeyValuePair.Create(definition.Name, definition)));

    /// <summary>Those that every stock configuration defines, whether or not a rule uses them.</summary>
    public static IEnumerable<string> UsualNames => Usual.Keys;

    /// <summary>The definitions that count, but for the defaults, in order of their names.</summary>
    public IEnumerable<VariableDefinition> Defined =>
        Read.SetItems(given).Values.OrderBy(definition => definition.Name, StringComparer.Ordinal);

    /// <summary>Whether a rule file or its configuration has defined any.</summary>
    public bool HasRead => !Read.IsEmpty;

    private ImmutableDictionary<string, VariableDefinition> Read { get; init; } = [];

    /// <summary><c>$NAME</c>, or Snort 2's <c>$(NAME)</c>, <c>$(NAME:-default)</c> and <c>$(NAME:?why)</c>.</summary>
    [GeneratedRegex(@"\$(?<name>\w+)|\$\((?<name>\w+)(:-(?<default>[^)]*)|:\?[^)]*)?\)")]
    public static partial Regex Reference();

    /// <summary>The variables that a text uses.</summary>
    public static IEnumerable<string> NamesIn(string text) =>
        Reference().Matches(text).Select(use => use.Groups["name"].Value);

    public VariableDefinition? Find(string name) => FindStated(name) ?? Usual.GetValueOrDefault(name);

    /// <summary>Null for a variable that has at most its default.</summary>
    public VariableDefinition? FindStated(string name) => given.GetValueOrDefault(name) ?? Read.GetValueOrDefault(name);

    /// <summary>These variables, and those that their values use.</summary>
    public IEnumerable<string> Behind(IEnumerable<string> names)
    {
        var (waiting, seen) = (new Queue<string>(names), new HashSet<string>());
        while (waiting.TryDequeue(out var name))
        {
            if (seen.Add(name))
            {
                yield return name;
                NamesIn(Find(name)?.Value ?? "").ToList().ForEach(waiting.Enqueue);
            }
        }
    }

    public SnortVariables With(VariableDefinition definition) =>
        this with { Read = Read.SetItem(definition.Name, definition) };

    /// <summary>The path that an include means. A variable that is not defined stays as written.</summary>
    public string PathOf(string path)
    {
        const int LongestPath = 4096;
        for (var depth = 0; depth < RuleLimits.Nesting && path.Length < LongestPath; depth++)
        {
            path = Reference().Replace(path, ValueOf, count: 1);
        }

        return SnortString.ToText(path.Trim('"'));
    }

    private string ValueOf(Match reference) => Find(reference.Groups["name"].Value)?.Value
        ?? (reference.Groups["default"] is { Success: true } fallback ? fallback.Value : reference.Value);
}
