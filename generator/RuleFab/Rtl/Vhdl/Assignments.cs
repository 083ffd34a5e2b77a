using System.Numerics;
using RuleFab.Rtl.Verilog;
using static RuleFab.Rtl.Verilog.Expression;

namespace RuleFab.Rtl.Vhdl;

/// <summary>Derives assignments. VHDL-93 assigns to no concatenation, so each part gets its own.</summary>
internal static class Assignments
{
    /// <summary>Outside a process, where <c>?:</c> becomes <c>when ... else</c>.</summary>
    public static List<Part> Concurrent(this Scope scope, Assignment assignment)
    {
        List<Part> parts = [];
        foreach (var (target, value, _) in scope.Split(assignment.Target, assignment.Value))
        {
            scope.Drive(target.Root!, assignment, isWhole: false);
            var choices = scope.Choices(scope.SortOf(target), value);
            parts.Add(new Part.Assignment(scope.Place(target, isTarget: true), choices));
        }

        return WithNotes(assignment.Notes, parts);
    }

    /// <summary>Inside one, where it becomes <c>if ... else</c>.</summary>
    public static List<Part> Sequential(this Scope scope, Assignment assignment)
    {
        var notes = assignment.Notes;
        if (assignment.Value is Choice(var condition, var yes, var no))
        {
            List<Part> Arm(Expression value) => scope.Sequential(assignment with { Value = value, Notes = notes.Bare });
            var above = notes.Beside is null ? notes.Above : notes.Above.Add(notes.Beside);
            var branch = new Part.Branch(scope.Condition(condition), Arm(yes), Processes.Alternatives(Arm(no)));
            return [branch with { Notes = notes.Bare with { Above = above } }];
        }

        List<Part> parts = [];
        HashSet<string> changed = [];
        foreach (var (target, value, _) in scope.Split(assignment.Target, assignment.Value))
        {
            if (changed.Count > 0 && Usage.Reads(new Assignment(target, value)).Any(changed.Contains))
            {
                throw scope.Error("a later part reads what an earlier part has changed; assign them one by one");
            }

            var isVariable = scope[target.Root!].Storage == Storage.Variable;
            if (isVariable && !assignment.IsBlocking)
            {
                throw scope.Error($"'{target.Root}' is assigned both with = and with <=");
            }

            changed.UnionWith(isVariable ? [target.Root!] : []);
            var term = scope.As(scope.SortOf(target), value, isWhole: true);
            parts.Add(new Part.Assignment(scope.Place(target, isTarget: true), term, isVariable));
        }

        return WithNotes(notes, parts);
    }

    private static List<Part> WithNotes(Notes notes, List<Part> parts) =>
        parts.Count == 0 ? parts : [parts[0] with { Notes = notes }, .. parts[1..]];

    private static Term Choices(this Scope scope, Sort sort, Expression value) => value is Choice choice
        ? new Term.Conditional(
            scope.As(sort, choice.Yes, isWhole: true),
            scope.Condition(choice.Condition),
            scope.Choices(sort, choice.No))
        : scope.As(sort, value, isWhole: true);

    /// <summary>Pairs the parts of both sides off, wherever their boundaries are known to meet.</summary>
    private static List<Assignment> Pairs(this Scope scope, Expression target, Expression value)
    {
        if (value is not Number && !value.IsZero
            && scope.Difference(scope.WidthOf(value), scope.WidthOf(target)) is < 0 or > 0)
        {
            throw scope.Error("the two sides differ in width");
        }

        List<Expression> targets = [.. target.Pieces], values = [.. value.Pieces];
        List<Assignment> pairs = [];
        while (targets.Count > 0)
        {
            var (taken, given) = scope.NextGroup(targets, values);
            pairs.AddRange(taken == 1
                ? [new Assignment(targets[0], given == 1 ? values[0] : new Concat([.. values[..given]]))]
                : scope.Cut(targets[..taken], values[0]));
            (targets, values) = (targets[taken..], values[given..]);
        }

        return pairs;
    }

    private static IEnumerable<Assignment> Split(this Scope scope, Expression target, Expression value) =>
        (target is Concat ? scope.Pairs(target, value) : [new Assignment(target, value)])
        .Where(pair => !Usage.IsSink(pair.Target.Root));

    /// <summary>How many parts of each side come next: one target with its values, or the other way round.</summary>
    private static (int Targets, int Values) NextGroup(
        this Scope scope, List<Expression> targets, List<Expression> values)
    {
        if (targets.Count == 1 || values.Count == 1)
        {
            return (targets.Count, values.Count);
        }

        Expression Width(List<Expression> parts, int count) => parts.Take(count).Select(scope.WidthOf).Sum();
        for (var count = 1; count < Math.Max(targets.Count, values.Count); count++)
        {
            if (count < values.Count && scope.AreEqual(Width(targets, 1), Width(values, count)))
            {
                return (1, count);
            }

            if (count < targets.Count && scope.AreEqual(Width(targets, count), Width(values, 1)))
            {
                return (count, 1);
            }
        }

        throw scope.Error("the parts of the two sides are not seen to line up; assign them one by one");
    }

    private static IEnumerable<Assignment> Cut(this Scope scope, List<Expression> targets, Expression value)
    {
        var (whole, lowest) = value is Slice slice
            ? (slice.Whole, slice.Low)
            : (value, (scope.SortOf(value) as Sort.Vector)?.Low ?? 0);
        return targets.Select((target, index) =>
        {
            var width = scope.WidthOf(target);
            var low = targets.Skip(index + 1).Select(scope.WidthOf).Prepend(lowest).Sum();
            return new Assignment(target, whole switch
            {
                { IsZero: true } => 0,
                Repeat(_, var bit) when scope.IsSingle(bit) => scope.IsSingle(target) ? bit : new Repeat(width, bit),
                Number number when scope.Difference(low, 0) is { } shift && scope.Difference(width, 0) is { } bits =>
                    new Number((number.Value >> shift) % (BigInteger.One << bits), bits, 'b'),
                { Root: null } => throw scope.Error("only a named signal can be cut into parts"),
                _ when scope.IsSingle(target) => new Expression.Index(whole, low),
                _ => new Slice(whole, low.Plus(width, -1), low, width),
            });
        });
    }
}
