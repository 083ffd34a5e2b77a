using System.Diagnostics;
using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Rules.Conditions;
using static RuleFab.Rules.Snort.Semantics.CheckSteps;

namespace RuleFab.Rules.Snort.Semantics;

/// <summary>
/// A rule's checks as a <see cref="Condition"/>. A check that does not count from the cursor is independent of those
/// before it: it stands alone or, if it moves the cursor, starts a new chain.
/// </summary>
internal sealed class SnortLowering
{
    private const string Extracted = "it uses a number from byte_extract";

    private readonly List<Condition> parts = [];

    /// <summary>Further ways in which the rule may fire, of which only the start is known.</summary>
    private readonly List<Condition> sideExits = [];

    private List<Step> chain = [];

    /// <summary>A binary <c>byte_extract</c>, with the step that moves behind its number.</summary>
    private (Check.ByteExtract Check, Step Move)? extracted;

    public static Condition Of(SnortLogic rule)
    {
        var lowering = new SnortLowering();
        lowering.parts.Add(HeaderLowering.Of(rule));
        foreach (var check in rule.Checks)
        {
            lowering.Add(check);
        }

        lowering.EndChain();
        return Condition.AnyOf([Condition.AllOf(lowering.parts), .. lowering.sideExits]);
    }

    private void Add(Check check)
    {
        if (HeaderLowering.Of(check) is { } header)
        {
            parts.Add(header);
            return;
        }

        if (check is { MovesCursor: true, Relative: false })
        {
            EndChain();
        }

        switch (check)
        {
            case Check.Unevaluated:
                break;
            case Check.Content content:
                AddContent(content);
                break;
            case Check.Pcre pcre:
                AddPcre(pcre);
                break;
            case Check.DataAt { Index.Slot: not null }:
            case Check.ByteTest { Number.UsesSlot: true } or Check.ByteTest { Value.Slot: not null }:
                Leave(Extracted);
                break;
            case Check.DataAt data:
                Filter(data, StepOf(data));
                break;
            case Check.ByteTest test:
                AddTest(test);
                break;
            case Check.Size { Relative: false } size:
                parts.Add(Condition.AnyOf(IntervalsOf(size.Lengths).Select(bytes => new Condition.Length(bytes))));
                break;
            case Check.Size size:
                List<Step> ranges = [.. IntervalsOf(size.Lengths).Select(bytes => new Step.Remaining(bytes))];
                chain.Add(ranges is [var only] ? only : new Step.Either([.. ranges.Select(ImmutableArray.Create)]));
                break;
            case Check.ByteExtract { Number.UsesSlot: true }:
            case Check.ByteJump { Number.UsesSlot: true } or Check.ByteJump { PostOffset.Slot: not null }:
                LoseCursor(Extracted);
                break;
            case Check.ByteExtract extract:
                AddExtract(extract.Number);
                extracted = extract.Number.Radix is null ? (extract, chain[^1]) : null;
                break;
            case Check.ByteJump jump:
                AddJump(jump);
                break;
            default:
                throw new UnreachableException();
        }
    }

    private void AddContent(Check.Content content)
    {
        // A distance that was extracted just before is a jump.
        if (content is { Relative: true, Negated: false } && extracted is var (extract, move)
            && content.Start.Slot == extract.Slot && ReferenceEquals(chain.LastOrDefault(), move))
        {
            var scale = extract.Scale;
            chain[^2] = new Step.Jump(NumberOf(extract.Number), scale.Multiplier, scale.Alignment, FromStart: false, 0);
            chain.RemoveAt(chain.Count - 1);
            content = content with { Start = 0 };
        }

        var starts = StartsOf(content);
        var find = new Step.Find(content.Pattern, starts);
        Step[] found = content.AtEnd ? [find, new Step.Remaining(Interval.Only(0))] : [find];
        var isExtracted = (content.Start.Slot ?? content.Length?.Slot) is not null;
        if (isExtracted)
        {
            Leave(Extracted);
        }

        switch (content)
        {
            case { Negated: false }:
                chain.AddRange(found);
                break;
            case { } when isExtracted:
                break;
            case { Relative: false }:
                parts.Add(!Condition.Of(found));
                break;
            case { AtEnd: false }:
                chain.Add(new Step.Lacks(content.Pattern, starts));
                break;
            case { } when starts is { Min: >= 0, IsEmpty: false } && (starts.Max ?? starts.Min) <= ushort.MaxValue:
                var gap = new RegexNode.Repeat(new RegexNode.Bytes(ByteSet.All), (int)starts.Min, (int?)starts.Max);
                var (first, last) = (new RegexNode.Anchor(AnchorKind.Start), new RegexNode.Anchor(AnchorKind.End));
                chain.Add(new Step.Misses(
                    RegexNode.Concat(first, gap, RegexNode.Literal(content.Pattern), last),
                    $"final {content.Pattern}"));
                break;
            default:
                Leave("a negated content has endswith and counts from the cursor");
                break;
        }
    }

