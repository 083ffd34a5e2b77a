using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Rules.Snort.Semantics;
using RuleFab.Stages.RuleTables.Formats;
using Buffer = RuleFab.Stages.RuleTables.Formats.Buffer;

namespace RuleFab.Stages.RuleTables.Planning;

/// <summary>
/// Turns the checks of one buffer into those that a processor has. What it lacks is left out or made wider, with all
/// that counts from there, so the test passes wherever the rule's does.
/// </summary>
/// <param name="dfaOf">Gives a regex's automaton.</param>
/// <param name="marked">The rule's <c>fast_pattern</c>.</param>
/// <param name="reasons">Is told of each thing that was over-approximated.</param>
internal sealed class CheckPlanner(Func<RegexNode, TableDfa> dfaOf, Pattern? marked, ICollection<string> reasons)
{
    private const int Bias = TableCheck.Bias, Endless = ushort.MaxValue, MostFactor = 1024, LongestLiteral = 512;
    private const long Far = 1L << 30;

    private readonly List<TableCheck> checks = [];
    private readonly List<int> kept = [];
    private (int Shortest, int Longest) lengths = (0, Endless);
    private (long First, long Last) cursor;
    private Trust trust;

    /// <summary>What a processor's cursor says of the rule's.</summary>
    private enum Trust
    {
        Same,

        /// <summary>The rule's is there or behind it.</summary>
        NoEarlier,
        None,
    }

    public TableTest Plan(Buffer buffer, TestForm form, IReadOnlyList<Check> all)
    {
        foreach (var (index, check) in all.Index())
        {
            var isFollowed = Check.IsFollowed(all, index);
            var (planned, after) = check.Relative && trust != Trust.Same && check is not Check.Content
                ? (null, Trust.None)
                : Lower(check, isFollowed);
            var fits = checks.Sum(one => one.Words) + planned?.Words + TableTest.HeadWords <= TableTest.MostWords;
            if (planned is not null && !fits)
            {
                reasons.Add("its checks of one buffer are too many");
            }

            checks.AddRange(fits ? [planned! with { Form = planned.Form | Relativity(check, planned) }] : []);
            trust = !check.MovesCursor ? trust : fits ? after : Trust.None;
            cursor = !check.MovesCursor ? cursor
                : fits && planned!.Literal is { Length: var length }
                    ? (planned.Places.First + length, planned.Places.Last + length)
                : (0, Far);
        }

        form |= lengths == (0, Endless) ? 0 : TestForm.Sized;
        var longest = form.HasFlag(TestForm.Whole) && lengths.Longest < Endless ? lengths.Longest : Far;
        return new(buffer, form, WithChoices().ConvertAll(Within), lengths.Shortest, lengths.Longest);

        TableCheck Within(TableCheck check) =>
            check with { Places = (check.Places.First, Math.Min(check.Places.Last, longest - check.Size)) };
    }

    private CheckForm Relativity(Check check, TableCheck planned) =>
        check.Relative && trust != Trust.None && checks.Exists(one => one.MovesCursor) ? CheckForm.Relative
        : planned is { Kind: CheckForm.ContentCheck, First: Bias } && !planned.Form.HasFlag(CheckForm.Windowed) ? 0
        : check is Check.Pcre pcre && !pcre.Regex.Nodes().Any(ReadsStart) ? 0
        : CheckForm.Anchored;

    private static bool ReadsStart(RegexNode node) => node is RegexNode.Look { Behind: true }
        or RegexNode.Anchor { Kind: not (AnchorKind.End or AnchorKind.EndOrFinalBreak or AnchorKind.LineEnd) };

    /// <summary>
    /// A content's next occurrence is of no use to a content that may lie anywhere behind it, even with other checks
    /// between them, unless one of those jumps.
    /// </summary>
    private List<TableCheck> WithChoices()
    {
        var open = 0;
        return [.. checks.Select((check, index) =>
        {
            var floats = check.IsWantedLiteral && !check.Form.HasFlag(CheckForm.Windowed)
                && !checks.Take(index).Any(one => one.Kind == CheckForm.JumpCheck);
            var cuts = check.MovesCursor && (floats || !check.Form.HasFlag(CheckForm.Relative)) && kept.Count == 0;
            var next = checks.Skip(index + 1)
                .FirstOrDefault(one => one.MovesCursor || one.Form.HasFlag(CheckForm.Relative));
            var isRetried = check.IsWantedLiteral && next?.Form.HasFlag(CheckForm.Relative) == true
                && !(next.IsWantedLiteral && !next.Form.HasFlag(CheckForm.Windowed));
            open = (cuts ? 0 : open) + (isRetried ? 1 : 0);
            if (open > MemoryMap.MostChoices)
            {
                reasons.Add("its contents can be tried in too many ways");
            }

            return check with { Form = check.Form | (cuts ? CheckForm.Cuts : 0) | (isRetried ? CheckForm.Retried : 0) };
        }).TakeWhile(_ => open <= MemoryMap.MostChoices)];
    }

