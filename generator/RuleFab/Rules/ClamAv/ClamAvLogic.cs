using RuleFab.Patterns.Regexes;
using RuleFab.Rules.Model;

namespace RuleFab.Rules.ClamAv;

/// <summary>A ClamAV signature on one file. A body signature is a logical one with a single subsignature.</summary>
/// <param name="Rule">As it was read.</param>
/// <param name="FileSize">The sizes of the files that it takes.</param>
/// <param name="Expression">Its condition.</param>
/// <param name="Subsignatures">What that names.</param>
/// <param name="Regexes">For each subsignature, its regex if it has one that is supported.</param>
internal sealed record ClamAvLogic(
    Rule Rule,
    ClosedRange FileSize,
    LogicalExpression Expression,
    ImmutableArray<Subsignature> Subsignatures,
    ImmutableArray<RegexPattern?> Regexes) : RuleLogic(Rule)
{
    /// <summary>ClamAV does not scan a shorter file.</summary>
    private const int ShortestFile = 6;

    public static ClamAvLogic Of(BodySignature rule) => Of(
        rule,
        rule.Target,
        new LogicalExpression.Matched(0),
        [new Subsignature.Body(rule.Offset, rule.Body, BodyModifiers.None)]);

    /// <exception cref="BadInputException">A regex is malformed, or past a limit.</exception>
    public static ClamAvLogic Of(LogicalSignature rule) => Of(rule, rule.Target, rule.Expression, rule.Subsignatures);

    public override Conditions.Condition Lower() => new ClamAvLowering(this).Lower();

    /// <summary>Why the matches of a subsignature cannot be counted, if they cannot.</summary>
    public Caveat? CaveatOf(int index) => Subsignatures[index] switch
    {
        Subsignature.Body body => CaveatOf(body.Offset),
        Subsignature.Pcre pcre => Regexes[index] is null ? RuleRegex.Unsupported : CaveatOf(pcre.Offset),
        Subsignature.ByteCompare => Caveat.Host("the host makes a byte comparison"),
        Subsignature.Macro => Caveat.Host("a macro needs the matches of other signatures"),
        _ => Caveat.Host("the host hashes an image"),
    };

    private static ClamAvLogic Of(
        Rule rule, TargetDescription target, LogicalExpression expression, ImmutableArray<Subsignature> parts)
    {
        var (least, most) = target.FileSize ?? new ClosedRange(0, long.MaxValue);
        var size = new ClosedRange(Math.Max(least, ShortestFile), most);
        var logic = new ClamAvLogic(rule, size, expression, parts, [.. parts.Select(RegexOf)]) { Caveats = [] };
        var caveats = CaveatsOf(target).Concat(Enumerable.Range(0, parts.Length).Select(logic.CaveatOf));
        return logic with { Caveats = [.. caveats.OfType<Caveat>().Distinct()] };
    }

    private static RegexPattern? RegexOf(Subsignature part) => part is Subsignature.Pcre pcre
        ? RuleRegex.Supported(() => RegexPattern.Parse(pcre.Source, RegexFlagLetters.ClamAv(pcre.Flags), pcre.Start))
        : null;

    private static Caveat? CaveatOf(SignatureOffset offset) => offset.Base switch
    {
        OffsetBase.Anywhere or OffsetBase.FileStart or OffsetBase.FileEnd => null,
        OffsetBase.MacroGroup => new(CaveatKind.Unsupported, "it serves a macro, and raises no alert"),
        _ => Caveat.Host("an offset needs the layout of an executable"),
    };

    private static IEnumerable<Caveat?> CaveatsOf(TargetDescription target) =>
    [
        target.HandlerType is null ? null : new(CaveatKind.Unsupported, "it sets a file type, and raises no alert"),
        target.IsNormalised ? new(CaveatKind.Decoded, "it reads a normalised copy of the file") : null,
        target.Type == TargetType.Any ? null : Caveat.Host("the host tells the type of the file"),
        target is { Container: null, Intermediates: [] } ? null : Caveat.Host("the host tells what holds the file"),
        target is { EntryPoint: null, NumberOfSections: null, IconGroup1: null, IconGroup2: null }
            ? null
            : Caveat.Host("its target needs the layout of an executable"),
        target.Unknown.IsEmpty ? null : Caveat.Host("an attribute of its target is not known"),
    ];
}
