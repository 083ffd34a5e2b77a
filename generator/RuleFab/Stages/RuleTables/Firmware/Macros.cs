namespace RuleFab.Stages.RuleTables.Firmware;

/// <summary>
/// Writes out each use of a <c>macro</c>, which saves a call and lets constants fold. One that is a single
/// <c>return</c> is an expression, and any other a statement. An argument is evaluated wherever the macro names it.
/// </summary>
internal sealed class Macros(IEnumerable<Line> definitions)
{
    private readonly Dictionary<string, Line> macros = definitions.ToDictionary(line => line.Tokens[1]);

    public List<Line> Expand(IEnumerable<Line> lines) => [.. lines.SelectMany(Expand)];

    private static Line Substitute(Line line, Dictionary<string, string[]> arguments) => new(
        line.Place,
        [.. line.Tokens.SelectMany(token => arguments.GetValueOrDefault(token) ?? [token])],
        line.Block.ConvertAll(inner => Substitute(inner, arguments)));

    private List<Line> Expand(Line line)
    {
        var at = Array.FindIndex(line.Tokens, macros.ContainsKey);
        if (at < 0)
        {
            return [line with { Block = Expand(line.Block) }];
        }

        var (body, end) = Use(line, at);
        return body is [{ Tokens: ["return", .. var value] }]
            ? Expand(line with { Tokens = [.. line.Tokens[..at], "(", .. value, ")", .. line.Tokens[end..]] })
            : at == 0 && end == line.Tokens.Length ? Expand(body)
            : throw line.Fault($"{line.Tokens[at]} has no value");
    }

    /// <summary>The lines of the macro that a token names, and the place behind its arguments.</summary>
    private (List<Line> Body, int End) Use(Line line, int at)
    {
        var (macro, arguments) = (macros[line.Tokens[at]], new List<string[]>());
        var (first, end) = (at + 2, at + 2);
        for (var depth = 1; depth > 0; end++)
        {
            var token = line.Tokens.ElementAtOrDefault(end) ?? throw line.Fault("')' is missing");
            depth += token == "(" ? 1 : token == ")" ? -1 : 0;
            if ((token, depth) is (",", 1) or (")", 0) && end > first)
            {
                arguments.Add(["(", .. line.Tokens[first..end], ")"]);
                first = end + 1;
            }
        }

        List<string> names = [.. new Routine(macro).Variables.Keys];
        return names.Count == arguments.Count
            ? (Substitute(macro, names.Zip(arguments).ToDictionary()).Block, end)
            : throw line.Fault($"{macro.Tokens[1]} has {names.Count} parameters");
    }
}