    private (TableCheck?, Trust) Lower(Check check, bool isFollowed) => check switch
    {
        Check.Content content => Lower(content),
        Check.Pcre pcre => Lower(pcre, isFollowed),
        Check.Size { Lengths.Ranges: [var only] } size => (Lower(size, Clamp(only.First), Clamp(only.Last)), trust),
        Check.DataAt data => (Lower(data), trust),
        Check.ByteTest test => (Lower(test), trust),
        Check.ByteJump jump => (Lower(jump), Trust.Same),
        Check.ByteExtract extract => (Lower(extract), Trust.Same),
        Check.Base64 => (Without("base64_decode is left to the host"), trust),
        _ => (Without("a length has several ranges"), trust),
    };

    private static int Clamp(UInt128 length) => (int)UInt128.Min(length, Endless);

    private TableCheck? Without(string reason)
    {
        reasons.Add(reason);
        return null;
    }

    /// <summary>As it is stored, with the flag of a number that was kept. Null if that cannot be.</summary>
    private (int Stored, CheckForm Flag)? Distance(Operand operand, CheckForm ifKept) => operand switch
    {
        { Slot: { } slot } => kept.Contains(slot) ? (4 * kept.IndexOf(slot), ifKept) : null,
        { Constant: >= -Bias and < Bias } => ((int)operand.Constant + Bias, 0),
        _ => null,
    };

    private (TableCheck?, Trust) Lower(Check.Content content)
    {
        var start = Distance(content.Start, CheckForm.FirstKept);
        var window = content.Length is { } length ? Distance(length, CheckForm.SecondKept) : (0, 0);
        var (isLost, isLong) = (content.Relative && trust != Trust.Same, content.Pattern.Length > LongestLiteral);
        var isWidened = start is null || window is null || isLost || isLong || content.TiesFirstOnly;
        if (isWidened && !isLost)
        {
            reasons.Add("a content's window or length is past what a processor holds");
        }

        if (isWidened && content.Negated)
        {
            return (null, trust);
        }

        var keepsStart = start is not null && !(content.Relative && trust == Trust.None);
        trust = content.Relative && !keepsStart ? Trust.None : trust;
        var literal = isLong ? new Pattern(content.Pattern.Bytes.AsSpan(0, LongestLiteral), content.Pattern.NoCase)
            : content.Pattern;
        var isWindowed = content.Length is not null && !isWidened;
        var form = (literal.NoCase ? CheckForm.NoCase : 0) | (content.Negated ? CheckForm.Negated : 0)
            | (content.AtEnd && !isLong ? CheckForm.AtEnd : 0) | (keepsStart ? start!.Value.Flag : 0)
            | (isWindowed ? CheckForm.Windowed | window!.Value.Flag : 0);
        var isWord = literal.Length <= sizeof(uint) && window?.Stored == Bias + literal.Length;
        form |= isWord && form == CheckForm.Windowed ? CheckForm.Fixed : 0;
        var (first, last) = content.Relative ? cursor : (0, 0);
        var isFixed = keepsStart && content.Start.Slot is null;
        var planned = new TableCheck(form, literal.Length, keepsStart ? start!.Value.Stored : Bias, window?.Stored ?? 0)
        {
            Literal = literal,
            IsMarked = ReferenceEquals(content.Pattern, marked),
            Places = (
                isFixed ? Math.Max(first + content.Start.Constant, 0) : 0,
                isFixed && isWindowed && content.Length is { Slot: null, Constant: var most }
                    ? last + content.Start.Constant + most - literal.Length
                    : Far),
        };
        return (planned, isLong ? Trust.NoEarlier : Trust.Same);
    }

    /// <summary>An automaton tells that a regex matches, and not which match PCRE prefers.</summary>
    private (TableCheck?, Trust) Lower(Check.Pcre pcre, bool isFollowed)
    {
        var dfa = dfaOf(pcre.Regex);
        if (dfa.WhyInexact is { } why)
        {
            reasons.Add($"a regex is over-approximated: {why}");
        }

        var hasOneEnd = pcre.Regex.IsAnchored() && pcre.Regex.FixedLength() < Endless;
        if (isFollowed && !pcre.Negated && !hasOneEnd)
        {
            reasons.Add("an option counts from the end of a regex");
        }

        var form = CheckForm.RegexCheck | (pcre.Negated ? CheckForm.Negated : 0);
        var check = new TableCheck(form, Math.Min(pcre.Regex.MinLength(), Endless), 0, 0) { Dfa = dfa };
        return (pcre.Negated && dfa.WhyInexact is not null ? null : check, hasOneEnd ? Trust.Same : Trust.NoEarlier);
    }

