using RuleFab.Rules.Text;

namespace RuleFab.Rules.ClamAv;

/// <summary>Reads a subsignature of the form <c>trigger(offset#options#comparisons)</c>.</summary>
internal sealed class ByteCompareParser(SourceCursor text)
{
    private const string Kind = "bad-byte-compare";
    private const string Remedy = "write trigger(offset#options#comparisons), as in 0(>>26#ib2#>512)";

    public Subsignature.ByteCompare Parse(int subsignatures)
    {
        var trigger = text.TakeNumber(subsignatures - 1) ?? throw Expected("the number of a subsignature");
        Expect('(');
        var distance = Distance();
        Expect('#');
        var format = Format();
        bool? littleEndian = text.Take('l') ? true : text.Take('b') ? false : null;
        var exact = text.Take('e');
        var length = Length(format);
        Expect('#');
        ImmutableArray<(Relation, long)> tests = [Test()];
        if (text.Take(','))
        {
            tests = tests.Add(Test());
        }

        Expect(')');
        return text.AtEnd
            ? new Subsignature.ByteCompare((int)trigger, distance, format, littleEndian, exact, length, tests)
            : throw Expected("the end of the subsignature");
    }

    private long Distance() =>
        text.Take(">>"u8) ? Number()
        : text.Take("<<"u8) ? -Number()
        : text.Take('0') || text.Next == '#' ? 0
        : throw Expected("'>>' or '<<'");

    private NumberFormat Format() =>
        text.Take('h') ? NumberFormat.HexText
        : text.Take('d') ? NumberFormat.DecimalText
        : text.Take('a') ? NumberFormat.AnyText
        : text.Take('i') ? NumberFormat.Binary
        : throw Expected("h, d, a or i");

    private long Length(NumberFormat format)
    {
        var start = text.Position;
        var length = Number();
        return length > 0 && (format != NumberFormat.Binary || length is 1 or 2 or 4 or 8)
            ? length
            : throw text.ErrorAt(start, Kind, $"a number cannot be {length} bytes long here",
                "read 1, 2, 4 or 8 bytes with i, and at least 1 with h, d or a");
    }

    private (Relation, long) Test()
    {
        var relation = text.Take('<') ? Relation.Less
            : text.Take('=') ? Relation.Equal
            : text.Take('>') ? Relation.Greater
            : throw Expected("'<', '=' or '>'");
        return (relation, text.Take('-') ? -Number() : Number());
    }

    /// <summary>A number as C writes it: hex after 0x, and octal after 0.</summary>
    private long Number()
    {
        var start = text.Position;
        var radix = text.Take("0x"u8) || text.Take("0X"u8) ? 16 : text.Next == '0' ? 8 : 10;
        var digits = text.TakeWhile(radix == 16 ? SourceCursor.HexDigits : SourceCursor.Digits);
        return Numeral.Parse(digits, radix)
            ?? throw text.ErrorAt(start, Kind, "expected a number that fits in 63 bits", Remedy);
    }

    private void Expect(char symbol)
    {
        if (!text.Take(symbol))
        {
            throw Expected($"'{symbol}'");
        }
    }

    private BadInputException Expected(string what) => text.Expected(Kind, what, Remedy);
}
