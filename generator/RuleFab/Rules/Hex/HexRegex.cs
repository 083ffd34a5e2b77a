using RuleFab.Patterns;
using RuleFab.Patterns.Regexes;
using static RuleFab.Patterns.Regexes.RegexNode;

namespace RuleFab.Rules.Hex;

/// <summary>Hex patterns as regexes, so that one matcher and one compiler serve every kind of string.</summary>
internal static class HexRegex
{
    private static readonly Bytes AnyByte = new(ByteSet.All);
    private static readonly Bytes LetterOrDigit = new(ByteSet.Letters | ByteSet.Digits);

    // What ClamAV takes for the edge of a word differs on its two sides.
    private static readonly ByteSet BeforeWord = ByteSet.Where(value => " -./<@_".Contains((char)value));
    private static readonly ByteSet AfterWord = ByteSet.Where(value => "\n\r \"'-/=>_".Contains((char)value));

    private static readonly RegexNode LineBreak = Either(Literal(new Pattern("\n"u8)), Literal(new Pattern("\r\n"u8)));

    /// <summary>A gap is as short as it can be, and is not widened.</summary>
    public static RegexNode ToRegex(this HexPattern pattern, LiteralForm form = default) =>
        Concat(pattern.Elements.Select((element, index) => element switch
        {
            HexElement.Run run => Literal(form.Of(run.Bytes.AsSpan())),
            HexElement.Masked masked => In(form, new Bytes(SetOf(masked))),
            HexElement.Gap gap => Gap(gap.Min, gap.Max),
            HexElement.Alternatives choice => OneOf(choice, form),
            HexElement.Boundary mark when IsEdge(pattern, index - 1) => Edge(mark, form, behind: true),
            HexElement.Boundary mark when IsEdge(pattern, index + 1) => Edge(mark, form, behind: false),
            _ => Separator((HexElement.Boundary)element),
        }));

    public static RegexNode Gap(long min, long? max) => min > max || min > int.MaxValue
        ? Never
        : new Repeat(AnyByte, (int)min, max <= int.MaxValue ? (int)max : null, Lazy: true);

    /// <summary>YARA's <c>fullword</c>: on neither side stands a letter or digit of that width, XORed so.</summary>
    public static RegexNode FullWord(RegexNode word, bool wide, byte key = 0)
    {
        var letter = key == 0 ? Letter(wide) : Concat(Letter(wide).Items().Cast<Bytes>()
            .Select(plain => new Bytes(ByteSet.Where(value => plain.Set.Contains(value ^ key)))));
        return Concat(
            new Look(letter, Behind: true, Negated: true), word, new Look(letter, Behind: false, Negated: true));
    }

    private static RegexNode Letter(bool wide) => wide ? LetterOrDigit.Wide() : LetterOrDigit;

    private static RegexNode In(LiteralForm form, RegexNode node) => form.Wide ? node.Wide() : node;

    private static ByteSet SetOf(HexElement.Masked masked) => masked.Mask == 0
        ? ByteSet.All
        : ByteSet.Where(value => (value & masked.Mask) == masked.Value != masked.Negated);

    private static RegexNode OneOf(HexElement.Alternatives choice, LiteralForm form)
    {
        var any = Either(choice.Branches.Select(branch => branch.ToRegex(form)));
        if (any.Branches().All(branch => branch is Bytes))
        {
            var set = any.FirstBytes();
            return new Bytes(choice.Negated ? ~set : set);
        }

        var length = any.MinLength();
        return choice.Negated ? Concat(new Look(any, Behind: false, Negated: true), Gap(length, length)) : any;
    }

    /// <summary>ClamAV cuts a body at its gaps, and a mark at an end of a part takes no byte.</summary>
    private static bool IsEdge(HexPattern pattern, int index) =>
        pattern.Elements.ElementAtOrDefault(index) is null or HexElement.Gap { Splits: true };

    private static RegexNode Edge(HexElement.Boundary mark, LiteralForm form, bool behind)
    {
        if (mark.Kind == BoundaryKind.NonAlphanumeric)
        {
            // After a wide word, ClamAV also takes the file's last byte for a letter if it is one.
            var letter = form.Wide && !behind
                ? Either(Letter(wide: true), Concat(LetterOrDigit, new Anchor(AnchorKind.End)))
                : Letter(form.Wide);
            return new Look(letter, behind, Negated: !mark.Negated);
        }

        var neighbour = mark.Kind == BoundaryKind.Word ? new Bytes(behind ? BeforeWord : AfterWord)
            : behind ? new Bytes(ByteSet.LineFeed)
            : LineBreak;
        return mark.Negated
            ? Concat(new Look(AnyByte, behind, Negated: false), new Look(neighbour, behind, Negated: true))
            : Either(new Look(AnyByte, behind, Negated: true), new Look(neighbour, behind, Negated: false));
    }

    private static RegexNode Separator(HexElement.Boundary mark)
    {
        var separator = mark.Kind switch
        {
            BoundaryKind.Word => new Bytes(BeforeWord | AfterWord),
            BoundaryKind.Line => LineBreak,
            _ => new Bytes(~LetterOrDigit.Set),
        };
        return mark.Negated ? Concat(new Look(separator, Behind: false, Negated: true), AnyByte) : separator;
    }
}
