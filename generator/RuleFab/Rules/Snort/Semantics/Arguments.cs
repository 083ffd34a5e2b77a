using System.Text;
using System.Text.RegularExpressions;
using RuleFab.Rules.Model;
using RuleFab.Rules.Snort.Syntax;
using RuleFab.Rules.Text;

namespace RuleFab.Rules.Snort.Semantics;

/// <summary>The numbers and ranges in options' arguments.</summary>
internal static partial class Arguments
{
    /// <summary>The parts between commas, without blanks and without the quotes that Suricata allows.</summary>
    public static string[] Split(SnortOption option) =>
        option.Argument.Trim('"').Split(',', StringSplitOptions.TrimEntries);

    public static BadInputException Malformed(SnortOption option, string form) => option.Error(
        "bad-argument",
        $"{SnortString.Quote(option.Argument)} is no argument of '{option.Keyword}'",
        $"write it as {option.Keyword}:{form}");

    /// <summary>With a sign or not, in decimal or after <c>0x</c> in hex. Null if it is none.</summary>
    /// <param name="text">The number.</param>
    /// <param name="octal">Whether a leading zero means octal. Before an 8 or a 9 it cannot.</param>
    public static long? Integer(string text, bool octal = false)
    {
        var digits = Encoding.Latin1.GetBytes(text is ['+' or '-', .. var rest] ? rest : text).AsSpan();
        var magnitude = digits switch
        {
            [(byte)'0', (byte)'x' or (byte)'X', .. var hex] => Numeral.Parse(hex, 16),
            [(byte)'0', ..] when octal && !digits.ContainsAny("89"u8) => Numeral.Parse(digits, 8),
            _ => Numeral.Parse(digits, 10),
        };
        return text.StartsWith('-') ? -magnitude : magnitude;
    }

    /// <summary>The values of so many bits that a comparison or a range lets through.</summary>
    public static ValueSet Range(SnortOption option, string text, int bits, Tools tool)
    {
        var match = RangeForm().Match(text);
        var (all, sign) = (ValueSet.All(bits), match.Groups["sign"].Value);

        sign = (sign, tool) switch
        {
            // Only Suricata negates a-b.
            ("-", _) when match.Groups["not"].Success => "<>",
            ("-", Tools.Suricata) when match.Groups["first"].Success && match.Groups["last"].Success => "<>",
            ("<>", Tools.Snort2) when option.Keyword == "dsize" => "<=>",
            _ => sign,
        };
        var values = (Number("first"), sign, Number("last")) switch
        {
            _ when !match.Success => null,
            (null, "" or "=", { } only) => ValueSet.Between(only, only),
            (null, "<", { } limit) => all.Except(ValueSet.Between(limit, UInt128.MaxValue)),
            (null, ">", { } limit) => ValueSet.Between(limit + 1, UInt128.MaxValue),
            (null, "<=" or "-", { } limit) => ValueSet.Between(0, limit),
            (null, ">=", { } limit) => ValueSet.Between(limit, UInt128.MaxValue),
            ({ } first, "-", null) => ValueSet.Between(first, UInt128.MaxValue),
            ({ } first, "<>", { } last) => ValueSet.Between(first + 1, last).Except(ValueSet.Between(last, last)),
            ({ } first, "<=>" or "-", { } last) => ValueSet.Between(first, last),
            _ => null,
        } ?? throw Malformed(option, "n, !n, <n, >n, <=n, >=n, a<>b or a<=>b");
        return match.Groups["not"].Success ? all.Except(values) : all.Intersect(values);

        UInt128? Number(string name) => match.Groups[name] is { Success: true } group
            ? Size(group.Value, octal: tool == Tools.Snort3) ?? throw Malformed(option, "a number of at most 63 bits")
            : null;
    }

    /// <summary>Suricata's <c>&amp;0xc0=0x80</c> and <c>&amp;0xc0!=0x80</c>. Null for any other text.</summary>
    public static Check.FieldBits? Masked(string text, PacketField field, int bits) =>
        MaskForm().Match(text) is { Success: true, Groups: var groups }
        && (Integer(groups["mask"].Value), Integer(groups["value"].Value)) is ({ } mask, { } value)
        && mask >> Math.Min(bits, 31) == 0 && (value & ~mask) == 0
            ? new Check.FieldBits(field, (int)mask, (int)value, Negated: groups["not"].Success)
            : null;

    /// <summary>A number, which in Suricata may have a unit such as <c>kb</c>.</summary>
    private static UInt128? Size(string text, bool octal)
    {
        var unit = Unit().Match(text);
        var shift = unit.Success ? 10 * (1 + "kmg".IndexOf(char.ToLowerInvariant(unit.Value[0]))) : 0;
        return Integer(text[..^unit.Length], octal) is { } number ? (UInt128)number << shift : null;
    }

    [GeneratedRegex(@"^&\s*(?<mask>\w+)\s*(?<not>!)?=\s*(?<value>\w+)$")]
    private static partial Regex MaskForm();

    [GeneratedRegex("[kmgKMG][iI]?[bB]$")]
    private static partial Regex Unit();

    [GeneratedRegex(@"^(?<not>!)?(?>\s*)((?<first>\w+)\s*(?=[-<]))?(?<sign><=>|<>|<=|>=|[-<>=]|)\s*(?<last>\w+)?$")]
    private static partial Regex RangeForm();
}