    private TableCheck? Lower(Check.Size size, int shortest, int longest)
    {
        if (size.Relative)
        {
            return Left(shortest, longest == Endless ? null : longest + 1);
        }

        lengths = (Math.Max(lengths.Shortest, shortest), Math.Min(lengths.Longest, longest));
        return null;
    }

    private TableCheck? Lower(Check.DataAt data)
    {
        var count = data.Index with { Constant = data.Index.Constant + (data.EndCounts ? 0 : 1) };
        return data.Index is { Constant: < 0 } || (data.Index.Slot is not null && !data.EndCounts)
            ? Without("isdataat counts backwards or from a number")
            : data.Negated ? Left(0, count) : Left(count, null);
    }

    private TableCheck? Left(Operand least, Operand? limit) =>
        (Distance(least, CheckForm.FirstKept), limit is null ? (0, 0) : Distance(limit.Value, CheckForm.SecondKept))
            is ({ } first, { } second)
            ? new(
                CheckForm.LeftCheck | first.Flag | second.Flag | (limit is null ? 0 : CheckForm.Windowed),
                0,
                first.Stored,
                second.Stored)
            : Without("a length is past what a processor holds");

    private TableCheck? Lower(Check.ByteTest test)
    {
        var value = test.Value.Slot is null
            ? ((int)test.Value.Constant, 0)
            : Distance(test.Value, CheckForm.SecondKept);
        var form = CheckForm.TestCheck | (test.Negated ? CheckForm.Negated : 0);
        var outcomes = test.Operator switch
        {
            ByteOperator.Equal => Outcomes.IsEqual,
            ByteOperator.Less => Outcomes.IsBelow,
            ByteOperator.Greater => Outcomes.IsAbove,
            ByteOperator.AtMost => Outcomes.IsBelow | Outcomes.IsEqual,
            ByteOperator.AtLeast => Outcomes.IsAbove | Outcomes.IsEqual,
            ByteOperator.And => Outcomes.Overlaps,
            _ => Outcomes.IsBelow | Outcomes.IsAbove,
        };
        return value is var (stored, flag) && test.Value.Constant is >= 0 and <= uint.MaxValue
            ? Reading(test.Number, form | flag, 0, (int)outcomes, stored)
            : Without("a number has more than 32 bits, or comes from another buffer");
    }

    private TableCheck? Lower(Check.ByteJump jump)
    {
        var form = (jump.StopsAtStart ? ReadingForm.StopsAtStart : 0) | jump.Origin switch
        {
            JumpOrigin.PayloadStart => ReadingForm.FromStart,
            JumpOrigin.PayloadEnd => ReadingForm.FromEnd,
            _ => 0,
        };
        var scale = jump.Scale.Multiplier | ((jump.Scale.Alignment - 1) << 16);
        return Distance(jump.PostOffset, CheckForm.SecondKept) is var (stored, flag)
            && jump.Scale.Multiplier <= MostFactor
            ? Reading(jump.Number, CheckForm.JumpCheck | flag, form, stored, scale)
            : Without("a jump is past what a processor holds");
    }

    private TableCheck? Lower(Check.ByteExtract extract)
    {
        var check = extract is { Formula: null, Scale: (1, 1) } && kept.Count < MemoryMap.MostKept
            ? Reading(extract.Number, CheckForm.KeepCheck, 0, 4 * kept.Count, 0)
            : Without("arithmetic on a number is left to the host");
        kept.AddRange(check is null ? [] : [extract.Slot]);
        return check;
    }

    private TableCheck? Reading(NumberField number, CheckForm form, ReadingForm more, int second, int operand)
    {
        var mask = (uint)(number.Mask ?? uint.MaxValue);
        if (number is not { Radix: null, CountSlot: null, Bytes: <= 4 } || mask == 0
            || Distance(number.Offset, CheckForm.FirstKept) is not var (offset, flag))
        {
            return Without("a number is text, or has more than 32 bits");
        }

        more |= number.LittleEndian ? ReadingForm.LittleEndian : 0;
        var size = number.Bytes | (int)more | ((int)uint.TrailingZeroCount(mask) << 8);
        return new(form | flag, size, offset, second) { Tail = [mask, (uint)operand] };
    }
}
