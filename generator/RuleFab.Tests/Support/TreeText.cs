using System.Collections;
using System.Globalization;
using System.Runtime.CompilerServices;
using RuleFab.Rules.Model;

namespace RuleFab.Tests.Support;

/// <summary>A tree of records on one line, since records compare their arrays by reference.</summary>
internal static class TreeText
{
    /// <summary>A record is <c>Type(parameters)</c>, a list <c>[items]</c>, null <c>-</c>, and bytes are hex.</summary>
    public static string Of(object? node) => node switch
    {
        null => "-",
        string text => $"'{text}'",
        Rule rule => rule.Name,
        ImmutableArray<byte> bytes => Convert.ToHexStringLower(bytes.AsSpan()),
        byte value => Convert.ToHexStringLower([value]),
        IConvertible value => value.ToString(CultureInfo.InvariantCulture),
        IEnumerable items => $"[{Join(items.Cast<object>())}]",
        ITuple tuple => $"({Join(Enumerable.Range(0, tuple.Length).Select(i => tuple[i]))})",
        _ => $"{node.GetType().Name}({Join(Parameters(node))})",
    };

    private static IEnumerable<object?> Parameters(object record) => record.GetType().GetConstructors()[0]
        .GetParameters()
        .Select(parameter => record.GetType().GetProperty(parameter.Name!)!.GetValue(record));

    private static string Join(IEnumerable<object?> nodes) => string.Join(' ', nodes.Select(Of));
}