    private void AddPcre(Check.Pcre pcre)
    {
        var search = new Step.Search(pcre.Regex, pcre.Text);
        if (pcre is { Negated: true, Relative: false })
        {
            parts.Add(!Condition.Of(search));
        }
        else
        {
            chain.Add(pcre.Negated ? new Step.Misses(pcre.Regex, pcre.Text) : search with { EveryEnd = pcre.Overlaps });
        }

        if (pcre.Overlaps && pcre.Regex.FixedLength() is null)
        {
            Leave("an option counts from the ends of overlapping matches that PCRE prefers");
        }
    }

    private void AddTest(Check.ByteTest test)
    {
        var (offset, bytes) = (test.Number.Offset.Constant, test.Number.Bytes);
        if (test.Number is { Radix: not null, NeedsAllBytes: true })
        {
            Filter(test, new Step.Remaining(Interval.From(Math.Max(offset + bytes, 0))));
        }

        if (!test.Number.IsSigned || bytes == 1)
        {
            Filter(test, TestOf(test));
            return;
        }

        var signs = Enumerable.Range(0, bytes - 1).Select(place => new Step.Byte(offset + place, ByteSet.Of('-')));
        Filter(test, new Step.Either([[TestOf(test)], .. signs.Select(ImmutableArray.Create<Step>)]));
        Leave("a number in text may have a minus sign");
    }

    private void AddExtract(NumberField field)
    {
        chain.Add(CanRead(field));
        var isSized = field.Radix is null || field.Bytes == 1;
        chain.Add(new Step.Move(new Interval(isSized ? field.Bytes : 1, field.Bytes) + field.Offset.Constant));
        if (!isSized)
        {
            Leave("byte_extract moves the cursor behind a number in text");
        }
    }

    private void AddJump(Check.ByteJump jump)
    {
        var (field, extra) = (jump.Number, jump.PostOffset.Constant);
        if (jump.StopsAtStart)
        {
            AddJumpBeforeStart(jump);
        }

        if (field.Bytes == 0 && jump.Origin == JumpOrigin.AfterNumber)
        {
            chain.AddRange(new Step.Move(Interval.Only(field.Offset.Constant)), new Step.Move(Interval.Only(extra)));
        }
        else if (field.Bytes == 0)
        {
            chain.Add(new Step.Move(Interval.Only(field.Offset.Constant)));
            EndChain();
            chain = jump.Origin == JumpOrigin.PayloadStart
                ? [new Step.Move(Interval.Only(extra))]
                : [new Step.Move(Interval.From(0)), new Step.Remaining(Interval.Only(-extra))];
        }
        else if (field.Radix is null && jump.Origin != JumpOrigin.PayloadEnd)
        {
            var (fromStart, scale) = (jump.Origin == JumpOrigin.PayloadStart, jump.Scale);
            chain.Add(new Step.Jump(NumberOf(field), scale.Multiplier, scale.Alignment, fromStart, (int)extra));
        }
        else
        {
            chain.Add(CanRead(field));
            LoseCursor("byte_jump reads text, or counts from the end");
        }
    }

    /// <summary>No step leads back to the start, so the rule is reported wherever the jump may go that far.</summary>
    private void AddJumpBeforeStart(Check.ByteJump jump)
    {
        var field = jump.Number;
        var origin = jump.Origin == JumpOrigin.AfterNumber ? Math.Max(field.Offset.Constant, 0) + field.Bytes : 0;
        if (-jump.PostOffset.Constant - origin is not (> 0 and var shortfall))
        {
            return;
        }

        var isSmall = new Step.Test(NumberOf(field), Relation.Less, (ulong)shortfall);
        var mayFallShort = Condition.AllOf(
        [
            .. parts,
            Condition.Of(field.Bytes > 0 ? [.. chain, isSmall] : [.. chain, new Step.Remaining(Interval.From(0))]),
            jump.Origin == JumpOrigin.PayloadEnd ? new Condition.Length(new(0, shortfall - 1)) : Condition.True,
        ]);
        sideExits.Add(
            new Condition.OverApproximated(mayFallShort, "a jump may lead before the start, and then stops there"));
    }

    private void Filter(Check check, Step filter)
    {
        if (check.Relative)
        {
            chain.Add(filter);
        }
        else
        {
            parts.Add(Condition.Of(filter));
        }
    }

    private void Leave(string reason) => parts.Add(Condition.Unknown(reason));

    private void LoseCursor(string reason)
    {
        Leave(reason);
        EndChain();
        chain.Add(new Step.Move(Interval.From(0)));
    }

    private void EndChain()
    {
        parts.AddRange(chain.Count > 0 ? [Condition.Of(chain)] : []);
        chain = [];
    }
}
