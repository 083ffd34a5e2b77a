using RuleFab.Automata.Regexes;
using RuleFab.Patterns.Regexes;
using RuleFab.Rules.ClamAv;
using RuleFab.Rules.Hex;

namespace RuleFab.Golden.Verdicts;

/// <summary>
/// Evaluates a ClamAV signature. A subsignature that is left to the host has a least and a greatest number of matches,
/// and the signature fires if some number between them might make it.
/// </summary>
internal sealed class ClamAvEvaluator(ClamAvLogic logic)
{
    /// <summary>Above every count, and far from overflow when a whole expression adds it up.</summary>
    private const long Many = 1L << 40;

    private readonly StringSearch[]?[] bodies = new StringSearch[logic.Subsignatures.Length][];
    private readonly RegexMatcher?[] regexes = new RegexMatcher[logic.Subsignatures.Length];

    /// <summary>More matches than this change no verdict.</summary>
    private readonly int enough = int.CreateSaturating(1L + logic.Subsignatures.OfType<Subsignature.Pcre>()
        .Select(pcre => pcre.Trigger).Append(logic.Expression).Max(GreatestValue));

    public bool Fires(Subject subject)
    {
        var counts = new ClosedRange?[logic.Subsignatures.Length];
        return logic.FileSize.Contains(subject.Length) && ClamAvTally.Of(logic.Expression, CountOf).Most.Holds;

        ClosedRange CountOf(int index) => counts[index] ??= logic.Subsignatures[index] switch
        {
            Subsignature.Body body => Between(logic.CaveatOf(index) is null, Count(body, index, subject)),
            Subsignature.Pcre pcre => ClamAvTally.Of(pcre.Trigger, CountOf) switch
            {
                { Most.Holds: false } => default,
                _ when logic.CaveatOf(index) is not null => new ClosedRange(0, Many),
                var trigger => Between(trigger.Least.Holds, Count(pcre, index, subject)),
            },
            Subsignature.ByteCompare compare when logic.Subsignatures[compare.Trigger] is Subsignature.Body =>
                new ClosedRange(0, CountOf(compare.Trigger).Max > 0 ? Many : 0),
            _ => new ClosedRange(0, Many),
        };
    }

    private static ClosedRange Between(bool isSure, long count) => new(isSure ? count : 0, count);

    private static int GreatestValue(LogicalExpression expression) => expression switch
    {
        LogicalExpression.And and => and.Parts.Max(GreatestValue),
        LogicalExpression.Or or => or.Parts.Max(GreatestValue),
        LogicalExpression.Count count => Math.Max(count.Value, GreatestValue(count.Operand)),
        _ => 0,
    };

    /// <summary>Where a match may start. An offset that lies before the file allows none, whatever its shift.</summary>
    private static ClosedRange Starts(SignatureOffset offset, int size) => offset.Base switch
    {
        OffsetBase.FileStart => new(offset.Distance, offset.Distance + offset.MaxShift),
        OffsetBase.FileEnd when size + offset.Distance is var first =>
            first < 0 ? new(0, -1) : new(first, first + offset.MaxShift),
        _ => new(0, size),
    };

    /// <summary>ClamAV counts a body with gaps where its last part matches, and any other where it starts.</summary>
    private int Count(Subsignature.Body body, int index, Subject subject)
    {
        var searches = bodies[index] ??= [.. body.StringForms().Select(form => new StringSearch(form))];
        var (first, last) = Starts(body.Offset, subject.Length);
        var matches = searches.SelectMany(search => search.AtEachStart(subject, enough, first, last));
        var starts = matches.DistinctBy(match => match.Start).Count();
        return starts == 0 || enough == 1 || !body.HasParts ? starts : body.StringForms().Sum(form =>
        {
            var lead = RegexNode.Concat(new RegexNode.Anchor(AnchorKind.Start), HexRegex.Gap(first, last));
            var placed = RegexNode.Concat(lead, form.Regex);
            return subject.Budget.Count(new RegexMatcher(placed).Ends(subject.Bytes), subject.Length).Length;
        });
    }

    /// <summary>The subject starts at the offset. The flags say where a match may lie, and how many count.</summary>
    private int Count(Subsignature.Pcre pcre, int index, Subject subject)
    {
        // An offset that comes out as -1 is ClamAV's own code for "anywhere".
        var isAnywhere = pcre.Offset.Base == OffsetBase.FileEnd && subject.Length + pcre.Offset.Distance == -1;
        var (first, last) = Starts(isAnywhere ? SignatureOffset.Anywhere : pcre.Offset, subject.Length);
        if (first > last || first >= subject.Length)
        {
            return 0;
        }

        var shift = last - first;
        var bytes = subject.Bytes[(int)first..];
        bytes = pcre.Flags.Contains('e') && shift > 0 ? bytes[..(int)Math.Min(shift, bytes.Length)] : bytes;
        var regex = regexes[index] ??= new RegexMatcher(logic.Regexes[index]!.Root);
        var wanted = pcre.Flags.Contains('g') ? enough : 1;
        var matches = subject.Budget.Count(regex.Successive(bytes, wanted), bytes.Length);

        // An anchored match starts where the one before it ended.
        return shift > 0 || pcre.Flags.Contains('r')
            ? matches.Count(match => shift == 0 || match.Start <= shift)
            : matches.TakeWhile((match, place) => match.Start == (place == 0 ? 0 : matches[place - 1].End)).Count();
    }
}
