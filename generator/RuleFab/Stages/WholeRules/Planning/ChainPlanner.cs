using System.Numerics;
using RuleFab.Patterns.Regexes;
using RuleFab.Rules.Conditions;
using static RuleFab.Stages.WholeRules.Planning.StageLimits;

namespace RuleFab.Stages.WholeRules.Planning;

/// <summary>
/// Chooses how each step of a chain is built. A step that cannot be is replaced by one that offers more cursors, so
/// the planned chain passes wherever the written one does.
/// </summary>
internal sealed class ChainPlanner
{
    private const string TooFar = "a distance is too long for a shift register";
    private const string TooLate = "a step reads too far from its cursor";

    private readonly StepPlans plans;
    private readonly List<string> reasons;

    /// <summary>The cursors that it ends with are used, and not only whether there are any.</summary>
    private readonly bool isInner;

    private readonly List<Condition> earlier = [];
    private List<Step> steps = [];
    private Known known;

    private ChainPlanner(StepPlans plans, List<string> reasons, bool isInner, Known known) =>
        (this.plans, this.reasons, this.isInner, this.known) = (plans, reasons, isInner, known);

    /// <summary>Adds a reason for each step that it over-approximates.</summary>
    public static Condition Plan(Condition.Chain chain, StepPlans plans, List<string> reasons)
    {
        var planner = new ChainPlanner(plans, reasons, isInner: false, Known.AtStart).AddAll(chain.Steps);
        return Condition.AllOf([.. planner.earlier, Condition.Of(planner.steps)]);
    }

    /// <summary>For a chain whose cursors are counted.</summary>
    public static Condition.Chain PlanCounted(Condition.Chain chain, StepPlans plans, List<string> reasons) =>
        new([.. new ChainPlanner(plans, reasons, isInner: true, Known.AtStart).AddAll(chain.Steps).steps]);

    private ChainPlanner AddAll(ImmutableArray<Step> written)
    {
        // Filters commute, and a negated regex can be exact only in the last place.
        var filters = written.Reverse().TakeWhile(step => step is Step.Filter).Count();
        List<Step> all = [.. written[..^filters], .. written[^filters..].OrderBy(step => step is Step.Misses)];
        foreach (var (index, step) in all.Index())
        {
            Add(step, isLast: index == all.Count - 1 && !isInner);
            known = known with { IsStart = false };
        }

        return this;
    }

