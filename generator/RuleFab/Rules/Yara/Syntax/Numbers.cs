using System.Buffers;
using System.Globalization;
using RuleFab.Rules.Text;

namespace RuleFab.Rules.Yara.Syntax;

/// <summary>Reads numbers, such as <c>10</c>, <c>2KB</c>, <c>0x1f</c>, <c>1.5</c> and YARA-X's <c>10_000</c>.</summary>
internal static class Numbers
{
    private static readonly SearchValues<byte> Decimal = SearchValues.Create("0123456789_"u8);
    private static readonly SearchValues<byte> Hex = SearchValues.Create("0123456789abcdefABCDEF_"u8);

    public static Expression Read(SourceCursor text)
    {
        var start = text.Position;
        var radix = TakeRadix(text);
        var digits = text.Next == '_' ? [] : TakeDigits(text, radix);
        if (radix == 10 && text.Rest is [(byte)'.', var next, ..] && Decimal.Contains(next) && text.Take('.'))
        {
            return new Expression.Real(
                double.Parse([.. digits, (byte)'.', .. TakeDigits(text, radix)], CultureInfo.InvariantCulture));
        }

        var unit = radix != 10 ? 1 : text.Take("KB"u8) ? 1 << 10 : text.Take("MB"u8) ? 1 << 20 : 1;
        return Numeral.Parse(digits, radix) is { } number && number <= long.MaxValue / unit
            ? new Expression.Integer(number * unit)
            : throw text.ErrorAt(start, "bad-number", "this is not a number that fits in 63 bits",
                "write a number such as 10, 2KB, 0x1f or 0o17");
    }

    public static int TakeRadix(SourceCursor text) => text.Take("0x"u8) ? 16 : text.Take("0o"u8) ? 8 : 10;

    private static byte[] TakeDigits(SourceCursor text, int radix) =>
        Array.FindAll(text.TakeWhile(radix == 16 ? Hex : Decimal).ToArray(), digit => digit != '_');
}
