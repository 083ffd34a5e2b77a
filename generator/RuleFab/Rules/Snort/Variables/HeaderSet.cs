using System.Net;

namespace RuleFab.Rules.Snort.Variables;

/// <summary>Addresses or ports as a header or a variable writes them.</summary>
internal abstract record HeaderSet
{
    public static HeaderSet Any { get; } = new Everything();

    /// <summary>The variables that it names itself.</summary>
    public IEnumerable<string> Variables() => this switch
    {
        Variable variable => [variable.Name],
        Negation negation => negation.Item.Variables(),
        List list => list.Items.SelectMany(item => item.Variables()),
        _ => [],
    };

    public sealed record Everything : HeaderSet;

    /// <summary>Addresses of one family, with both ends included.</summary>
    public sealed record Addresses(IPAddress First, IPAddress Last) : HeaderSet;

    /// <summary>Both ends are included.</summary>
    public sealed record Ports(int First, int Last) : HeaderSet;

    /// <summary>In Snort 2's <c>$(NAME:-value)</c>, the default counts where the name has no definition.</summary>
    public sealed record Variable(string Name, string? Default = null) : HeaderSet;

    public sealed record Negation(HeaderSet Item) : HeaderSet;

    public sealed record List(ImmutableArray<HeaderSet> Items) : HeaderSet;
}

internal enum HeaderField
{
    Address,
    Port,
}
