using System.Text.RegularExpressions;

namespace RuleFab.TestSupport.Mutants;

internal enum MutantKind
{
    /// <summary>In a table.</summary>
    Bit,

    /// <summary>In logic that is shaped by the rules.</summary>
    Gate,

    /// <summary>In a unit that is written once.</summary>
    Line,
}

/// <summary>One small change to one file of a core.</summary>
/// <param name="Kind">What it changes.</param>
/// <param name="Path">Of the file, in the core's folder.</param>
/// <param name="Name">Says what it is, in words that stay the same while its line does.</param>
internal abstract record Mutant(MutantKind Kind, string Path, string Name);

/// <summary>Flips a bit of a hex digit.</summary>
internal sealed record BitMutant(string Path, int Line, int Digit, int Mask)
    : Mutant(MutantKind.Bit, Path, $"{System.IO.Path.GetFileName(Path)}: line {Line + 1}, digit {Digit + 1} ^ {Mask}")
{
    public void ApplyTo(string[] lines)
    {
        var word = lines[Line];
        lines[Line] = $"{word[..Digit]}{Convert.ToInt32(word[Digit..(Digit + 1)], 16) ^ Mask:x}{word[(Digit + 1)..]}";
    }
}

/// <summary>
/// Changes an expression while its flag is set. All of a core's are in one build, as each build of its own would take
/// a hundred times as long as its run.
/// </summary>
internal sealed partial record SourceMutant(MutantKind Kind, string Path, string Name, Site Site, string? Slip)
    : Mutant(Kind, Path, Name)
{
    public required string Flag { get; init; }

    public static string NameOf(string unit, string source, Site site, string? slip)
    {
        var (start, end) = (site.Tokens[0].Start, site.Tokens[^1].End);
        var line = source[(source.LastIndexOf('\n', start) + 1)..start] + $"«{source[start..end]}»"
            + source[end..source.IndexOf('\n', end)];
        return Blanks().Replace($"{unit}: {line} => {slip ?? "nothing"}", " ").Trim();
    }

    /// <param name="source">A module.</param>
    /// <param name="mutants">Of that module, each at a site of its own.</param>
    /// <param name="declare">Gives a flag's declaration.</param>
    public static string Weave(string source, IReadOnlyList<SourceMutant> mutants, Func<string, string> declare)
    {
        foreach (var mutant in mutants.OrderByDescending(mutant => mutant.Site.Start))
        {
            var (site, flag) = (mutant.Site, mutant.Flag);
            var (start, end) =
                mutant.Slip is null ? (site.Start, site.End) : (site.Tokens[0].Start, site.Tokens[^1].End);
            var original = source[start..end];
            var woven = mutant.Slip is null ? $"begin if (!{flag}) {original} end"
                : site.Kind == SiteKind.Condition ? $"({flag} && ({mutant.Slip})) || (!{flag} && ({original}))"
                : $"{flag} ? ({mutant.Slip}) : ({original})";
            source = source[..start] + woven + source[end..];
        }

        var body = VerilogToken.Read(source).First(token => token.Text == ";").End;
        return source.Insert(body, string.Concat(mutants.Select(mutant => $"\n{declare(mutant.Flag)}")));
    }

    [GeneratedRegex(@"(\s|//.*?(?=\n| =>))+")]
    private static partial Regex Blanks();
}
