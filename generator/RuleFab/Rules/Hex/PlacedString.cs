using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using RuleFab.Rules.Conditions;

namespace RuleFab.Rules.Hex;

/// <summary>A string in all its forms, and where its matches may start, as conditions of the rule stage.</summary>
/// <param name="Forms">A match of any is one of the string.</param>
/// <param name="Text">What the reader of the HDL knows it by.</param>
internal sealed record PlacedString(ImmutableArray<StringForm> Forms, string Text)
{
    private const string CountsStarts = "it counts where matches start, and a core sees where they end";

    /// <summary>The bytes before a match.</summary>
    public Interval Before { get; init; } = Interval.From(0);

    /// <summary>The bytes from a match's start to the packet's end.</summary>
    public Interval ToEnd { get; init; } = Interval.From(0);

    /// <summary>A packet with fewer bytes has no match.</summary>
    public long ShortestPacket { get; init; }

    /// <summary>Its matches are counted by their ends, and not by their starts.</summary>
    public bool CountsEnds { get; init; }

    /// <summary>The rule's own tool may overlook a match in a packet of more bytes, for this reason.</summary>
    public (int SureUpTo, string Reason)? Doubt { get; init; }

    public Condition Occurs =>
        Doubted(Condition.AllOf(IsLongEnough, Condition.AnyOf(Chains(isCounted: false))), [this]);

    private Condition IsLongEnough =>
        ShortestPacket > 0 ? new Condition.Length(Interval.From(ShortestPacket)) : Condition.True;

    /// <summary>Whether each start has one end, in one form.</summary>
    private bool EndsTellStarts => Forms.All(form => form.Regex.FixedLength() is not null)
        && Forms.Select(LeadingBytes).ToList() is var leads
        && leads.Index().All(one => leads.Take(one.Index).All(other => Differ(one.Item, other)));

    /// <summary>The matches of all the strings add up to at least so many.</summary>
    public static Condition AtLeast(long needed, IReadOnlyList<PlacedString> strings) => needed switch
    {
        <= 0 => Condition.True,
        1 => Condition.AnyOf(strings.Select(one => one.Occurs)),
        _ when !strings.All(one => one.CountsEnds || one.EndsTellStarts) =>
            new Condition.OverApproximated(AtLeast(1, strings), CountsStarts),
        _ when strings is [var only] => Condition.AllOf(only.IsLongEnough, Count(needed, strings)),
        _ when strings.Any(one => one.ShortestPacket > 0) =>
            new Condition.OverApproximated(
                Count(needed, strings), "it adds up matches at a shifting offset from the end"),
        _ => Count(needed, strings),
    };

    private static Condition Count(long needed, IReadOnlyList<PlacedString> strings) =>
        Doubted(new Condition.Count(needed, [.. strings.SelectMany(one => one.Chains(isCounted: true))]), strings);

    private static Condition Doubted(Condition found, IReadOnlyList<PlacedString> strings) =>
        found != Condition.False && strings.Min(one => one.Doubt) is var (bytes, reason)
            ? new Condition.Overlookable(found, bytes, reason)
            : found;

    private static List<ByteSet> LeadingBytes(StringForm form) => [.. form.Regex.Items()
        .Where(item => item is not RegexNode.Look)
        .TakeWhile(item => item is RegexNode.Bytes)
        .Select(item => item.FirstBytes())];

    private static bool Differ(List<ByteSet> one, List<ByteSet> other) =>
        one.Zip(other).Any(pair => !pair.First.Overlaps(pair.Second));

    private IEnumerable<Condition.Chain> Chains(bool isCounted) => Before.IsEmpty || ToEnd.IsEmpty
        ? []
        : Forms.Where(form => !(ToEnd.Max < form.Regex.MinLength()))
            .Select(form => new Condition.Chain([.. Steps(form, isCounted)]));

    /// <summary>A core learns how much is left only at the end, so that test comes as late as it can.</summary>
    private List<Step> Steps(StringForm form, bool isCounted)
    {
        if (ToEnd.Max is null && ToEnd.Min <= form.Regex.MinLength())
        {
            return Match(form, Before, isCounted);
        }

        return form.Regex.FixedLength() is { } length
            ? [.. Match(form, Before, needsEnds: true), new Step.Remaining(After(length))]
            : [new Step.Move(Before), new Step.Remaining(ToEnd), .. Match(form, Interval.Only(0), isCounted)];
    }

    private Interval After(int length) => new(Math.Max(ToEnd.Min - length, 0), ToEnd.Max - length);

    private List<Step> Match(StringForm form, Interval start, bool needsEnds) =>
        form.IsLiteral ? [new Step.Find(form.Literal!, start)] : StringChain.Of(form.Regex, start) ?? (
            start == Interval.From(0) && !needsEnds
                ? [new Step.Search(form.Regex, Text)]
                : [new Step.Move(start), new Step.Match(form.Regex, Text)]);
}