    private void Add(Step step, bool isLast)
    {
        switch (step)
        {
            case Step.Find find when Reach(find.Start + find.Pattern.Length) is { } ends:
                steps.Add(find with { Start = ends + -find.Pattern.Length });
                known = known with { IsSpan = false };
                break;
            case Step.Find find:
                Add(find with { Start = Interval.Only(0) }, isLast);
                break;
            case Step.Move move:
                steps.AddRange(Reach(move.Bytes) is { } bytes ? [new Step.Move(bytes)] : []);
                break;
            case Step.Remaining { Bytes: var left } when isLast && !known.CanBeKilled
                && (steps is not [.., Step.Filter or ByPlace] || (left.Max ?? left.Min) <= LongestWait):
                var kept = new Interval(Math.Max(0, left.Min), left.Max);
                steps.Add(new Step.Remaining(Shorten(kept)));
                break;
            case Step.Remaining remaining:
                AddFilter(step, remaining.Bytes.Max ?? remaining.Bytes.Min - 1);
                break;
            case Step.Lacks lacks:
                AddLacks(lacks, isLast);
                break;
            case Step.Byte { Negated: false, Offset: > 0 } one when isLast:
                AddAll([new Step.Move(Interval.Only(one.Offset)), one with { Offset = 0 }]);
                break;
            case Step.Byte one:
                AddFilter(step, one.Offset);
                break;
            case Step.Test { Number.Offset: > 0 and var offset } test when isLast:
                AddAll([new Step.Move(Interval.Only(offset)), test with { Number = test.Number with { Offset = 0 } }]);
                break;
            case Step.Test test:
                AddTest(test);
                break;
            case Step.Misses misses:
                AddMisses(misses, isLast);
                break;
            case Step.Search search:
                AddSearch(search, isLast);
                break;
            case Step.Match match:
                AddRegex(match, match.Regex, isLast);
                break;
            case Step.Jump jump:
                AddJump(jump);
                break;
            case Step.Either either:
                AddEither(either);
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(step));
        }
    }

    /// <summary>Moves the cursors by as much of an interval as can be built. Null if they are lost.</summary>
    private Interval? Reach(Interval bytes)
    {
        if (known.Wait - bytes.Min > LongestWait)
        {
            LoseCursor(TooLate);
            return null;
        }

        bytes = Shorten(bytes);
        known = known with
        {
            Wait = Math.Max(0, known.Wait - bytes.Min),
            IsSole = known.IsSole && bytes.IsSingle,
            IsSpan = known.IsSpan && bytes.Min >= 0,
        };
        return bytes;
    }

    /// <summary>With no upper end only the first cursor matters, and a counter can follow that.</summary>
    private Interval Shorten(Interval bytes)
    {
        if (bytes.IsEmpty || ((bytes.Max ?? bytes.Min) <= Farthest && (bytes.Min <= LongestDelay || known.IsSpan)))
        {
            return bytes;
        }

        var shorter = Interval.From(Math.Min(bytes.Min, known.CanBeKilled ? LongestDelay : Farthest));
        reasons.AddRange(shorter == bytes ? [] : [TooFar]);
        return shorter;
    }

    /// <param name="filter">As it is to be built.</param>
    /// <param name="reach">From the cursor to the last byte that it reads.</param>
    private bool AddFilter(Step filter, long reach)
    {
        if (reach > LongestWait || known.Wait - reach > LongestDelay)
        {
            reasons.Add(TooLate);
            return false;
        }

        steps.Add(filter);
        known = known with { Wait = Math.Max(known.Wait, reach), IsSpan = false };
        return true;
    }

    private void AddLacks(Step.Lacks lacks, bool isLast)
    {
        var lastByte = lacks.Start + (lacks.Pattern.Length - 1);
        var isCounted = isLast && known is { CanBeKilled: false, Wait: 0 } && lastByte.Min >= 0
            && steps is not [.., Step.Filter or ByPlace];
        if (lastByte.Max - lastByte.Min > Farthest || (lastByte.Max is null && isInner))
        {
            reasons.Add(TooLate);
        }
        else if (lastByte.Max is { } reach && !(isCounted && reach > LongestWait))
        {
            AddFilter(lacks, reach);
        }
        else if (AddFilter(lacks, lastByte.Min))
        {
            known = known with { CanBeKilled = true };
        }
    }

    private void AddTest(Step.Test test)
    {
        var (number, offset) = (test.Number with { Offset = 0 }, test.Number.Offset);
        if (plans.Probe(test with { Number = number }) is { } probe)
        {
            AddFilter(new ByPlace(test, probe, offset), offset + probe.Oldest);
        }
        else
        {
            reasons.Add("it tests too many bits of a number in text");
        }
    }

    private void AddMisses(Step.Misses misses, bool isLast)
    {
        if (plans.Probe(misses) is { } bounded)
        {
            AddFilter(new ByPlace(misses, bounded, 0), bounded.Oldest);
        }
        else if (!isLast || !TryProbe(misses, isLast))
        {
            reasons.Add("a negated regex counts from the cursor, and no small automaton follows it");
        }
    }

    private void AddSearch(Step.Search search, bool isLast)
    {
        if (!isLast && !search.EveryEnd)
        {
            if (TryProbe(search))
            {
                return;
            }

            reasons.Add("an option counts from the end of the match that PCRE prefers");
        }

        AddRegex(search with { EveryEnd = true }, search.Regex, isLast);
    }

    /// <summary>An automaton reads bytes as they arrive, so only a probe can take cursors that come late.</summary>
    private void AddRegex(Step step, RegexNode regex, bool isLast)
    {
        if (known is not { Wait: 0, CanBeKilled: false })
        {
            if (TryProbe(step))
            {
                return;
            }

            const string TooLarge = "a large regex counts from a cursor that later bytes must confirm";
            LoseCursor(known.Wait > LongestWaitOfRegex ? TooLate : TooLarge);
        }

        var automaton = plans.Automaton(step, isLast, isFirst: known.IsStart);
        steps.Add(automaton);
        reasons.AddRange(automaton.Plan.WhyInexact is { } reason ? [reason] : []);
        var isSole = known.IsSole && step is Step.Match && automaton.Plan.IsExact && regex.FixedLength() is not null;
        known = known with { IsSole = isSole, IsSpan = false };
    }

    private bool TryProbe(Step step, bool isLast = false)
    {
        if (known.Wait > LongestWaitOfRegex || plans.Probe(step, isLast) is not { } probe)
        {
            return false;
        }

        steps.Add(new ByProbe(step, probe));
        var isSole = known.IsSole && step is Step.Search { EveryEnd: false } search
            && search.Regex.Items() is [RegexNode.Anchor { Kind: AnchorKind.Start }, ..];
        known = known with { Wait = known.Wait + probe.Oldest, IsSole = isSole, IsSpan = false };
        return true;
    }

    /// <summary>A counter follows a jump, and it has room for one.</summary>
    private void AddJump(Step.Jump jump)
    {
        var behind = jump.Number.Offset + jump.Number.Bytes;
        var reason = jump switch
        {
            { FromStart: true } => "a jump counts from the start, and so may lead back",
            _ when !known.IsSole => "a jump may start from several cursors",
            _ when !BitOperations.IsPow2(jump.Multiplier) => "a jump's multiplier is no power of two",
            { Extra: < 0 } => "a jump may lead back",
            _ when known.CanBeKilled || known.Wait > behind => TooLate,
            _ when behind + jump.Extra > LongestDelay => TooFar,
            _ => null,
        };
        if (reason is null)
        {
            steps.Add(jump);
            known = known with { Wait = 0, IsSpan = false };
            return;
        }

        reasons.Add(reason);
        if (jump.FromStart)
        {
            LoseCursor(reason);
        }
        else
        {
            Add(new Step.Move(Interval.From(behind + jump.Extra)), isLast: false);
        }
    }

    private void AddEither(Step.Either either)
    {
        List<ChainPlanner> branches =
            [.. either.Branches.Select(one => new ChainPlanner(plans, reasons, isInner: true, known).AddAll(one))];
        if (branches.Exists(branch => branch.earlier.Count > 0))
        {
            LoseCursor(reasons[^1]);
            return;
        }

        steps.Add(new Step.Either([.. branches.Select(branch => branch.steps.ToImmutableArray())]));
        var wait = branches.Select(branch => branch.known.Wait).DefaultIfEmpty().Max();
        known = known with { Wait = wait, IsSole = false, IsSpan = false };
    }

    /// <summary>The steps so far become a chain of their own, and the next one starts from every place.</summary>
    private void LoseCursor(string reason)
    {
        reasons.Add(reason);
        earlier.Add(Condition.Of(steps));
        (steps, known) = ([new Step.Move(Interval.From(0))], Known.AtStart with { IsSole = false, IsStart = false });
    }

    /// <summary>What is known of the cursors after the steps so far.</summary>
    /// <param name="Wait">The circuit has each of them at most so many bytes after its place.</param>
    /// <param name="CanBeKilled">Any later byte may still rule some out.</param>
    /// <param name="IsSole">There is at most one.</param>
    /// <param name="IsSpan">They are a run of places that no byte decides.</param>
    /// <param name="IsStart">No step has been taken.</param>
    private readonly record struct Known(long Wait, bool CanBeKilled, bool IsSole, bool IsSpan, bool IsStart)
    {
        public static Known AtStart => new(Wait: 0, CanBeKilled: false, IsSole: true, IsSpan: true, IsStart: true);
    }
}
